use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use super::relay::{in_pool, observed};
use super::source::Source;
use crate::jobs::blend::{self, BlendReport};
use crate::picture::{self, Picture, Weighing};
use crate::render::View;
use crate::wasm::convert::{from_js, notes_on_unknown_keys, to_image_data, to_js};
use crate::wasm::error::Result;

/// Collects pictures or volumes to blend.
#[wasm_bindgen]
#[derive(Default)]
pub struct BlendJob(Vec<picture::Source>);

#[wasm_bindgen]
impl BlendJob {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, source: &Source) {
        self.0.push(source.0.clone());
    }

    /// Finds the barycentre. `observe` gets each iteration's progress, and cancels by returning false.
    pub fn solve(
        &self,
        weights: Vec<f64>,
        weighing: Ts<Weighing>,
        #[wasm_bindgen(unchecked_optional_param_type = "((progress: Progress) => unknown) | null")] observe: Option<
            Function,
        >,
    ) -> Result<Blend> {
        let notes = notes_on_unknown_keys(&weighing);
        let job = blend::BlendJob::new(self.0.clone()).weights(weights).weighing(from_js(weighing)?);
        let mut blend = observed(observe, |observer| job.solve(observer))?;
        blend.report.notes.extend(notes);
        Ok(Blend(blend))
    }
}

/// The Wasserstein barycentre of pictures or volumes.
#[wasm_bindgen]
pub struct Blend(blend::Blend);

fn drawn(view: Ts<View>, draw: impl FnOnce(&View) -> crate::Result<Picture> + Send) -> Result<ImageData> {
    let view = from_js(view)?;
    to_image_data(&in_pool(|| draw(&view))?)
}

#[wasm_bindgen]
impl Blend {
    /// The report, as `brenier blend --json` prints it.
    pub fn report(&self) -> Result<Ts<BlendReport>> {
        to_js(self.0.report())
    }

    /// Its mass.
    pub fn draw(&self, view: Ts<View>) -> Result<ImageData> {
        drawn(view, |view| self.0.draw(view))
    }

    /// A quick estimate for other weights, from the maps at hand.
    #[wasm_bindgen(js_name = drawEstimate)]
    pub fn draw_estimate(&self, weights: &[f64], view: Ts<View>) -> Result<ImageData> {
        drawn(view, |view| self.0.draw_estimate(weights, view))
    }

    /// The plain average of the densities.
    #[wasm_bindgen(js_name = drawAverage)]
    pub fn draw_average(&self, weights: &[f64], view: Ts<View>) -> Result<ImageData> {
        drawn(view, |view| self.0.draw_average(weights, view))
    }

    /// In its pictures' colours and on no ground. For other weights than the report's it is an estimate.
    #[wasm_bindgen(js_name = drawColours)]
    pub fn draw_colours(&self, weights: &[f64], view: Ts<View>) -> Result<ImageData> {
        drawn(view, |view| self.0.draw_colours(weights, view))
    }

    /// The same for the plain average.
    #[wasm_bindgen(js_name = drawAverageColours)]
    pub fn draw_average_colours(&self, weights: &[f64], view: Ts<View>) -> Result<ImageData> {
        drawn(view, |view| self.0.draw_average_colours(weights, view))
    }

    /// As `brenier blend --blur`.
    #[wasm_bindgen(js_name = setBlur)]
    pub fn set_blur(&mut self, deviation: Option<f64>) -> Result<()> {
        Ok(self.0.set_blur(deviation)?)
    }

    /// The bytes of the file that `brenier blend --export` writes.
    pub fn npy(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        in_pool(|| self.0.write_npy(&mut bytes))?;
        Ok(bytes)
    }
}
