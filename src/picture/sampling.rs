//! Looking up a picture between its pixels.

use nalgebra::Vector2;

use super::Picture;
use super::pixels::{Colour, to_colour};
use crate::numerics::geometry::unflatten;

/// A position or step in the picture, in units of its width and height, from the top left.
pub type Place = Vector2<f32>;

/// The two entries of an axis with `count` of them that lie around a position from 0 to 1, and the
/// second one's share.
#[inline(always)]
pub fn neighbours(position: f32, count: usize) -> ([usize; 2], f32) {
    let place = (position * count as f32 - 0.5).max(0.0);
    let first = (place as u32).min(count as u32 - 1);
    ([first as usize, (first as usize + 1).min(count - 1)], (place - first as f32).min(1.0))
}

#[inline(always)]
pub fn interpolated(picture: &Picture, place: Place) -> Colour {
    let ((columns, right), (rows, down)) =
        (neighbours(place.x, picture.width()), neighbours(place.y, picture.height()));
    let on_row = |row: &[[u8; 4]]| to_colour(row[columns[0]]) * (1.0 - right) + to_colour(row[columns[1]]) * right;
    on_row(picture.row(rows[0])) * (1.0 - down) + on_row(picture.row(rows[1])) * down
}

/// The eight corners of a cell with their weights, from each axis's two nodes and the share of the second.
#[inline(always)]
pub fn trilinear_corners(axes: &[([usize; 2], f32); 3]) -> [([usize; 3], f32); 8] {
    std::array::from_fn(|corner| {
        let sides = unflatten(corner, [2; 3]);
        let weight = (0..3).map(|axis| [1.0 - axes[axis].1, axes[axis].1][sides[axis]]).product();
        ([0, 1, 2].map(|axis| axes[axis].0[sides[axis]]), weight)
    })
}

/// At a depth from 0 to 1.
#[inline(always)]
pub fn between_slices(count: usize, depth: f32, in_slice: impl Fn(usize) -> Colour) -> Colour {
    let ([behind, before], share) = neighbours(depth, count);
    if before == behind { in_slice(behind) } else { in_slice(behind).lerp(&in_slice(before), share) }
}
