//! The cells and points on which a map was solved, for the mesh overlay.

use serde::Serialize;

use super::Warp;
use super::solvers::Solution;
use crate::collocation::inner_points;
use crate::numerics::dimension::AnyDimension::{Plane, Space};
use crate::spline::Spline;
use crate::spline::knots::GAUSS;
use crate::{Lattice, Point};

/// A finer grid would be drawn as a solid block.
const MOST_CELLS: usize = 32;

/// The solver's mesh in the source's box, in 2D.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SolverMesh {
    /// The cells' sides.
    pub edges: Vec<[[f64; 2]; 2]>,
    /// Where the equation is evaluated.
    pub points: Vec<[f64; 2]>,
    /// Of a fine grid only every so many lines are given, and no points.
    pub stride: usize,
}

impl Warp {
    /// The solver's cells and points, for a finished map in 2D.
    pub(crate) fn solver_mesh(&self) -> Option<SolverMesh> {
        match (&self.solution, &self.carried.transport) {
            (Plane(Solution::Collocation(spline)), _) => Some(SolverMesh::of_simplices(spline)),
            (Plane(Solution::Spline(solution)), _) => {
                Some(SolverMesh::of_grid(solution.potential.knots().each_ref().map(|knots| knots.edges()), &GAUSS))
            }
            (Plane(Solution::Sinkhorn(solution)), Plane(transport)) => {
                let corners = solution.corners(transport.density.half_sides(), 1);
                Some(SolverMesh::of_grid([corners.axis(0), corners.axis(1)], &[0.5]))
            }
            _ => None,
        }
    }

    /// The edges of the solver's cells that lie on the box's sides, for a finished map in 3D.
    pub(crate) fn solver_edges(&self) -> Vec<[Point<3>; 2]> {
        match (&self.solution, &self.carried.transport) {
            (Space(Solution::Collocation(spline)), _) => {
                let mesh = spline.space().mesh();
                let of_face = |simplex: usize, opposite: usize| {
                    let corner = |own: usize| mesh.simplices()[simplex].corners()[(opposite + 1 + own % 3) % 4];
                    [0, 1, 2].map(|side| [corner(side), corner(side + 1)])
                };
                mesh.boundary_faces().iter().flat_map(|face| of_face(face.simplex, face.opposite)).collect()
            }
            (Space(Solution::Spline(solution)), _) => {
                hoops(&Lattice::new(solution.potential.knots().each_ref().map(|knots| knots.edges().to_vec())))
            }
            (Space(Solution::Sinkhorn(solution)), Space(transport)) => {
                hoops(&solution.corners(transport.density.half_sides(), 1))
            }
            _ => Vec::new(),
        }
    }
}

/// Where a lattice's planes meet the sides of its box.
fn hoops(corners: &Lattice<3>) -> Vec<[Point<3>; 2]> {
    let (mut edges, low) = (Vec::new(), corners.point(0));
    let stride = (corners.shape().into_iter().fold(2, usize::max) - 1).div_ceil(MOST_CELLS / 2);
    for axis in 0..3 {
        for &along in corners.axis(axis).iter().step_by(stride) {
            let corner = |number: usize| {
                let [across, up] = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]][number % 4];
                Point::from_fn(|own, _| [along, across * low[own], up * low[own]][(own + 3 - axis) % 3])
            };
            edges.extend((0..4).map(|side| [corner(side), corner(side + 1)]));
        }
    }
    edges
}

impl SolverMesh {
    fn of_simplices(spline: &Spline<2>) -> Self {
        let sides = |corners: &[Point<2>]| [0, 1, 2].map(|side| [corners[side].into(), corners[(side + 1) % 3].into()]);
        let edges = spline.space().mesh().simplices().iter().flat_map(|simplex| sides(simplex.corners())).collect();
        Self {
            edges,
            points: inner_points(spline.space(), spline.space().degree().0 + 1).into_iter().map(Into::into).collect(),
            stride: 1,
        }
    }

    /// `shares` places the points along a cell's side.
    fn of_grid([xs, ys]: [&[f64]; 2], shares: &[f64]) -> Self {
        let stride = (xs.len().max(ys.len()) - 1).div_ceil(MOST_CELLS);
        let upright = xs.iter().step_by(stride).map(|&x| [[x, ys[0]], [x, -ys[0]]]);
        let edges = upright.chain(ys.iter().step_by(stride).map(|&y| [[xs[0], y], [-xs[0], y]])).collect();
        let inner = |edges: &[f64]| {
            edges
                .windows(2)
                .filter(|_| stride == 1)
                .flat_map(|ends| shares.iter().map(|share| ends[0] + share * (ends[1] - ends[0])))
                .collect()
        };
        Self { edges, points: Lattice::new([inner(xs), inner(ys)]).points().map(Into::into).collect(), stride }
    }
}
