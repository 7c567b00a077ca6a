//! The surface on which a function of the lattice's nodes is zero, by marching tetrahedra.

use super::frame::MovingPoint;
use crate::numerics::geometry::axis_orders;
use crate::numerics::parallel;

/// A triangle or a quadrilateral.
pub struct Polygon {
    corners: [MovingPoint; 4],
    count: usize,
}

impl Polygon {
    pub fn corners(&self) -> &[MovingPoint] {
        &self.corners[..self.count]
    }
}

/// The tetrahedra cut the box's sides as [`grid_triangles`](super::frame::grid_triangles) does, so
/// that the surface meets them without a gap.
pub fn level_set(
    [columns, rows, layers]: [usize; 3],
    height: impl Fn([usize; 3]) -> f32 + Sync,
    point: impl Fn([usize; 3]) -> MovingPoint + Sync,
) -> Vec<Polygon> {
    let orders = axis_orders::<3>();
    let of_layer = |layer: usize| {
        let heights = [layer, layer + 1].map(|layer| {
            (0..columns * rows).map(|index| height([index % columns, index / columns, layer])).collect::<Vec<_>>()
        });
        let mut polygons = Vec::new();
        for (column, row) in (0..rows - 1).flat_map(|row| (0..columns - 1).map(move |column| (column, row))) {
            // A corner's bits are its offsets along the axes.
            let cell: [f32; 8] =
                std::array::from_fn(|bits| heights[bits >> 2][(row + (bits >> 1 & 1)) * columns + column + (bits & 1)]);
            if cell.iter().all(|&height| (height > 0.0) == (cell[0] > 0.0)) {
                continue;
            }
            let corners: [_; 8] = std::array::from_fn(|bits| {
                (point([column + (bits & 1), row + (bits >> 1 & 1), layer + (bits >> 2)]), cell[bits])
            });
            let path = |&[first, second, _]: &[usize; 3]| {
                [0, 1 << first, 1 << first | 1 << second, 7].map(|bits: usize| corners[bits])
            };
            polygons.extend(orders.iter().map(path).filter_map(slice_tetrahedron));
        }
        polygons
    };
    parallel::map(layers - 1, 1, of_layer).into_iter().flatten().collect()
}

fn slice_tetrahedron(mut corners: [(MovingPoint, f32); 4]) -> Option<Polygon> {
    corners.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (edges, count) = match corners.partition_point(|corner| corner.1 <= 0.0) {
        1 => ([(0, 1), (0, 2), (0, 3), (0, 3)], 3),
        2 => ([(0, 2), (0, 3), (1, 3), (1, 2)], 4),
        3 => ([(0, 3), (1, 3), (2, 3), (2, 3)], 3),
        _ => return None,
    };
    let crossing = |(below, above): (usize, usize)| {
        let ((from, low), (to, high)) = (corners[below], corners[above]);
        from.lerp(&to, low / (low - high))
    };
    Some(Polygon { corners: edges.map(crossing), count })
}
