//! A simplex cut into equal small ones.

use super::MAX_CORNERS;
use crate::numerics::geometry::{axis_orders, unflatten};

/// The multi-indices of the small simplices' corners. In partial sums of a multi-index the simplex
/// is the part of a cube where the coordinates ascend, and the cube's usual cut respects that.
pub fn subdivision<const D: usize>(degree: usize) -> Vec<Vec<[usize; MAX_CORNERS]>> {
    let multi_index = |sums: [usize; D]| {
        let sum = |corner: usize| sums.get(corner).copied().unwrap_or(degree);
        let share = |corner: usize| if corner == 0 { sum(0) } else { sum(corner) - sum(corner - 1) };
        sums.is_sorted().then(|| std::array::from_fn(share))
    };
    let path = |mut node: [usize; D], order: [usize; D]| {
        let first = multi_index(node);
        let steps = order.map(|axis| {
            node[axis] += 1;
            multi_index(node)
        });
        [first].into_iter().chain(steps).collect::<Option<Vec<_>>>()
    };
    let cells = (0..degree.pow(D as u32)).map(|index| unflatten(index, [degree; D]));
    cells.flat_map(|cell| axis_orders::<D>().into_iter().filter_map(move |order| path(cell, order))).collect()
}
