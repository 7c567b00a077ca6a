//! How a scene is to be drawn.

use serde::{Deserialize, Serialize};

use crate::picture::Heavy;
use crate::runtime::error::check_range;
use crate::{Error, Result};

const MAX_SIZE: usize = 8192;
/// The least and the most.
pub const ZOOMS: [f64; 2] = [0.1, 10.0];

/// How a carried picture is drawn. In 2D the square [−1, 1]² fills the frame.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct View {
    /// The frame's side in pixels, up to 8192.
    pub size: usize,
    /// Each point x is drawn at (1 − t)·x + t·T(x), for this t from 0 to 1.
    pub time: f64,
    /// In 3D, the degrees by which the body is turned to the right and then downwards.
    pub turn: [f64; 2],
    /// In 3D, the share of the depth that is cut away from the front, from 0 to 1.
    pub cut: f64,
    /// In 3D, the magnification, from 0.1 to 10. At 1 the body just fits however it is turned.
    pub zoom: f64,
    /// In 3D, how far the body can be seen through, from 0 (opaque) to 1. A volume then shows the
    /// bodies in it without their ground. Of a single picture, this share of the depth turns to glass.
    pub see_through: f64,
    /// What colours the points.
    pub show: Show,
    /// In 3D, how a single picture fills its box.
    pub fill: Fill,
    /// In 3D, whether the body stands on a shadow. It is then drawn smaller, to leave room for that.
    pub shadow: bool,
}

/// How a single picture fills a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Fill {
    /// The same picture at every depth, as in the paper.
    #[default]
    Stack,
    /// One copy on each face, which is for free movement.
    Faces,
}

/// What colours the points of a [`View`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Show {
    /// The picture, with its paint.
    #[default]
    Picture,
    /// The source's density, on a logarithmic scale from 1 to the contrast.
    Density {
        /// As in [`Source::density`](crate::picture::Source::density).
        contrast: f64,
        /// Which parts are heavy.
        heavy: Heavy,
    },
    /// The moving density, which thins and piles up, from ⅛ to 8 times the source's mean.
    Flow {
        /// As in [`Source::density`](crate::picture::Source::density).
        contrast: f64,
        /// Which parts are heavy.
        heavy: Heavy,
    },
    /// The change of area or volume, from ⅛ (orange) to 8 (purple).
    Area,
    /// u: as colours in 2D, and in 3D as nested surfaces on which it is constant.
    Potential,
    /// The moving mass itself: bright on black, or if dark is heavy as ink on white. In 3D it is
    /// summed along the line of sight.
    Mass,
    /// The picture's own hues, as bright or dark as the moving mass makes them. Carried onto another
    /// picture, it ends up looking like that.
    Relit,
}

impl Default for View {
    fn default() -> Self {
        Self {
            size: 512,
            time: 1.0,
            turn: [-25.0, 18.0],
            cut: 0.0,
            zoom: 1.0,
            see_through: 0.0,
            show: Show::Picture,
            fill: Fill::Stack,
            shadow: false,
        }
    }
}

impl View {
    /// Says whether it can be drawn.
    ///
    /// # Errors
    /// If a field is out of range.
    pub fn check(&self) -> Result<()> {
        if !(1..=MAX_SIZE).contains(&self.size) {
            return Err(Error::setting("size", format!("{} is not between 1 and {MAX_SIZE} pixels", self.size)));
        }
        if !self.turn.iter().all(|angle| angle.is_finite()) {
            return Err(Error::setting("turn", "the angles must be finite"));
        }
        check_range("zoom", self.zoom, ZOOMS)?;
        check_range("time", self.time, [0.0, 1.0])?;
        check_range("see-through", self.see_through, [0.0, 1.0])?;
        check_range("cut", self.cut, [0.0, 1.0])
    }
}
