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

    /// How the user makes the other tones heavy, to follow "make". The page has a control where the command line has a flag.
    pub(crate) fn reversal(&self) -> &'static str {
        match (self.heavy, cfg!(target_arch = "wasm32")) {
            (Heavy::Light, false) => "dark heavy with `--heavy dark`",
            (Heavy::Dark, false) => "bright heavy with `--heavy light`",
            (Heavy::Light, true) => "dark heavy under “Which parts get more”",
            (Heavy::Dark, true) => "bright heavy under “Which parts get more”",
        }
    }

    /// Why a picture came out with no mass.
    pub(crate) fn lack_of_mass(&self) -> String {
        if self.is_shape {
            return "it has no shape: all of it is transparent, or has the colour of its border".into();
        }
        if self.empty_below > 0.0 {
            return format!(
                "it has no mass: all tones under {} are left empty, and it has no others",
                self.empty_below
            );
        }
        let weightless = if self.heavy == Heavy::Light { "black" } else { "white" };
        format!("it has no mass: all of it is {weightless} or transparent; make {}", self.reversal())
    }
}
