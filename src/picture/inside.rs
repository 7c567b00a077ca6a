//! What shows when a volume is seen through: the bodies in it, without the ground around them.

use nalgebra::{Vector3, Vector4};

use super::outline::border;
use super::pyramid::{Pyramid, shape_of};
use crate::Point;
use crate::numerics::geometry::{flatten, is_on_side, unflatten};
use crate::numerics::parallel;
use crate::numerics::tensor::{Banded, apply_along_axes, apply_to_lines};

/// The fewest and the most voxels along a side of length 2.
const VOXELS: [usize; 2] = [96, 128];
/// Voxels along each side of a brick.
pub const BRICK: usize = 2;
/// What a slope of 1 for each voxel is stored as. The smoothing keeps slopes under 0.4.
pub const SLOPE_UNIT: f32 = 300.0;
/// A gentler slope is noise, which would add up to a fog.
const NOISE: f32 = 0.012;
/// However much the border varies, the ground differs from it by at most this share of the greatest difference.
const MOST_GROUND: f32 = 0.25;

/// Voxels of about equal sides, with x running fastest and every axis ascending. A voxel's presence
/// runs from 0 in the ground to 1 in the bodies that stand out most. The outermost voxels are empty.
#[derive(Debug)]
pub struct Inside {
    pub shape: [usize; 3],
    /// The gradient of the presence, and the presence in 127ths.
    pub slopes: Vec<[i8; 4]>,
    /// The colour of the nearest body, and in place of alpha how fully other bodies enclose the voxel.
    pub tints: Vec<[u8; 4]>,
    /// How many surfaces a line of sight crosses on average, if it crosses any.
    pub layers: f32,
    /// For each brick, 1 if anything shows in it or in one beside it.
    pub bricks: Vec<u8>,
}

impl Inside {
    /// The bodies are what is opaque if anything is transparent, and otherwise what differs from the border.
    pub fn of_volume(slices: &[Pyramid], half_sides: &Point<3>) -> Self {
        let (shape, colours) = voxels(slices, half_sides);
        let presence = if colours.iter().any(|colour| colour.w < 0.98) {
            colours.iter().map(|colour| colour.w).collect()
        } else {
            unlike_border(shape, &colours)
        };
        Self::new(shape, &colours, presence)
    }

    /// The bodies are where `covers`, in a density's order, are not 0.
    pub fn of_covers(slices: &[Pyramid], half_sides: &Point<3>, cells: [usize; 3], covers: &[u8]) -> Self {
        let (shape, colours) = voxels(slices, half_sides);
        let covers: Vec<f32> = covers.iter().map(|&cover| f32::from(cover) / 255.0).collect();
        Self::new(shape, &colours, apply_along_axes(resamplings(cells, shape).each_ref(), &covers))
    }

    fn new(shape: [usize; 3], colours: &[Vector4<f32>], mut presence: Vec<f32>) -> Self {
        let mut tints = tints(shape, colours, &presence);
        // A body that touches the box's side is closed there.
        (0..presence.len()).filter(|&index| is_on_side(index, shape)).for_each(|own| presence[own] = 0.0);
        let (smooth, strides) = (blurred(shape, &presence, &[0.25, 0.5, 0.25]), [1, shape[0], shape[0] * shape[1]]);
        let slopes = parallel::map(smooth.len(), 4096, |index| {
            if is_on_side(index, shape) {
                return [0; 4];
            }
            let slope = Vector3::from(strides.map(|stride| (smooth[index + stride] - smooth[index - stride]) / 2.0));
            let slope = slope * (SLOPE_UNIT * (1.0 - NOISE / slope.norm().max(NOISE)));
            [slope.x, slope.y, slope.z, 127.0 * smooth[index]].map(|part| part.round() as i8)
        });
        let (enclosures, layers) = nesting(shape, &slopes);
        tints.iter_mut().zip(enclosures).for_each(|(tint, own)| tint[3] = (255.0 * own) as u8);
        Self { bricks: bricks(shape, &slopes), shape, slopes, tints, layers }
    }

    pub fn brick_shape(&self) -> [usize; 3] {
        self.shape.map(|count| count / BRICK)
    }
}

/// Means where there are fewer cells afterwards, and linear interpolation where there are more.
fn resamplings(from: [usize; 3], to: [usize; 3]) -> [Banded<f32>; 3] {
    std::array::from_fn(|axis| {
        let (old, ratio) = (from[axis], from[axis] as f64 / to[axis] as f64);
        let row = |cell: usize| {
            let ends = [-0.5, 0.5].map(|side| (cell as f64 + 0.5) * ratio + side * ratio.max(1.0));
            let [low, high] = ends.map(|end| end.clamp(0.0, old as f64));
            let share = move |own: usize| (high.min(own as f64 + 1.0) - low.max(own as f64)) / (high - low);
            (low as usize, (low as usize..high.ceil() as usize).map(share))
        };
        Banded::new(old, (0..to[axis]).map(row))
    })
}

/// The slices' colours from 0 to 1, with alpha multiplied in.
fn voxels(slices: &[Pyramid], half_sides: &Point<3>) -> ([usize; 3], Vec<Vector4<f32>>) {
    let full = shape_of(slices);
    let most = full.into_iter().fold(VOXELS[0], usize::max).min(VOXELS[1]) as f64;
    let shape = [0, 1, 2].map(|axis| BRICK * ((most * half_sides[axis]) as usize / BRICK).max(4));
    let matrices = resamplings(full, shape);
    let channels = [0, 1, 2, 3].map(|channel| {
        apply_to_lines(matrices.each_ref(), |line, factor, sums| {
            let row = slices[line / full[1]].picture.row(full[1] - 1 - line % full[1]);
            for (sum, pixel) in sums.iter_mut().zip(row) {
                let own = if channel < 3 { f32::from(pixel[channel]) } else { 255.0 };
                *sum += factor * own * f32::from(pixel[3]) * (1.0 / (255.0 * 255.0));
            }
        })
    });
    (shape, (0..channels[0].len()).map(|index| Vector4::from_fn(|channel, _| channels[channel][index])).collect())
}

/// 0 if there are no values.
fn quantile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    const LEVELS: usize = 1024;
    let mut counts = [0_u32; 2 * LEVELS];
    values.for_each(|value| counts[((value * LEVELS as f32).round() as usize).min(2 * LEVELS - 1)] += 1);
    let mut left = share * counts.iter().sum::<u32>() as f32;
    let is_reached = |&count: &u32| {
        left -= count as f32;
        left <= 0.0
    };
    counts.iter().position(is_reached).unwrap_or(0) as f32 / LEVELS as f32
}

fn unlike_border(shape: [usize; 3], colours: &[Vector4<f32>]) -> Vec<f32> {
    let border = border(shape);
    let ground = Vector3::from_fn(|channel, _| quantile(border.iter().map(|&index| colours[index][channel]), 0.5));
    let differences: Vec<f32> = colours.iter().map(|colour| (colour.xyz() - ground).norm()).collect();
    let greatest = differences.iter().copied().fold(0.0, f32::max);
    let variation = quantile(border.iter().map(|&index| differences[index]), 0.95);
    let floor = (1.1 * variation).min(MOST_GROUND * greatest) + 2e-3;
    let top = quantile(differences.iter().copied().filter(|&own| own > floor), 0.95);
    // A volume of one colour is all body.
    let presence = |own: &f32| if top > floor { ((own - floor) / (top - floor)).clamp(0.0, 1.0) } else { 1.0 };
    differences.iter().map(presence).collect()
}

fn blurred(shape: [usize; 3], values: &[f32], weights: &[f64]) -> Vec<f32> {
    let reach = weights.len() / 2;
    let blurs = shape.map(|count| {
        let row = |voxel: usize| {
            let first = voxel.saturating_sub(reach);
            (first, weights[first + reach - voxel..].iter().copied().take(count - first))
        };
        Banded::new(count, (0..count).map(row))
    });
    apply_along_axes(blurs.each_ref(), values)
}

/// A voxel on a body's rim has some of the ground's colour, and one beside it nothing else. So the
/// most present voxels nearby have the say.
fn tints(shape: [usize; 3], colours: &[Vector4<f32>], presence: &[f32]) -> Vec<[u8; 4]> {
    let sums = [0, 1, 2, 3].map(|channel| {
        let weighed = colours.iter().zip(presence).map(|(colour, own)| colour[channel] * own.powi(6));
        blurred(shape, &weighed.collect::<Vec<_>>(), &[0.002, 0.02, 0.15, 1.0, 0.15, 0.02, 0.002])
    });
    let tint = |index: usize| [0, 1, 2, 3].map(|channel| (255.0 * sums[channel][index] / sums[3][index] + 0.5) as u8);
    parallel::map(colours.len(), 4096, tint)
}

/// Each voxel's enclosure from 0 to 1, and the layers. A voxel is enclosed if every way to it along an
/// axis enters a second body.
fn nesting(shape: [usize; 3], slopes: &[[i8; 4]]) -> (Vec<f32>, f32) {
    let (mut enclosures, mut crossings, mut lines) = (vec![1.0_f32; slopes.len()], 0.0, 0.0_f32);
    for (axis, stride) in [1, shape[0], shape[0] * shape[1]].into_iter().enumerate() {
        for first in (0..slopes.len()).filter(|index| index / stride % shape[axis] == 0) {
            let mut entered = [0.0; 2];
            for step in 0..shape[axis] {
                for (way, (along, sign)) in [(step, 1.0), (shape[axis] - 1 - step, -1.0)].into_iter().enumerate() {
                    let index = first + along * stride;
                    entered[way] += (sign * f32::from(slopes[index][axis]) / SLOPE_UNIT).max(0.0);
                    enclosures[index] = enclosures[index].min(entered[way] - 1.0).max(0.0);
                }
            }
            crossings += entered[0] + entered[1];
            lines += entered[0].min(1.0);
        }
    }
    (enclosures, (crossings / lines.max(1.0)).max(2.0))
}

fn bricks(shape: [usize; 3], slopes: &[[i8; 4]]) -> Vec<u8> {
    let counts = shape.map(|count| count / BRICK);
    let mut filled = vec![0.0; counts.iter().product()];
    for index in (0..slopes.len()).filter(|&index| slopes[index] != [0; 4]) {
        filled[flatten(unflatten(index, shape).map(|along| along / BRICK), counts)] = 1.0;
    }
    blurred(counts, &filled, &[1.0; 3]).into_iter().map(|around| u8::from(around > 0.0)).collect()
}
