//! Meshes of boxes.

use super::Mesh;
use crate::geometry::{axis_orders, flatten, unflatten};
use crate::{Lattice, Result};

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

impl<const D: usize> Mesh<D> {
    fn unit_box(cells: usize) -> Self {
        let cells = cells.max(1);
        let lattice = Lattice::new(std::array::from_fn(|_| (0..=cells).map(|i| i as f64 / cells as f64).collect()));
        Self::cut_cells(&lattice, |axis, _| axis == 0).expect("equal cells are not flat")
    }

    /// The lattice's cells, with diagonals that point away from the origin. For an even number
    /// of cells the mesh is then as symmetric as the lattice.
    pub(crate) fn mirrored_box(lattice: &Lattice<D>) -> Result<Self> {
        Self::cut_cells(lattice, |axis, cell| lattice.axis(axis)[cell + 1] < -0.5 * lattice.axis(axis)[cell])
    }

    /// Cuts each cell into `D!` simplices: the paths along its edges from one corner to the
    /// opposite one. The paths run backwards along an axis where `reversed(axis, cell)`; as that
    /// depends on no other axis, neighbouring cells cut their common face alike.
    fn cut_cells(lattice: &Lattice<D>, reversed: impl Fn(usize, usize) -> bool) -> Result<Self> {
        let shape = lattice.shape();
        let cells = shape.map(|points| points - 1);
        let orders = axis_orders::<D>();
        let mut simplices = Vec::new();
        for index in 0..cells.iter().product() {
            let cell = unflatten(index, cells);
            let start: [usize; D] = std::array::from_fn(|axis| cell[axis] + usize::from(reversed(axis, cell[axis])));
            for order in &orders {
                let mut corner = start;
                let mut path = vec![flatten(corner, shape)];
                for &axis in order {
                    corner[axis] = 2 * cell[axis] + 1 - corner[axis];
                    path.push(flatten(corner, shape));
                }
                simplices.push(path);
            }
        }
        Self::new(lattice.points().collect(), simplices)
    }
}
