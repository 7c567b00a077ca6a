use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::relay::{in_pool, observed};
use super::source::Source;
use crate::Error;
use crate::jobs::distance::{self, DistanceReport, DistanceSettings};
use crate::transport::Masses;
use crate::wasm::convert::{from_js, notes_on_unknown_keys, to_js};
use crate::wasm::error::Result;

/// Collects pictures, arrays or volumes, and finds the Wasserstein distances between them all.
#[wasm_bindgen]
pub struct DistanceJob {
    job: distance::DistanceJob,
    notes: Vec<String>,
}

#[wasm_bindgen]
impl DistanceJob {
    /// The settings have the names of the flags.
    #[wasm_bindgen(constructor)]
    pub fn new(settings: Ts<DistanceSettings>) -> Result<Self> {
        Ok(Self { notes: notes_on_unknown_keys(&settings), job: distance::DistanceJob::new(from_js(settings)?)? })
    }

    /// Adds a source's tones. Errors and notes call it by `name`.
    pub fn add(&mut self, name: &str, source: &Source) -> Result<()> {
        Ok(in_pool(|| self.job.add_source(name, &source.0))?)
    }

    /// Adds masses as NumPy lists them: `shape` ends in the rows and the columns. `spacing` starts with x.
    #[wasm_bindgen(js_name = addValues)]
    pub fn add_values(&mut self, name: &str, values: Vec<f64>, shape: &[u32], spacing: Option<Vec<f64>>) -> Result<()> {
        let shape: Vec<_> = shape.iter().rev().map(|&count| count as usize).collect();
        let masses = Masses::new(&shape, values).map_err(|error| match error {
            Error::Picture(fault) => Error::Picture(format!("{name}: {fault}")),
            other => other,
        })?;
        let masses = if let Some(sides) = spacing { masses.with_spacing(&sides)? } else { masses };
        Ok(self.job.add_masses(name, masses)?)
    }

    /// The report, as `brenier distance --json` prints it. `observe` gets the progress, whose `round` counts the
    /// pairs, and cancels by returning false.
    pub fn solve(
        &self,
        #[wasm_bindgen(unchecked_optional_param_type = "((progress: Progress) => unknown) | null")] observe: Option<
            Function,
        >,
    ) -> Result<Ts<DistanceReport>> {
        let mut report = observed(observe, |observer| self.job.solve(observer))?;
        report.notes.extend(self.notes.clone());
        to_js(&report)
    }
}
