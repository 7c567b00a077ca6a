//! How a picture becomes a density.

use serde::{Deserialize, Serialize};

use super::Heavy;
use crate::runtime::error::check_range;
use crate::{Error, Result};

/// Which parts of a picture have how much mass. A tone v is the luma, or 1 − luma if dark is heavy,
/// times alpha.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct Weighing {
    /// f ∝ 1 + (contrast − 1)·v. If it is infinite, f ∝ v and a tone of 0 is empty.
    pub contrast: f64,
    /// Which tones are heavy.
    pub heavy: Heavy,
    /// A tone under this counts as 0.
    pub empty_below: f64,
    /// In place of all that, the picture's shape has uniform mass. The shape is its alpha if it has
    /// transparency, and otherwise what differs from the colour of its border.
    pub is_shape: bool,
}

impl Default for Weighing {
    fn default() -> Self {
        Self { contrast: f64::INFINITY, heavy: Heavy::Light, empty_below: 0.0, is_shape: false }
    }
}

impl Weighing {
    /// That of free movement.
    pub(crate) const EVEN: Self = Self { contrast: 1.0, heavy: Heavy::Light, empty_below: 0.0, is_shape: false };

    pub(crate) fn check(&self) -> Result<()> {
        if self.contrast.is_nan() || self.contrast < 1.0 {
            return Err(Error::setting("contrast", format!("{} is not 1 or more, or inf", self.contrast)));
        }
        check_range("empty-below", self.empty_below, [0.0, 1.0])
    }

    /// f = floor + slope·v, as these two.
    pub(crate) fn line(&self) -> [f64; 2] {
        // Sums of larger values could overflow, and the floor is lost in round-off long before.
        if self.is_shape || self.contrast.is_infinite() { [0.0, 1.0] } else { [1.0, self.contrast.min(1e30) - 1.0] }
    }

    /// Why a picture came out with no mass.
    pub(crate) fn lack_of_mass(&self) -> &'static str {
        match self.heavy {
            _ if self.is_shape => "it has no shape: all of it is transparent, or has the colour of its border",
            _ if self.empty_below > 0.0 => "it has no mass: every tone is under empty-below",
            Heavy::Light => {
                "it has no mass: all of it is black or transparent; make dark heavy, or the contrast finite"
            }
            Heavy::Dark => {
                "it has no mass: all of it is white or transparent; make bright heavy, or the contrast finite"
            }
        }
    }
}
