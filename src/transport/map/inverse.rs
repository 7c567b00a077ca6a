//! The inverse of a map.

use super::{Gradient, Map, Sample};
use crate::numerics::geometry::symmetric::{cofactor, determinant, is_positive_definite, with_positive_eigenvalues};
use crate::spline::{Jet, Potential};
use crate::{Lattice, Point};

const MAX_STEPS: usize = 100;
const MAX_HALVINGS: i32 = 30;
const TOLERANCE: f64 = 1e-11;

/// Finds the point that ∇u takes to a given one. That point minimises u(x) − y·x over the box, so
/// the inverse is the gradient of u's Legendre transform.
pub struct InverseMap<'a, const D: usize> {
    map: Gradient<&'a dyn Potential<D>>,
    inverse: Inverse<D>,
}

impl<'a, const D: usize> InverseMap<'a, D> {
    /// For a convex potential on the box from `-half_sides` to `half_sides`.
    pub fn new(potential: &'a dyn Potential<D>, half_sides: Point<D>) -> Self {
        let map = Gradient(potential);
        Self { inverse: Inverse::new(&map, half_sides), map }
    }

    /// The point of the box whose image is `image`. If there is none, it is a point on the box's
    /// boundary whose image is near.
    pub fn preimage(&self, image: &Point<D>) -> Point<D> {
        self.inverse.preimage(&self.map, image)
    }
}

/// What inverting one map needs besides the map.
pub struct Inverse<const D: usize> {
    half_sides: Point<D>,
    /// Points to start from, with the map there.
    starts: Vec<(Point<D>, Sample<D>)>,
}

/// What the preimage of y minimises: u(x) − y·x, or without a potential ½|T(x) − y|². The Hessian
/// of that is Gauss and Newton's.
fn objective<const D: usize>(x: &Point<D>, at: &Sample<D>, y: &Point<D>) -> Jet<D> {
    let (value, miss) = (height(x, at, y), at.image - y);
    match at.potential() {
        Some(_) => Jet { value, gradient: miss, hessian: at.derivative },
        None => Jet { value, gradient: at.derivative.tr_mul(&miss), hessian: at.derivative.tr_mul(&at.derivative) },
    }
}

fn height<const D: usize>(x: &Point<D>, at: &Sample<D>, y: &Point<D>) -> f64 {
    at.potential().map_or_else(|| (at.image - y).norm_squared() / 2.0, |u| u - y.dot(x))
}

impl<const D: usize> Inverse<D> {
    pub fn new(map: &dyn Map<D>, half_sides: Point<D>) -> Self {
        let lattice = Lattice::centres(&half_sides, [[16, 6][D - 2]; D]);
        Self { half_sides, starts: lattice.points().zip(map.on(&lattice)).collect() }
    }

    /// As [`InverseMap::preimage`], by Newton's method within the box.
    pub fn preimage(&self, map: &dyn Map<D>, image: &Point<D>) -> Point<D> {
        let heights = self.starts.iter().map(|(point, at)| (height(point, at, image), *point));
        let mut point = heights.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are starts").1;
        // On a side where the map is singular, as Knothe's is, |T(x) − y| shows no way back in. So
        // without a potential a step goes only most of the way there.
        let kept_gap = if self.starts[0].1.potential().is_some() { 0.0 } else { 0.25 };
        let within_reach =
            |to: f64, from: f64, side: f64| to.clamp(-side + kept_gap * (side + from), side - kept_gap * (side - from));
        let mut jet = objective(&point, &map.at(&point), image);
        for _ in 0..MAX_STEPS {
            let Some(step) = self.step(&point, jet) else { break };
            let try_length = |halvings| {
                let trial = (point + step * 0.5_f64.powi(halvings)).zip_zip_map(&point, &self.half_sides, within_reach);
                let next = objective(&trial, &map.at(&trial), image);
                // Near the minimum round-off hides the descent, but not the smaller slope.
                let (descent, is_flatter) = (jet.value - next.value, next.gradient.norm() < jet.gradient.norm());
                (descent > 1e-14 || (descent > -1e-14 && is_flatter)).then_some((trial, next))
            };
            let Some(next) = (0..=MAX_HALVINGS).find_map(try_length) else { break };
            (point, jet) = next;
        }
        point
    }

    /// `None` at the minimum.
    fn step(&self, point: &Point<D>, Jet { mut gradient, mut hessian, .. }: Jet<D>) -> Option<Point<D>> {
        for axis in 0..D {
            // An axis on which the point presses against the box's side stays fixed.
            if point[axis].abs() >= self.half_sides[axis] && point[axis] * gradient[axis] < 0.0 {
                gradient[axis] = 0.0;
                (0..D)
                    .filter(|&other| other != axis)
                    .for_each(|other| (hessian[(axis, other)], hessian[(other, axis)]) = (0.0, 0.0));
            }
        }
        if gradient.norm() <= TOLERANCE {
            return None;
        }
        if !is_positive_definite(&hessian) {
            hessian = with_positive_eigenvalues(&hessian, 1e-3);
        }
        Some(cofactor(&hessian) * -gradient / determinant(&hessian))
    }
}
