use serde::{Deserialize, Serialize};

use crate::picture::{Heavy, Weighing};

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
    /// In the mass mode, by what factor the heaviest tone outweighs the lightest: 1 or more.
    /// If it is infinite, a tone of 0 is empty. JSON has no infinity, so "inf" is read too.
    #[serde(deserialize_with = "number_or_inf")]
    pub contrast: f64,
    /// In the mass mode, which tones are heavy.
    pub heavy: Heavy,
    /// In the mass mode, a tone under this counts as 0.
    pub empty_below: f64,
    /// Which solver takes the mass mode and the shape mode.
    pub solver: Solver,
    /// Entropic transport with ε = blur², which only Sinkhorn's solver does. By default it is under a cell.
    pub blur: Option<f64>,
    /// The solver's cells along the longer side.
    pub cells: Option<usize>,
    /// Refuse a solve that would take more gigabytes; by default 8, and 0.7 in a browser.
    pub memory: Option<f64>,
}

fn number_or_inf<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "contrast: expected a number or \"inf\"")]
    enum Given {
        Number(f64),
        Text(String),
    }
    match Given::deserialize(deserializer)? {
        Given::Number(number) => Ok(number),
        Given::Text(text) if text == "inf" => Ok(f64::INFINITY),
        Given::Text(text) => {
            Err(serde::de::Error::invalid_type(serde::de::Unexpected::Str(&text), &"a number or \"inf\""))
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mode: Mode::Free,
            centre: Vec::new(),
            rounds: None,
            contrast: 10.0,
            heavy: Heavy::Light,
            empty_below: 0.0,
            solver: Solver::Auto,
            blur: None,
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
    /// The picture's shape has uniform mass, and the picture rides along.
    Shape,
}

/// The method that finds a map. docs/mathematics.md says which serves which problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Solver {
    /// The one that suits the problem.
    #[default]
    Auto,
    /// The paper's method, for free movement.
    #[cfg_attr(feature = "cli", value(skip))]
    Collocation,
    /// Newton's method on a spline, for densities with mass everywhere.
    Spline,
    /// Entropic transport, for empty parts and hard edges.
    Sinkhorn,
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
    /// How these settings turn a picture into a density, unless the mode is free movement.
    pub fn weighing(&self) -> Weighing {
        Weighing {
            contrast: self.contrast,
            heavy: self.heavy,
            empty_below: self.empty_below,
            is_shape: self.mode == Mode::Shape,
        }
    }

    /// Refuses nonsense even in the settings that the mode does not use.
    pub(super) fn check(&self) -> crate::Result<()> {
        if ![0, 2, 3].contains(&self.centre.len()) {
            return Err(crate::Error::setting(
                "centre",
                format!("it takes 2 or 3 coordinates, not {}", self.centre.len()),
            ));
        }
        let refuse = |name, problem| Err(crate::Error::setting(name, problem));
        match (self.mode, self.solver) {
            (Mode::Free, Solver::Spline | Solver::Sinkhorn) => {
                refuse("solver", "free movement has its own, the paper's; use the mass mode or the shape mode")
            }
            (Mode::Free, _) if self.blur.is_some() => {
                refuse("blur", "free movement takes none; use the mass mode or the shape mode")
            }
            (Mode::Mass | Mode::Shape, Solver::Collocation) => refuse("solver", "collocation only does free movement"),
            _ => self.weighing().check(),
        }
    }
}
