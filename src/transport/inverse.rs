//! The inverse of a transport map.

use crate::geometry::symmetric::{cofactor, determinant, with_positive_eigenvalues};
use crate::spline::Potential;
use crate::{Lattice, Point};

const MAX_STEPS: usize = 100;
const MAX_HALVINGS: i32 = 30;
const TOLERANCE: f64 = 1e-11;

/// Finds the point that ∇u takes to a given one. That point minimises u(x) − y·x over the box, so
/// the inverse is the gradient of u's Legendre transform.
pub struct InverseMap<'a, const D: usize> {
    potential: &'a dyn Potential<D>,
    half_sides: Point<D>,
    /// Points to start from, with u there.
    starts: Vec<(Point<D>, f64)>,
}

impl<'a, const D: usize> InverseMap<'a, D> {
    /// For a convex potential on the box from `-half_sides` to `half_sides`.
    pub fn new(potential: &'a dyn Potential<D>, half_sides: Point<D>) -> Self {
        let lattice = Lattice::centres(&half_sides, [[16, 6][D - 2]; D]);
        let starts = lattice.points().zip(potential.jets(&lattice).iter().map(|jet| jet.value)).collect();
        Self { potential, half_sides, starts }
    }

    /// The point of the box whose image is `image`. If there is none, it is a point on the box's
    /// boundary whose image is near.
    pub fn preimage(&self, image: &Point<D>) -> Point<D> {
        let height = |&(point, value): &(Point<D>, f64)| value - image.dot(&point);
        let mut point = self.starts.iter().min_by(|a, b| height(a).total_cmp(&height(b))).expect("there are starts").0;
        let mut jet = self.potential.jet(&point);
        for _ in 0..MAX_STEPS {
            // An axis on which the point presses against the box's side stays fixed.
            let (mut miss, mut hessian) = (image - jet.gradient, jet.hessian);
            for axis in (0..D).filter(|&axis| {
                point[axis].abs() >= self.half_sides[axis] && point[axis] * (image - jet.gradient)[axis] > 0.0
            }) {
                miss[axis] = 0.0;
                (0..D)
                    .filter(|&other| other != axis)
                    .for_each(|other| (hessian[(axis, other)], hessian[(other, axis)]) = (0.0, 0.0));
            }
            if miss.norm() <= TOLERANCE {
                break;
            }
            if !crate::geometry::symmetric::is_positive_definite(&hessian) {
                hessian = with_positive_eigenvalues(&hessian, 1e-3);
            }
            let step = cofactor(&hessian) * miss / determinant(&hessian);
            let try_length = |halvings| {
                let trial = (point + step * 0.5_f64.powi(halvings))
                    .zip_map(&self.half_sides, |along, side| along.clamp(-side, side));
                let next = self.potential.jet(&trial);
                // Near the minimum round-off hides the descent, but not the smaller miss.
                let descent = height(&(point, jet.value)) - height(&(trial, next.value));
                let is_closer = (image - next.gradient).norm() < (image - jet.gradient).norm();
                (descent > 1e-14 || (descent > -1e-14 && is_closer)).then_some((trial, next))
            };
            let Some(next) = (0..=MAX_HALVINGS).find_map(try_length) else { break };
            (point, jet) = next;
        }
        point
    }
}
