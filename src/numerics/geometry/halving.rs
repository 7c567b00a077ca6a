//! Splitting a set of points in two, for search trees and palettes.

use super::{Point, bounding_box};

/// Puts first the members that lie below the mean along their widest axis, and counts them. `None` if that
/// divides nothing.
pub fn halve<const D: usize>(members: &mut [usize], points: &[Point<D>]) -> Option<usize> {
    let (low, high) = bounding_box(members.iter().map(|&member| &points[member]));
    let axis = (high - low).imax();
    let mean = members.iter().map(|&member| points[member][axis]).sum::<f64>() / members.len() as f64;
    let mut below = 0;
    for index in 0..members.len() {
        if points[members[index]][axis] < mean {
            members.swap(below, index);
            below += 1;
        }
    }
    (0 < below && below < members.len()).then_some(below)
}
