//! Cropping and turning a flat picture.

use serde::Deserialize;

use super::source::Stored;
use super::{Picture, Source};
use crate::{Error, Result};

/// The part of a picture that is used, and which way up.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct Framing {
    /// Its left, top, right and bottom, as shares of the picture's width and height before the turn.
    pub crop: [f64; 4],
    /// Clockwise.
    pub quarter_turns: u8,
}

impl Default for Framing {
    fn default() -> Self {
        Self { crop: [0.0, 0.0, 1.0, 1.0], quarter_turns: 0 }
    }
}

impl Source {
    /// A part of it, cut along its pixels and then turned. The stored values stay as they are, and paint is left out.
    ///
    /// # Errors
    /// If it has several slices, or the crop is empty or reaches outside it.
    pub fn framed(&self, Framing { crop, quarter_turns }: &Framing) -> Result<Self> {
        let (picture, whole) = (self.flat("be cropped or turned")?, self.shape());
        if !(0..2).all(|axis| 0.0 <= crop[axis] && crop[axis] < crop[axis + 2] && crop[axis + 2] <= 1.0) {
            return Err(Error::setting("crop", "it takes left, top, right and bottom, which rise from 0 to 1"));
        }
        let [columns, rows] = [0, 1].map(|axis| {
            let [first, end] = [crop[axis], crop[axis + 2]].map(|share| (share * whole[axis] as f64).round() as usize);
            first.min(whole[axis] - 1)..end.max(first + 1).min(whole[axis])
        });
        let kept = [columns.len(), rows.len()];
        let axes = if quarter_turns % 2 == 0 { [0, 1] } else { [1, 0] };
        let [width, height] = axes.map(|axis| kept[axis]);
        let index = |column: usize, row: usize| {
            let [from_right, from_bottom] = [width - 1 - column, height - 1 - row];
            let turns = [[column, row], [row, from_right], [from_right, from_bottom], [from_bottom, column]];
            let [across, down] = turns[usize::from(quarter_turns % 4)];
            (rows.start + down) * whole[0] + columns.start + across
        };
        let indices = || (0..height).flat_map(|row| (0..width).map(move |column| index(column, row)));
        let cropped = |sides: [f64; 3]| axes.map(|axis| sides[axis] * kept[axis] as f64 / whole[axis] as f64);
        let [wide, high] = cropped(self.half_sides::<3>().into());
        let sides = self.stored().sides.map(|own| [cropped(own)[0], cropped(own)[1], own[2]]);
        Self::described(
            vec![Picture::from_fn(width, height, |column, row| picture.pixels()[index(column, row)])],
            self.exact().map(|values| indices().map(|own| values[own]).collect()),
            Some([wide / wide.max(high), high / wide.max(high), 1.0]),
            Stored { sides, ..*self.stored() },
            self.notes().to_vec(),
        )?
        .with_checked_box()
    }
}
