//! A picture with its ever smaller copies, which outlive any one map of it.

use std::sync::OnceLock;

use super::Picture;
use super::pixels::to_pixel;
use super::sampling::{Place, interpolated};
use crate::numerics::cache::cached;
use crate::numerics::parallel::for_each_line;

#[derive(Debug)]
pub struct Pyramid {
    pub picture: Picture,
    halvings: OnceLock<Vec<Picture>>,
}

impl Pyramid {
    pub fn new(picture: Picture) -> Self {
        Self { picture, halvings: OnceLock::new() }
    }

    pub fn is_opaque(&self) -> bool {
        self.picture.pixels().iter().all(|pixel| pixel[3] == u8::MAX)
    }

    /// Each half the size of the one before, down to one pixel. They are made when first needed.
    pub fn halvings(&self) -> &[Picture] {
        let halve = |picture: &Picture| (picture.pixels().len() > 1).then(|| halved(picture));
        cached(&self.halvings, || std::iter::successors(halve(&self.picture), halve).collect()).as_slice()
    }

    /// The largest copy with no side longer than `most`.
    pub fn within(&self, most: usize) -> &Picture {
        let fits = |picture: &&Picture| picture.width().max(picture.height()) <= most.max(1);
        Some(&self.picture).filter(fits).or_else(|| self.halvings().iter().find(fits)).expect("the last is one pixel")
    }
}

/// The columns, rows and slices of a stack that is not empty.
pub fn shape_of(slices: &[Pyramid]) -> [usize; 3] {
    [slices[0].picture.width(), slices[0].picture.height(), slices.len()]
}

fn halved(picture: &Picture) -> Picture {
    let (width, height) = (picture.width().div_ceil(2), picture.height().div_ceil(2));
    let mut pixels = vec![[0; 4]; width * height];
    let is_even = [picture.width(), picture.height()] == [2 * width, 2 * height];
    for_each_line(&mut pixels, width, |row, pixels| {
        let down = (row as f32 + 0.5) / height as f32;
        let mixed =
            |column: usize| to_pixel(interpolated(picture, Place::new((column as f32 + 0.5) / width as f32, down)));
        if !is_even {
            return pixels.iter_mut().enumerate().for_each(|(column, pixel)| *pixel = mixed(column));
        }
        let [upper, lower] = [0, 1].map(|own| picture.row(2 * row + own).as_chunks::<2>().0);
        for (column, (pixel, (&[a, b], &[c, d]))) in pixels.iter_mut().zip(upper.iter().zip(lower)).enumerate() {
            *pixel = mean_of_one_alpha([a, b, c, d]).unwrap_or_else(|| mixed(column));
        }
    });
    Picture::new(width, height, pixels.into_flattened()).expect("the size fits the pixels")
}

/// Pixels that are equally opaque count equally, so their mean needs no fractions.
#[inline(always)]
fn mean_of_one_alpha(pixels: [[u8; 4]; 4]) -> Option<[u8; 4]> {
    const EVERY_OTHER: u32 = 0x00FF_00FF;
    let [a, b, c, d] = pixels.map(u32::from_le_bytes);
    let mean = |shift: u32| {
        let part = |word: u32| word >> shift & EVERY_OTHER;
        ((part(a) + part(b) + part(c) + part(d) + 0x0002_0002) >> 2 & EVERY_OTHER) << shift
    };
    (((a ^ b) | (a ^ c) | (a ^ d)) >> 24 == 0).then(|| (mean(0) | mean(8)).to_le_bytes())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::picture::pixels::{Colour, to_colour};

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn a_halved_pixel_is_the_mean_of_four_by_their_opacities(
            colours in prop::array::uniform4(any::<[u8; 3]>()),
            alphas in prop::array::uniform4(prop::sample::select(vec![90, 255, 255, 255])),
        ) {
            let pixel = |index: usize| [colours[index][0], colours[index][1], colours[index][2], alphas[index]];
            let expected = to_pixel((0..4).map(|index| to_colour(pixel(index))).sum::<Colour>() / 4.0);
            let found = halved(&Picture::from_fn(2, 2, |column, row| pixel(2 * row + column))).pixels()[0];
            prop_assert!(found.iter().zip(expected).all(|(own, other)| own.abs_diff(other) <= 1));
        }
    }
}
