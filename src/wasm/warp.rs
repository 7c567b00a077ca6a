use std::ops::ControlFlow;

use js_sys::Function;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;

use super::relay::{relay, tell};
use super::source::Source;
use super::{Result, from_js, in_pool, to_js};
use crate::Progress;
use crate::picture::{Animation, View};
use crate::warp::{self, Direction, Onto};

/// A source, a target and settings.
#[wasm_bindgen]
pub struct Job(warp::Job);

enum Event {
    Progress(Progress),
    Preview(Box<warp::Warp>),
}

#[wasm_bindgen]
impl Job {
    /// Onto "disc", "square", "ball" or "cube". The settings have the names of the flags.
    #[wasm_bindgen(constructor)]
    pub fn new(source: &Source, onto: &str, settings: JsValue) -> Result<Self> {
        Ok(Self(warp::Job::new(source.0.clone(), from_js(onto.into())?, from_js(settings)?)))
    }

    /// Onto another picture's density.
    #[wasm_bindgen(js_name = ontoPicture)]
    pub fn onto_picture(source: &Source, target: &Source, settings: JsValue) -> Result<Self> {
        Ok(Self(warp::Job::new(source.0.clone(), Onto::Picture(target.0.clone()), from_js(settings)?)))
    }

    /// Starts from an earlier result where that can save work.
    #[wasm_bindgen(js_name = startFrom)]
    pub fn start_from(&mut self, earlier: &Warp) {
        self.0 = self.0.clone().start_from(&earlier.0);
    }

    /// Finds the map. `observe` gets each iteration's progress, and cancels by returning false.
    /// `preview` gets coarse maps, which it must free; those that a newer one overtakes are skipped.
    pub fn solve(&self, observe: Option<Function>, preview: Option<Function>) -> Result<Warp> {
        let work = |send: &dyn Fn(Event) -> ControlFlow<()>| {
            let mut send_preview = |coarse| _ = send(Event::Preview(Box::new(coarse)));
            let mut send_progress = |progress: &Progress| send(Event::Progress(*progress));
            crate::parallel::awake(|| self.0.solve_with_previews(&mut send_progress, &mut send_preview))
        };
        let receive = |events: Vec<Event>| {
            let mut newest = None;
            for event in events {
                match event {
                    Event::Progress(progress) => tell(observe.as_ref(), to_js(&progress).unwrap_or_default())?,
                    Event::Preview(coarse) => newest = preview.is_some().then_some(coarse),
                }
            }
            newest.map_or(ControlFlow::Continue(()), |coarse| tell(preview.as_ref(), Warp(*coarse).into()))
        };
        Ok(Warp(relay(work, receive)?))
    }
}

/// A source with the map that carries it.
#[wasm_bindgen]
pub struct Warp(warp::Warp);

#[wasm_bindgen]
impl Warp {
    /// The report's fields that cost nothing to find.
    pub fn summary(&self) -> Result<JsValue> {
        to_js(self.0.summary())
    }

    /// The report, as `brenier warp --json` prints it.
    pub fn report(&self) -> Result<JsValue> {
        to_js(&in_pool(|| self.0.report()))
    }

    /// The RGBA bytes of the carried source.
    pub fn draw(&self, view: JsValue) -> Result<Clamped<Vec<u8>>> {
        let view = from_js(view)?;
        Ok(Clamped(in_pool(|| self.0.draw(&view))?.into_rgba()))
    }

    /// The bytes of a GIF of the motion.
    pub fn gif(&self, view: JsValue) -> Result<Vec<u8>> {
        gif(view, |view| self.0.animate(view))
    }

    /// The same source carried by `{kind: "concentric" | "knothe"}` or `{kind: "turned", degrees}`.
    pub fn rival(&self, rival: JsValue) -> Result<RivalWarp> {
        Ok(RivalWarp(self.0.rival(from_js(rival)?)?))
    }

    /// `{edges, points, stride}`: the solver's mesh in 2D.
    pub fn skeleton(&self) -> Result<JsValue> {
        to_js(&self.0.skeleton())
    }

    /// For x and y of each point in turn: its image's x and y, and u. This is the quick form of `probe` in 2D.
    pub fn sample(&self, points: &[f64]) -> Result<Vec<f64>> {
        let probe = self.0.probe(&points.chunks(2).map(<[f64]>::to_vec).collect::<Vec<_>>())?;
        Ok(probe.mapped.iter().zip(probe.values).flat_map(|(image, value)| [image[0], image[1], value]).collect())
    }

    /// `{values, mapped}` for a list of points.
    pub fn probe(&self, points: JsValue) -> Result<JsValue> {
        to_js(&self.0.probe(&from_js::<Vec<_>>(points)?)?)
    }

    /// Where a list of points of the target came from.
    pub fn preimages(&self, points: JsValue) -> Result<JsValue> {
        to_js(&self.0.preimages(&from_js::<Vec<_>>(points)?)?)
    }

    /// The bytes of a "npy" or "csv" file with the map or its inverse.
    pub fn table(&self, format: &str, is_inverse: bool) -> Result<Vec<u8>> {
        let table = in_pool(|| self.0.table(if is_inverse { Direction::Inverse } else { Direction::Forward }));
        let mut bytes = Vec::new();
        match format {
            "npy" => table.write_npy(&mut bytes)?,
            "csv" => table.write_csv(&mut bytes)?,
            _ => return Err(JsError::new("the format must be npy or csv")),
        }
        Ok(bytes)
    }
}

fn gif(view: JsValue, animate: impl FnOnce(&View) -> crate::Result<Animation> + Send) -> Result<Vec<u8>> {
    let (view, mut bytes) = (from_js(view)?, Vec::new());
    in_pool(|| animate(&view))?.write_gif(&mut bytes)?;
    Ok(bytes)
}

/// A source carried by a map that keeps areas but is not the cheapest. Its methods are `Warp`'s.
#[wasm_bindgen]
pub struct RivalWarp(warp::RivalWarp);

#[wasm_bindgen]
impl RivalWarp {
    pub fn cost(&self) -> f64 {
        self.0.cost()
    }

    pub fn draw(&self, view: JsValue) -> Result<Clamped<Vec<u8>>> {
        let view = from_js(view)?;
        Ok(Clamped(in_pool(|| self.0.draw(&view))?.into_rgba()))
    }

    pub fn gif(&self, view: JsValue) -> Result<Vec<u8>> {
        gif(view, |view| self.0.animate(view))
    }

    /// It has no potential, so u is NaN.
    pub fn sample(&self, points: &[f64]) -> Vec<f64> {
        points
            .as_chunks::<2>()
            .0
            .iter()
            .map(|&point| self.0.image(&point.into()))
            .flat_map(|image| [image.x, image.y, f64::NAN])
            .collect()
    }
}
