//! How heavy each part of a picture is, from 0 to 1.

use serde::{Deserialize, Serialize};

use super::outline::{Outline, border};
use super::pyramid::{Pyramid, shape_of};
use crate::numerics::parallel::for_each_line;
use crate::numerics::tensor::{Banded, apply_to_lines};
use crate::numerics::vector::range;

/// In ten thousandths, the weights of Rec. 709, whose primaries sRGB shares.
pub const LUMA: [u32; 3] = [2126, 7152, 722];

/// Which parts of a picture hold the mass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Heavy {
    /// Bright parts swell.
    #[default]
    Light,
    /// Dark parts swell.
    Dark,
}

impl Heavy {
    pub(crate) fn other(self) -> Self {
        if self == Self::Light { Self::Dark } else { Self::Light }
    }

    pub(crate) fn word(self) -> &'static str {
        if self == Self::Light { "bright" } else { "dark" }
    }
}

#[inline(always)]
fn luma([red, green, blue, _]: [u8; 4]) -> f64 {
    f64::from(LUMA[0] * u32::from(red) + LUMA[1] * u32::from(green) + LUMA[2] * u32::from(blue)) / 2_550_000.0
}

/// v on a grid, with x running fastest and every axis ascending.
#[derive(Clone, Debug)]
pub struct Tones {
    pub shape: [usize; 3],
    pub values: Vec<f64>,
    /// Those of the pixels on the sides, with all their grain. A shape has none.
    pub border: Vec<f64>,
}

impl Tones {
    /// `exact` replaces the pixels' luma, slice by slice in the pixels' order. A pixel's tone under
    /// `least` counts as 0, and so does a missing one. No side has more than `most` values.
    pub fn new(slices: &[Pyramid], exact: Option<&[f32]>, heavy: Heavy, least: f64, most: usize) -> Self {
        let opacities: [f64; 256] = std::array::from_fn(|alpha| alpha as f64 / 255.0);
        let tone = |luma: f64, alpha: u8| {
            let tone = opacities[usize::from(alpha)] * if heavy == Heavy::Light { luma } else { 1.0 - luma };
            // A tone that was stored in single precision may fall just short of the same number typed.
            if tone < least * (1.0 - 1e-7) || tone.is_nan() { 0.0 } else { tone }
        };
        let [width, height] = [slices[0].picture.width(), slices[0].picture.height()];
        let averaged = Self::averaged(slices, most, |line, factor, sums| {
            let pixels = sums.iter_mut().zip(slices[line / height].picture.row(line % height));
            if let Some(exact) = exact {
                for ((sum, pixel), &luma) in pixels.zip(&exact[line * width..]) {
                    *sum += factor * tone(luma.into(), pixel[3]);
                }
                return;
            }
            for (sum, &pixel) in pixels {
                *sum += factor * tone(luma(pixel), pixel[3]);
            }
        });
        let of_pixel = |index: usize| {
            let pixel = slices[index / (width * height)].picture.pixels()[index % (width * height)];
            tone(exact.map_or_else(|| luma(pixel), |exact| exact[index].into()), pixel[3])
        };
        Self { border: border(shape_of(slices)).into_iter().map(of_pixel).collect(), ..averaged }
    }

    /// 1 inside the shape, and 0 outside.
    pub fn of_shape(slices: &[Pyramid], outline: &Outline, most: usize) -> Self {
        Self::averaged(slices, most, |line, factor, sums| {
            let covers = &outline.covers[line * sums.len()..];
            sums.iter_mut().zip(covers).for_each(|(sum, &cover)| *sum += factor * f64::from(cover) / 255.0);
        })
    }

    /// `add(line, factor, sums)` adds a multiple of a line of tones, counted in the pixels' order.
    fn averaged(slices: &[Pyramid], most: usize, add: impl Fn(usize, f64, &mut [f64]) + Sync) -> Self {
        let full = shape_of(slices);
        let shape = full.map(|count| count.min(most));
        let upright = |line: usize| line / full[1] * full[1] + full[1] - 1 - line % full[1];
        if shape == full {
            let mut values = vec![0.0; shape.iter().product()];
            for_each_line(&mut values, shape[0], |line, values| {
                // A new page of memory that is read before it is written faults twice.
                values.fill(0.0);
                add(upright(line), 1.0, values);
            });
            return Self { shape, values, border: Vec::new() };
        }
        let edges = |count: usize| (0..=count).map(|edge| edge as f64 / count as f64).collect::<Vec<_>>();
        let overlaps: [Banded; 3] =
            std::array::from_fn(|axis| Banded::overlaps(&edges(full[axis]), &edges(shape[axis])));
        let share = (0..3).map(|axis| shape[axis] as f64 / full[axis] as f64).product::<f64>();
        let values = apply_to_lines(overlaps.each_ref(), |line, factor, sums| add(upright(line), factor * share, sums));
        Self { shape, values, border: Vec::new() }
    }

    /// The least and the greatest value.
    pub fn range(&self) -> [f64; 2] {
        range(&self.values)
    }
}
