use serde::{Deserialize, Serialize};

use crate::picture::Heavy;

/// What the page and the command line let users choose, under the names of the flags.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// What counts as mass.
    pub mode: Mode,
    /// In free movement, the centre for ray matching: two or three coordinates, or none for the origin.
    pub centre: Vec<f64>,
    /// In free movement, the number of matching rounds after which to stop.
    pub rounds: Option<usize>,
    /// In the mass mode, by what factor the heaviest tone outweighs the lightest, from 1 to 100.
    pub contrast: f64,
    /// In the mass mode, which tones are heavy.
    pub heavy: Heavy,
    /// The solver's cells along the longer side.
    pub cells: Option<usize>,
    /// Refuse a solve that would take more gigabytes; by default 8, and 0.7 in a browser.
    pub memory: Option<f64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mode: Mode::Free,
            centre: Vec::new(),
            rounds: None,
            contrast: 10.0,
            heavy: Heavy::Light,
            cells: None,
            memory: None,
        }
    }
}

/// What counts as mass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mode {
    /// Areas keep their proportions, and the picture rides along.
    #[default]
    Free,
    /// The picture's density is spread into the target's.
    Mass,
}

/// Where a picture is carried.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Onto {
    /// The disc of radius 1.
    #[default]
    Disc,
    /// [−1, 1]².
    Square,
    /// The ball of radius 1.
    Ball,
    /// [−1, 1]³.
    Cube,
    /// Another picture's density. The transport is in 3D if either has several slices.
    #[serde(skip)]
    Picture(crate::picture::Source),
}

impl Settings {
    /// Refuses nonsense even in the settings that the mode does not use.
    pub(super) fn check(&self) -> crate::Result<()> {
        if ![0, 2, 3].contains(&self.centre.len()) {
            return Err(crate::Error::setting(
                "centre",
                format!("it takes 2 or 3 coordinates, not {}", self.centre.len()),
            ));
        }
        crate::picture::source::check_contrast(self.contrast)
    }
}
