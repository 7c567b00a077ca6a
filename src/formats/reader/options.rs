use serde::{Deserialize, Serialize};

use crate::runtime::memory::Budget;
use crate::{Error, Result};

/// How files become a source, under the names of the flags.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The two stored values that become tones 0 and 1, or none to leave that to the reader.
    pub range: Vec<f64>,
    /// A voxel's three sides, or a pixel's two, or none for what the file says.
    pub spacing: Vec<f64>,
    /// Refuse files that would take more gigabytes; by default 8, and 0.7 in a browser.
    pub memory: Option<f64>,
    /// Average the slices down until they have at most so many pixels together.
    pub most_pixels: Option<usize>,
    /// Read for a distance, which puts no box around the values: a vector is one row, and may be of any length.
    pub as_masses: bool,
}

/// Whatever else a source of one pixel holds: its colour, its smaller copies for drawing, and a share for the rest.
const BYTES_PER_PIXEL: f64 = 6.0;
/// A luma with more than eight bits.
const BYTES_PER_LUMA: f64 = 4.0;

/// Whether these can be a voxel's sides.
pub fn is_plausible(spacing: &[f64]) -> bool {
    spacing.iter().all(|side| (1e-30..1e30).contains(side))
}

impl ReadOptions {
    pub(crate) fn check(&self) -> Result<()> {
        match self.range[..] {
            [] => {}
            [low, high] if low < high && (high - low).is_finite() => {}
            _ => return Err(Error::setting("range", "it takes two numbers, the lower one first, such as 0,4095")),
        }
        if !matches!(self.spacing.len(), 0 | 2 | 3) || !is_plausible(&self.spacing) {
            return Err(Error::setting("spacing", "it takes a voxel's three sides, all positive, such as 1,1,2.5"));
        }
        Budget::new(self.memory).map(drop)
    }

    /// The bytes that a source of so many voxels takes, beside its stored values.
    pub(crate) fn bytes_of_source(&self, voxels: f64, is_deep: bool) -> f64 {
        let kept = self.most_pixels.map_or(voxels, |most| voxels.min(most as f64));
        kept * (BYTES_PER_PIXEL + if is_deep { BYTES_PER_LUMA } else { 0.0 })
    }

    pub(crate) fn check_memory(&self, needed: f64) -> Result<()> {
        let budget = Budget::new(self.memory)?;
        if budget.holds(needed) { Ok(()) } else { Err(budget.refusal(needed, Some("a smaller copy".into()))) }
    }
}
