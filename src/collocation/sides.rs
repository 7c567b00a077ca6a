//! What f and g say about a convex solution at the domain's flat sides.
//!
//! Along a flat side the Hessian is that of g. The equation then fixes the curvature across the side:
//! at least f over the determinant along it. For g = 0 that is infinite.

use std::f64::consts::PI;

use super::Dirichlet;
use crate::mesh::{Face, Mesh, Side};
use crate::numerics::vector::largest;
use crate::{Matrix, Point};

/// g's second differences take steps of this share of a face's edges, which keeps them on the face.
const STEP: f64 = 0.2;
/// Along how many directions of a face g is tested for convexity.
const DIRECTIONS: usize = 8;
/// Second differences this small, relative to g, may be round-off, or due to a mesh file's few digits.
const NOISE: f64 = 1e-6;

pub struct Bend<const D: usize> {
    pub side: Side<D>,
    /// The most that the curvature across the side exceeds that along it, as a ratio.
    pub steepness: f64,
    /// A point at which g is not convex along the side.
    pub concave_at: Option<Point<D>>,
}

/// Whether there is no convex solution, as far as the sides tell. More cells would only be slower to miss it.
///
/// If g is not convex along a side, that is sure. If it is flat there and the domain is not convex, u is
/// flat along some chord too, where f > 0 forbids it.
pub fn has_no_solution<const D: usize>(mesh: &Mesh<D>, bends: &[Bend<D>]) -> bool {
    let is_flat = |bend: &Bend<D>| bend.steepness > 1.0 / NOISE;
    bends.iter().any(|bend| bend.concave_at.is_some())
        || (!bends.is_empty() && bends.iter().all(is_flat) && !mesh.is_convex())
}

impl<const D: usize> Dirichlet<'_, D> {
    /// Empty for the Poisson equation.
    pub(super) fn bends_at_sides(&self, mesh: &Mesh<D>) -> Vec<Bend<D>> {
        if self.is_poisson {
            return Vec::new();
        }
        // Curvatures are compared on the domain as it would be without stretch or shear.
        let unstretch = mesh.frame().try_inverse().unwrap_or_else(Matrix::identity);
        let centre = |face: &Face| mesh.simplices()[face.simplex].face_centre(face.opposite);
        let noise = NOISE * largest(mesh.boundary_faces().iter().map(|face| (self.boundary)(&centre(face))));
        let bend = |(side, faces): (Side<D>, Vec<Face>)| {
            let mut bend = Bend { side, steepness: 0.0, concave_at: None };
            for face in &faces {
                let corners: Vec<_> = mesh.face_vertices(face).map(|vertex| mesh.vertices()[vertex]).collect();
                // In 2D both steps are the same.
                let steps = [1, D - 1].map(|corner| (corners[corner] - corners[0]) * STEP);
                let point = centre(face);
                let along = self.second_differences(&point, steps);
                let metric = Matrix::<2>::from_fn(|i, j| (unstretch * steps[i]).dot(&(unstretch * steps[j])));
                let minor = |m: &Matrix<2>| if D == 2 { m[(0, 0)] } else { m.determinant() };
                let curvature = (minor(&along).max(0.0) / minor(&metric)).powf(1.0 / (D - 1) as f64);
                let inner = mesh.simplices()[face.simplex].centroid();
                bend.steepness = bend.steepness.max((self.right_side)(&inner) / curvature.powi(D as i32));
                let turned = |turn: usize| (PI * turn as f64 / DIRECTIONS as f64).sin_cos();
                let mut directions =
                    (0..DIRECTIONS).map(turned).map(|(sine, cosine)| steps[0] * cosine + steps[1] * sine);
                if directions.any(|step| self.second_difference(&point, step) < -noise) {
                    bend.concave_at.get_or_insert(point);
                }
            }
            bend
        };
        mesh.flat_sides().into_iter().map(bend).collect()
    }

    fn second_difference(&self, point: &Point<D>, step: Point<D>) -> f64 {
        let g = &self.boundary;
        g(&(point + step)) + g(&(point - step)) - 2.0 * g(point)
    }

    /// The Hessian along a side, with these steps as its axes.
    fn second_differences(&self, point: &Point<D>, [first, second]: [Point<D>; 2]) -> Matrix<2> {
        let along = |step| self.second_difference(point, step);
        let (one, other) = (along(first), along(second));
        let mixed = (one + other - along(first - second)) / 2.0;
        Matrix::<2>::new(one, mixed, mixed, other)
    }
}
