//! A spline's piece in powers of x, y and z, which is the fast form along the lines of a grid.

use super::bernstein::{Bernstein, MAX_DEGREE};
use super::grid_spline::{ENTRIES, MAX_ENTRIES, entry, order_along};
use super::{Jet, Spline};
use crate::{Matrix, Point};

/// A polynomial in the offset from `origin`.
pub struct Monomials<const D: usize> {
    origin: Point<D>,
    /// One more than the degree. The coefficient of xⁱyʲzᵏ is at i + side·(j + side·k).
    side: usize,
    coefficients: Vec<f64>,
}

/// The value and two derivatives of a polynomial in one variable, by Horner's rule.
#[inline(always)]
fn horner(from_highest: impl Iterator<Item = f64>, at: f64) -> [f64; 3] {
    from_highest.fold([0.0; 3], |[value, slope, curvature], next| {
        [value * at + next, slope * at + value, curvature * at + 2.0 * slope]
    })
}

impl<const D: usize> Monomials<D> {
    /// De Casteljau's algorithm, with polynomials for the barycentric coordinates. `bases` are
    /// those of all degrees from 0 to the spline's.
    pub fn of_piece(spline: &Spline<D>, number: usize, bases: &[Bernstein<D>]) -> Self {
        let (simplex, side) = (&spline.space().mesh().simplices()[number], bases.len());
        let mut polynomials: Vec<Vec<f64>> =
            spline.piece(number).iter().map(|&coefficient| vec![coefficient]).collect();
        // A polynomial of degree n has as many terms as there are Bernstein polynomials, and the
        // first D entries of their multi-indices serve as its powers.
        for degree in 1..side {
            let (inner, outer) = (&bases[side - 1 - degree], &bases[side - degree]);
            let raised = |basis: &Bernstein<D>, mut index: [usize; 4], corner: usize| {
                index[corner] += 1;
                basis.position(&index)
            };
            let places: Vec<Vec<usize>> = bases[degree - 1]
                .indices
                .iter()
                .map(|&powers| (0..=D).map(|axis| raised(&bases[degree], powers, axis)).collect())
                .collect();
            let combine = |&index| {
                let mut sum = vec![0.0; bases[degree].indices.len()];
                for corner in 0..=D {
                    for (places, coefficient) in places.iter().zip(&polynomials[raised(outer, index, corner)]) {
                        (0..D).for_each(|axis| sum[places[axis]] += simplex.gradients[corner][axis] * coefficient);
                        sum[places[D]] += coefficient / (D + 1) as f64;
                    }
                }
                sum
            };
            polynomials = inner.indices.iter().map(combine).collect();
        }
        let mut coefficients = vec![0.0; side.pow(D as u32)];
        for (powers, &coefficient) in bases[side - 1].indices.iter().zip(&polynomials[0]) {
            coefficients[(0..D).rev().fold(0, |place, axis| place * side + powers[axis])] = coefficient;
        }
        Self { origin: simplex.centroid(), side, coefficients }
    }

    /// The polynomial on a plane of constant z. In 2D that is all of it.
    pub fn plane(&self, z: f64) -> Plane<D> {
        let (side, offset) = (self.side, if D == 3 { z - self.origin[D - 1] } else { 0.0 });
        let along_z =
            |place: usize| horner(self.coefficients[place..].iter().step_by(side * side).rev().copied(), offset);
        Plane { origin: self.origin, side, terms: (0..side * side).map(along_z).collect() }
    }
}

pub struct Plane<const D: usize> {
    origin: Point<D>,
    side: usize,
    /// For each xⁱyʲ, its coefficient and that one's derivatives by z.
    terms: Vec<[f64; 3]>,
}

impl<const D: usize> Plane<D> {
    /// The jets along a line of constant y, as a function of x.
    pub fn line(&self, y: f64) -> impl Fn(f64) -> Jet<D> {
        let (side, origin) = (self.side, self.origin);
        // For each power of x, the part of each of the Hessian's entries that is not along x.
        let mut terms = [[0.0; MAX_ENTRIES]; MAX_DEGREE + 1];
        for (power, term) in terms.iter_mut().enumerate().take(side) {
            let along_y = |by_z: usize| {
                horner((0..side - power).rev().map(|row| self.terms[row * side + power][by_z]), y - origin[1])
            };
            let by_z = [0, 1, 2].map(along_y);
            *term = ENTRIES.map(|pair| by_z[order_along(2, pair)][order_along(1, pair)]);
        }
        move |x| {
            let mut sums = [[0.0; MAX_ENTRIES]; 3];
            for term in terms[..side].iter().rev() {
                for index in 0..entry(0, D) {
                    sums[2][index] = sums[2][index] * (x - origin[0]) + 2.0 * sums[1][index];
                    sums[1][index] = sums[1][index] * (x - origin[0]) + sums[0][index];
                    sums[0][index] = sums[0][index] * (x - origin[0]) + term[index];
                }
            }
            let gradient = Point::from_fn(|axis, _| sums[usize::from(axis == 0)][entry(0, axis)]);
            Jet {
                value: sums[0][0],
                gradient,
                hessian: Matrix::from_fn(|a, b| sums[order_along(0, (a, b))][entry(a, b)]),
            }
        }
    }
}
