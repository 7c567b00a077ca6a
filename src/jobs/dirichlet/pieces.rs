//! A solution in 3D on small flat tetrahedra, from which the page's lab makes its surfaces.

use super::Answer;
use super::answer::Solved;
use crate::mesh::MAX_CORNERS;
use crate::mesh::subdivision::subdivision;
use crate::numerics::dimension::AnyDimension;
use crate::numerics::parallel;
use crate::spline::{Jet, Potential};

/// About so many small tetrahedra are made, unless each edge would need more than `MOST_PARTS`.
const CELLS: f64 = 80_000.0;
const MOST_PARTS: usize = 16;

/// Every tetrahedron of the mesh is cut in the same way, and has nodes of its own.
pub struct Pieces {
    /// The barycentric coordinates of one tetrahedron's nodes.
    pub nodes: Vec<[f64; MAX_CORNERS]>,
    /// Its small tetrahedra, as numbers of those nodes.
    pub cells: Vec<Vec<usize>>,
    /// The same on every other node, for a draft.
    pub coarse_cells: Vec<Vec<usize>>,
    /// The faces on the boundary, each as a tetrahedron and the corner opposite.
    pub boundary: Vec<[usize; 2]>,
    /// x, y and z at each node of each tetrahedron.
    pub points: Vec<f32>,
    /// u and its gradient there.
    pub values: Vec<f32>,
    /// The same for u less the exact solution. It is empty if that was not given.
    pub errors: Vec<f32>,
    /// The same by the estimate, if there is one.
    pub estimates: Vec<f32>,
}

impl Answer {
    /// `None` in 2D.
    pub(crate) fn pieces(&self) -> Option<Pieces> {
        let AnyDimension::Space(solved) = &self.solved else { return None };
        Some(solved.pieces())
    }
}

impl Solved<3> {
    fn pieces(&self) -> Pieces {
        let spline = self.spline();
        let mesh = spline.space().mesh();
        let parts = (2 * ((CELLS / mesh.simplex_count() as f64).cbrt() / 2.0).round() as usize).clamp(1, MOST_PARTS);
        let mut indices = Vec::new();
        let mut number = |index: [usize; MAX_CORNERS]| {
            indices.iter().position(|&own| own == index).unwrap_or_else(|| {
                indices.push(index);
                indices.len() - 1
            })
        };
        let [cells, coarse_cells] = [1, parts.min(2)].map(|step| {
            let numbered = |cell: Vec<[usize; MAX_CORNERS]>| {
                cell.into_iter().map(|index| number(index.map(|share| share * step))).collect()
            };
            subdivision::<3>(parts / step).into_iter().map(numbered).collect()
        });
        let nodes: Vec<_> = indices.iter().map(|index| index.map(|share| share as f64 / parts as f64)).collect();

        let samples = parallel::map(mesh.simplex_count() * nodes.len(), 256, |node| {
            let (simplex, at) = (node / nodes.len(), &nodes[node % nodes.len()]);
            let in_a_row = |jet: Jet<3>| jet.gradient.insert_row(0, jet.value);
            let (point, own) = (mesh.simplices()[simplex].point(at), in_a_row(spline.jet_of_piece(simplex, at)));
            let error = self.exact.as_ref().map(|exact| own - in_a_row(exact.jet(&point)));
            (point, own, [error, self.estimated().map(|field| in_a_row(field.jet_of_piece(simplex, at)))])
        });
        // A formula may have no gradient at a corner.
        let plain = |&number: &f64| if number.is_finite() { number as f32 } else { 0.0 };
        let [errors, estimates] =
            [0, 1].map(|kind| samples.iter().flat_map(|sample| &sample.2[kind]).flatten().map(plain).collect());
        Pieces {
            boundary: mesh.boundary_faces().iter().map(|face| [face.simplex, face.opposite]).collect(),
            points: samples.iter().flat_map(|sample| &sample.0).map(plain).collect(),
            values: samples.iter().flat_map(|sample| &sample.1).map(plain).collect(),
            errors,
            estimates,
            nodes,
            cells,
            coarse_cells,
        }
    }
}
