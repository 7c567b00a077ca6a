use js_sys::Function;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use super::points::cloud;
use super::relay::{in_pool, observed};
use super::source::Source;
use crate::Unobserved;
use crate::jobs::hints::{self, Remedies};
use crate::jobs::stipple::{self, StippleJob, StippleReport};
use crate::picture::Weighing;
use crate::transport::{self, CellTransport};
use crate::wasm::convert::{Points, from_js, notes_on_unknown_keys, refuse_unknown_keys, to_image_data, to_js};
use crate::wasm::error::Result;

/// Laguerre cells: cell i is where |x − sites[i]|² − weights[i] is least.
#[derive(Serialize, Tsify)]
pub struct Cells {
    /// Whether they hold equal mass.
    converged: bool,
    weights: Vec<f64>,
    masses: Vec<f64>,
    cost: f64,
    /// Each cell's corners, anticlockwise.
    outlines: Vec<Vec<[f64; 2]>>,
}

fn described(cells: &transport::Cells) -> Result<Ts<Cells>> {
    let outlines = cells.outlines().into_iter().map(|corners| corners.into_iter().map(Into::into).collect()).collect();
    let (weights, masses) = (cells.weights.clone(), cells.masses.clone());
    to_js(&Cells { converged: cells.converged, weights, masses, cost: cells.cost, outlines })
}

#[wasm_bindgen]
impl Source {
    /// The cells of these weights, or without any those that hold equal mass.
    pub fn cells(&self, weighing: Ts<Weighing>, sites: Ts<Points>, weights: Option<Vec<f64>>) -> Result<Ts<Cells>> {
        refuse_unknown_keys(&weighing)?;
        let (weighing, sites) = (from_js(weighing)?, cloud(&from_js(sites)?, 2, None)?);
        described(&in_pool(|| {
            self.0.flat("be cut into cells")?;
            let transport = CellTransport::new(self.0.weigh(&weighing)?, sites);
            weights.map_or_else(|| transport.solve(&mut Unobserved), |weights| transport.measure(weights))
        })?)
    }

    /// What a stipple's notes would say on this weighing, such as that dark ink has no mass.
    pub fn hints(&self, weighing: Ts<Weighing>) -> Result<Vec<String>> {
        refuse_unknown_keys(&weighing)?;
        let weighing: Weighing = from_js(weighing)?;
        weighing.check()?;
        Ok(in_pool(|| hints::on_weighing(&self.0, &weighing, "the picture", Remedies::EMPTYING)))
    }

    /// So many points whose cells hold equal mass. `observe` cancels by returning false.
    pub fn stipple(
        &self,
        points: usize,
        weighing: Ts<Weighing>,
        #[wasm_bindgen(unchecked_optional_param_type = "((progress: Progress) => unknown) | null")] observe: Option<
            Function,
        >,
    ) -> Result<Stipple> {
        let notes = notes_on_unknown_keys(&weighing);
        let job = StippleJob::new(self.0.clone(), points).weighing(from_js(weighing)?);
        let mut stipple = observed(observe, |observer| job.solve(observer))?;
        stipple.report.notes.extend(notes);
        Ok(Stipple(stipple))
    }
}

/// Points whose Laguerre cells hold equal shares of a picture's mass.
#[wasm_bindgen]
pub struct Stipple(stipple::Stipple);

#[wasm_bindgen]
impl Stipple {
    /// The report, as `brenier stipple --json` prints it.
    pub fn report(&self) -> Result<Ts<StippleReport>> {
        to_js(self.0.report())
    }

    pub fn cells(&self) -> Result<Ts<Cells>> {
        described(self.0.cells())
    }

    /// `size` is the longer side, and by default the picture's.
    pub fn draw(&self, size: Option<usize>) -> Result<ImageData> {
        to_image_data(&self.0.draw(size)?)
    }

    /// The bytes of an SVG file with a size on paper, for a pen, or with the cells.
    pub fn plot(&self, title: &str, plot: Ts<stipple::Plot>) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.0.write_plot(title, &from_js(plot)?, &mut bytes)?;
        Ok(bytes)
    }

    /// The bytes of an SVG file.
    pub fn svg(&self, title: &str, size: Option<usize>) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.0.write_svg(title, size, &mut bytes)?;
        Ok(bytes)
    }
}
