//! The reflections that leave a problem of free movement as it is. Only the part between their planes is solved.

use crate::Point;
use crate::transport::Target;

#[derive(Clone, Debug)]
pub struct Symmetry<const D: usize> {
    /// The axes that can be reversed.
    pub mirrors: [bool; D],
    /// The pairs of axes that can trade places, in an order in which trading sorts the coordinates.
    swaps: Vec<[usize; 2]>,
}

impl<const D: usize> Symmetry<D> {
    /// Of a box with these cells, and rays from this centre.
    pub fn of(half_sides: &Point<D>, cells: [usize; D], target: &Target<D>, centre: &Point<D>) -> Self {
        let is_mirror = |axis: usize| target.is_symmetric() && centre[axis] == 0.0 && cells[axis].is_multiple_of(2);
        let measures = |axis: usize| (half_sides[axis], cells[axis], target.reach()[axis]);
        // A flat problem is too small to gain by it.
        let are_alike = |&[first, second]: &[usize; 2]| {
            D == 3 && is_mirror(first) && is_mirror(second) && measures(first) == measures(second)
        };
        Self {
            mirrors: std::array::from_fn(is_mirror),
            swaps: [[0, 1], [0, 2], [1, 2]].into_iter().filter(are_alike).collect(),
        }
    }

    /// The point's image in the part that is solved.
    pub fn fold(&self, point: &Point<D>) -> Point<D> {
        let mut folded =
            Point::<D>::from_fn(|axis, _| if self.mirrors[axis] { point[axis].abs() } else { point[axis] });
        for &[first, second] in &self.swaps {
            if folded[first] < folded[second] {
                folded.swap_rows(first, second);
            }
        }
        folded
    }
}
