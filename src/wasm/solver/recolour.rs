use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use super::relay::{in_pool, observed};
use super::source::Source;
use crate::jobs::recolour::{self, RecolourJob, RecolourReport};
use crate::wasm::convert::{to_image_data, to_js};
use crate::wasm::error::Result;

#[wasm_bindgen]
impl Source {
    /// Carries its colours onto another picture's. `observe` cancels by returning false.
    pub fn recolour(
        &self,
        like: &Source,
        #[wasm_bindgen(unchecked_optional_param_type = "((progress: Progress) => unknown) | null")] observe: Option<
            Function,
        >,
    ) -> Result<Recolouring> {
        let job = RecolourJob::new(self.0.clone(), like.0.clone());
        Ok(Recolouring(observed(observe, |observer| job.solve(observer))?))
    }
}

/// A picture with the map that carries its colours onto another's.
#[wasm_bindgen]
pub struct Recolouring(recolour::Recolouring);

#[wasm_bindgen]
impl Recolouring {
    /// The report, as `brenier recolour --json` prints it.
    pub fn report(&self) -> Result<Ts<RecolourReport>> {
        to_js(self.0.report())
    }

    /// How far the colours are from the other picture's at a time from 0 to 1, in levels.
    pub fn difference(&self, time: f64) -> f64 {
        self.0.difference(time)
    }

    /// At its own size, or halved until no side is longer than `most`.
    pub fn draw(&self, time: f64, most: Option<usize>) -> Result<ImageData> {
        to_image_data(&in_pool(|| self.0.draw(time, most))?)
    }
}
