//! The shape in a picture: its alpha if it has transparency, and otherwise what differs from its border.

use super::pyramid::{Pyramid, shape_of};
use crate::numerics::geometry::{flatten, unflatten};
use crate::numerics::parallel::for_each_line;

/// An alpha above this is rounding, and no transparency.
const NEARLY_OPAQUE: u8 = 250;
/// Colours that differ by less are one colour, which covers the ripples of a JPEG.
const TOLERANCE: u8 = 16;
/// However noisy a ground is, a colour that differs by more is no part of it.
const NOISIEST: u8 = 3 * TOLERANCE;

pub struct Outline {
    /// How much of each pixel the shape covers, from 0 to 255, slice by slice in the pixels' order.
    pub covers: Vec<u8>,
    /// The share of the border that is outside the shape.
    pub clear_border: f64,
}

impl Outline {
    /// `exact` replaces the colours of grey pixels. What it lacks is no part of the shape.
    pub fn new(slices: &[Pyramid], exact: Option<&[f32]>) -> Self {
        let shape = shape_of(slices);
        let pixels = || slices.iter().flat_map(|slice| slice.picture.pixels());
        let mut covers: Vec<u8> = if pixels().any(|pixel| pixel[3] < NEARLY_OPAQUE) {
            pixels().map(|pixel| pixel[3]).collect()
        } else if let Some(lumas) = exact.filter(|_| pixels().all(|&[red, green, blue, _]| red == green && red == blue))
        {
            let scale = 255.0 / lumas.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
            unlike_border(shape, |index| [(lumas[index] * scale).round() as u8; 3])
        } else {
            unlike_border(shape, |index| colour_at(slices, index))
        };
        covers
            .iter_mut()
            .zip(exact.unwrap_or_default())
            .filter(|(_, luma)| luma.is_nan())
            .for_each(|(own, _)| *own = 0);
        let border = border(shape);
        let clear = border.iter().filter(|&&index| covers[index] < TOLERANCE).count();
        Self { clear_border: clear as f64 / border.len() as f64, covers }
    }
}

/// The most that an [`Outline`]'s `clear_border` can be. For most photos, their border alone tells that it is low.
pub fn most_clear_border(slices: &[Pyramid], exact: Option<&[f32]>) -> f64 {
    let (shape, pixels) = (shape_of(slices), || slices.iter().map(|slice| slice.picture.pixels()));
    let is_plain =
        |lumas: &[f32]| !lumas.iter().any(|luma| luma.is_nan()) && pixels().flatten().any(|pixel| pixel[0] != pixel[1]);
    if !exact.is_none_or(is_plain) || pixels().flatten().any(|pixel| pixel[3] < NEARLY_OPAQUE) {
        return 1.0;
    }
    let colours: Vec<_> = border(shape).into_iter().map(|index| colour_at(slices, index)).collect();
    let ground = median_colour(&colours);
    colours.iter().filter(|&&colour| difference(colour, ground) <= NOISIEST).count() as f64 / colours.len() as f64
}

#[inline(always)]
fn colour_at(slices: &[Pyramid], index: usize) -> [u8; 3] {
    let per_slice = slices[0].picture.pixels().len();
    let [red, green, blue, _] = slices[index / per_slice].picture.pixels()[index % per_slice];
    [red, green, blue]
}

fn median_colour(colours: &[[u8; 3]]) -> [u8; 3] {
    [0, 1, 2].map(|channel| median(&mut colours.iter().map(|colour| colour[channel])))
}

#[inline(always)]
fn difference(colour: [u8; 3], ground: [u8; 3]) -> u8 {
    (0..3).map(|channel| colour[channel].abs_diff(ground[channel])).fold(0, u8::max)
}

/// The pixels on the sides of all slices.
pub fn border([width, height, depth]: [usize; 3]) -> Vec<usize> {
    let of_line = move |line: usize| {
        let step = if [0, height - 1].contains(&(line % height)) { 1 } else { (width - 1).max(1) };
        (line * width..(line + 1) * width).step_by(step)
    };
    (0..height * depth).flat_map(of_line).collect()
}

fn median(levels: &mut dyn Iterator<Item = u8>) -> u8 {
    let mut counts = [0_usize; 256];
    levels.for_each(|level| counts[usize::from(level)] += 1);
    let half = counts.iter().sum::<usize>() / 2;
    (0..u8::MAX).find(|&level| counts[..=usize::from(level)].iter().sum::<usize>() > half).unwrap_or(u8::MAX)
}

fn unlike_border(shape: [usize; 3], colour: impl Fn(usize) -> [u8; 3] + Sync) -> Vec<u8> {
    let border: Vec<_> = border(shape).into_iter().map(&colour).collect();
    let ground = median_colour(&border);
    let difference = |colour| difference(colour, ground);
    let mut differences = vec![0; shape.iter().product()];
    for_each_line(&mut differences, shape[0], |line, differences| {
        (line * shape[0]..).zip(differences).for_each(|(index, own)| *own = difference(colour(index)));
    });

    // The ground of a scan is noisy, and a pale shape may differ by less than the tolerance.
    let noise = median(&mut border.iter().map(|&colour| difference(colour)));
    let tolerance =
        TOLERANCE.min(differences.iter().copied().fold(0, u8::max) / 4).max(noise.saturating_mul(3).min(NOISIEST));
    differences.iter_mut().filter(|own| **own <= tolerance).for_each(|own| *own = 0);
    covers(shape, &differences)
}

/// From 0 where a value is 0 to 255 inside. A value that touches an empty one is taken to be partly
/// empty itself, in proportion to the greatest around it.
pub fn covers<T: Copy + Into<f64> + Sync>(shape: [usize; 3], values: &[T]) -> Vec<u8> {
    let mut covers = vec![0; values.len()];
    for_each_line(&mut covers, shape[0], |line, covers| {
        let [row, slice] = unflatten(line, [shape[1], shape[2]]);
        let around = |index: usize, axis: usize| index.saturating_sub(1)..(index + 2).min(shape[axis]);
        let lines = around(slice, 2).flat_map(|slice| around(row, 1).map(move |row| flatten([0, row, slice], shape)));
        let own = &values[line * shape[0]..][..shape[0]];
        if own.iter().all(|&value| value.into() == 0.0) {
            return;
        }
        // The least and the greatest in each column of the lines around.
        let mut ends = vec![[f64::INFINITY, 0.0]; shape[0]];
        let widen = |[least, greatest]: [f64; 2], [low, high]: [f64; 2]| {
            [if low < least { low } else { least }, if high > greatest { high } else { greatest }]
        };
        for first in lines {
            ends.iter_mut().zip(&values[first..]).for_each(|(ends, &value)| *ends = widen(*ends, [value.into(); 2]));
        }
        for (column, (cover, &own)) in
            covers.iter_mut().zip(own).enumerate().filter(|(_, (_, own))| (**own).into() > 0.0)
        {
            let [least, greatest] = ends[around(column, 0)].iter().copied().fold(ends[column], widen);
            *cover = if least == 0.0 { (255.0 * own.into() / greatest).ceil() as u8 } else { u8::MAX };
        }
    });
    covers
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::picture::Picture;

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]

        #[test]
        fn the_border_alone_bounds_how_much_of_it_is_clear(
            noise in prop::collection::vec(0.0..1.0, 64),
            strength in 0.0..255.0,
            alpha in prop::sample::select(vec![0, 255, 255]),
        ) {
            let pixel = |x: usize, y: usize| [(strength * noise[8 * y + x]) as u8, 9, 30, if x < 7 { alpha } else { 255 }];
            let slices = [Pyramid::new(Picture::from_fn(8, 8, pixel))];
            let most = most_clear_border(&slices, None);
            prop_assert!(Outline::new(&slices, None).clear_border <= most);
            prop_assert!(most < 0.9 || strength < 200.0 || alpha == 0);
        }
    }
}
