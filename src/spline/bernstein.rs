//! Bernstein polynomials on a simplex: B_α(λ) = n!/α! · λ^α for multi-indices with |α| = n.

use super::Jet;
use crate::mesh::{Barycentric, MAX_CORNERS, Simplex};

pub type MultiIndex = [usize; MAX_CORNERS];

/// Well past the degree at which round-off outweighs what a higher one gains.
pub const MAX_DEGREE: usize = 20;

/// The pairs of corners i ≤ j, ordered so that a triangle's are the first six.
const PAIRS: [(usize, usize); 10] = [(0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2), (0, 3), (1, 3), (2, 3), (3, 3)];

/// All ways to share `degree` among the first `corners` entries, in ascending order.
pub fn multi_indices(corners: usize, degree: usize) -> Vec<MultiIndex> {
    let mut indices = vec![[0; MAX_CORNERS]];
    for corner in 0..corners {
        indices = indices
            .into_iter()
            .flat_map(|index| {
                let left = degree - index.iter().sum::<usize>();
                let least = if corner + 1 == corners { left } else { 0 };
                (least..=left).map(move |share| {
                    let mut extended = index;
                    extended[corner] = share;
                    extended
                })
            })
            .collect();
    }
    indices
}

/// Extends a face's multi-index or coordinates to its simplex, with `entry` for the corner opposite.
pub fn with_opposite<T: Copy>(mut on_face: [T; MAX_CORNERS], opposite: usize, entry: T) -> [T; MAX_CORNERS] {
    on_face[opposite..].rotate_right(1);
    on_face[opposite] = entry;
    on_face
}

/// The Bernstein polynomials of one degree.
#[derive(Clone, Debug)]
pub struct Bernstein<const D: usize> {
    degree: usize,
    pub indices: Vec<MultiIndex>,
    multinomials: Vec<f64>,
}

impl<const D: usize> Bernstein<D> {
    pub fn new(degree: usize) -> Self {
        let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
        let indices = multi_indices(D + 1, degree);
        let multinomials =
            indices.iter().map(|index| factorial(degree) / index.map(factorial).iter().product::<f64>()).collect();
        Self { degree, indices, multinomials }
    }

    pub fn position(&self, index: &MultiIndex) -> usize {
        self.indices.binary_search(index).expect("the multi-index has this degree")
    }

    pub fn values(&self, at: &Barycentric) -> impl Iterator<Item = f64> + use<'_, D> {
        let mut powers = [[1.0; MAX_CORNERS]; MAX_DEGREE + 1];
        for power in 1..=self.degree {
            powers[power] = std::array::from_fn(|corner| powers[power - 1][corner] * at[corner]);
        }
        (self.indices.iter().zip(&self.multinomials)).map(move |(index, multinomial)| {
            (0..=D).fold(*multinomial, |product, corner| product * powers[index[corner]][corner])
        })
    }
}

/// The basis of one polynomial piece, with what it takes to differentiate it twice.
///
/// All but the last two steps of de Casteljau's algorithm leave a quadratic's coefficients,
/// q_ij = Σ_β c_(β+e_i+e_j) B_β(λ) over |β| = n − 2. The value is λᵀqλ, the first derivatives in λ
/// are n·qλ, and the second ones are n(n − 1)·q. So the B_β are all that a point needs.
#[derive(Clone, Debug)]
pub struct Basis<const D: usize> {
    pub polynomials: Bernstein<D>,
    /// The B_β.
    pub reduced: Bernstein<D>,
    /// For each β and each of `PAIRS`, the position of β + e_i + e_j.
    raised: Vec<[usize; PAIRS.len()]>,
}

impl<const D: usize> Basis<D> {
    const PAIR_COUNT: usize = (D + 1) * (D + 2) / 2;

    pub fn new(degree: usize) -> Self {
        let (polynomials, reduced) = (Bernstein::new(degree), Bernstein::new(degree - 2));
        let raise = |mut index: MultiIndex, (i, j): (usize, usize)| {
            index[i] += 1;
            index[j] += 1;
            if j <= D { polynomials.position(&index) } else { 0 }
        };
        let raised = reduced.indices.iter().map(|&index| PAIRS.map(|pair| raise(index, pair))).collect();
        Self { polynomials, reduced, raised }
    }

    pub fn degree(&self) -> usize {
        self.polynomials.degree
    }

    pub fn len(&self) -> usize {
        self.polynomials.indices.len()
    }

    /// The jet of the polynomial with these coefficients. `reduced` are the B_β at the point.
    pub fn jet(
        &self,
        simplex: &Simplex<D>,
        coefficients: &[f64],
        at: &Barycentric,
        reduced: impl Iterator<Item = f64>,
    ) -> Jet<D> {
        let mut sums = [0.0; PAIRS.len()];
        for (raised, weight) in self.raised.iter().zip(reduced) {
            for pair in 0..Self::PAIR_COUNT {
                sums[pair] += weight * coefficients[raised[pair]];
            }
        }
        let mut quadratic = [[0.0; MAX_CORNERS]; MAX_CORNERS];
        for (&(i, j), sum) in PAIRS.iter().zip(sums) {
            (quadratic[i][j], quadratic[j][i]) = (sum, sum);
        }

        let degree = self.degree() as f64;
        let mut jet = Jet::zero();
        for i in 0..=D {
            let linear: f64 = (0..=D).map(|j| quadratic[i][j] * at[j]).sum();
            let slope: crate::Point<D> = (0..=D).map(|j| simplex.gradients[j] * quadratic[i][j]).sum();
            jet.value += at[i] * linear;
            jet.gradient += simplex.gradients[i] * (degree * linear);
            jet.hessian += simplex.gradients[i] * (slope * (degree * (degree - 1.0))).transpose();
        }
        jet
    }

    /// The transpose of [`Self::jet`]: adds to `row`, for each basis polynomial φ, the number
    /// `weights.value`·φ + `weights.gradient`·∇φ + `weights.hessian` : D²φ.
    pub fn add_row(&self, simplex: &Simplex<D>, weights: &Jet<D>, at: &Barycentric, reduced: &[f64], row: &mut [f64]) {
        let degree = self.degree() as f64;
        let first = simplex.gradients.map(|gradient| degree * weights.gradient.dot(&gradient));
        let second = simplex.gradients.map(|gradient| weights.hessian * gradient * (degree * (degree - 1.0)));
        let mut shares = [0.0; PAIRS.len()];
        for (share, &(i, j)) in shares.iter_mut().zip(&PAIRS[..Self::PAIR_COUNT]) {
            let one_way = weights.value * at[i] * at[j]
                + (first[i] * at[j] + first[j] * at[i]) / 2.0
                + second[i].dot(&simplex.gradients[j]);
            *share = if i == j { one_way } else { 2.0 * one_way };
        }
        for (raised, weight) in self.raised.iter().zip(reduced) {
            for pair in 0..Self::PAIR_COUNT {
                row[raised[pair]] += weight * shares[pair];
            }
        }
    }
}

#[cfg(test)]
mod tests;
