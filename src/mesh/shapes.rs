//! Meshes cut from grids of cells.

use std::collections::HashMap;

use super::Mesh;
use crate::numerics::geometry::{axis_orders, unflatten};
use crate::{Lattice, Point, Result};

impl Mesh<2> {
    /// [0, 1]² in `cells` by `cells` squares of two triangles each. Zero cells count as one.
    pub fn unit_square(cells: usize) -> Self {
        Self::unit_box(cells)
    }
}

impl Mesh<3> {
    /// [0, 1]³ in `cells`³ cubes of six tetrahedra each, which share the cube's diagonal of
    /// direction (−1, 1, 1). Zero cells count as one.
    pub fn unit_cube(cells: usize) -> Self {
        Self::unit_box(cells)
    }
}

/// A grid of cells, of which some are kept and whose nodes may be moved.
pub(crate) struct Cells<'a, const D: usize> {
    pub shape: [usize; D],
    pub is_kept: &'a dyn Fn([usize; D]) -> bool,
    /// Nodes at exactly the same place become one vertex.
    pub place: &'a dyn Fn([usize; D]) -> Point<D>,
    /// Whether the diagonals of a layer of cells, given by axis and index, fall along that axis.
    pub is_reversed: &'a dyn Fn(usize, usize) -> bool,
}

impl<const D: usize> Mesh<D> {
    fn unit_box(cells: usize) -> Self {
        let cells = cells.max(1);
        let place = &|node: [usize; D]| node.map(|along| along as f64 / cells as f64).into();
        Cells { shape: [cells; D], is_kept: &|_| true, place, is_reversed: &|axis, _| axis == 0 }
            .mesh()
            .expect("equal cells are not flat")
    }

    /// The lattice's cells, with diagonals that point away from the origin. For an even number
    /// of cells the mesh is then as symmetric as the lattice.
    pub(crate) fn mirrored_box(lattice: &Lattice<D>) -> Result<Self> {
        Cells {
            shape: lattice.shape().map(|points| points - 1),
            is_kept: &|_| true,
            place: &|node| Point::from_fn(|axis, _| lattice.axis(axis)[node[axis]]),
            is_reversed: &|axis, cell| lattice.axis(axis)[cell + 1] < -0.5 * lattice.axis(axis)[cell],
        }
        .mesh()
    }
}

impl<const D: usize> Cells<'_, D> {
    /// Cuts each cell into `D!` simplices: the paths along its edges from one corner to the
    /// opposite one. As a path's direction along an axis depends on no other axis, neighbouring
    /// cells cut their common face alike.
    pub fn mesh(&self) -> Result<Mesh<D>> {
        let (mut vertices, mut numbers) = (Vec::new(), HashMap::new());
        let mut number = |node| {
            let point = (self.place)(node);
            *numbers.entry(<[f64; D]>::from(point).map(f64::to_bits)).or_insert_with(|| {
                vertices.push(point);
                vertices.len() - 1
            })
        };
        let (orders, mut simplices) = (axis_orders::<D>(), Vec::new());
        for cell in (0..self.shape.iter().product())
            .map(|index| unflatten(index, self.shape))
            .filter(|&cell| (self.is_kept)(cell))
        {
            let start: [usize; D] =
                std::array::from_fn(|axis| cell[axis] + usize::from((self.is_reversed)(axis, cell[axis])));
            for order in &orders {
                let (mut corner, mut path) = (start, vec![number(start)]);
                for &axis in order {
                    corner[axis] = 2 * cell[axis] + 1 - corner[axis];
                    path.push(number(corner));
                }
                simplices.push(path);
            }
        }
        Mesh::trusted(vertices, simplices)
    }
}
