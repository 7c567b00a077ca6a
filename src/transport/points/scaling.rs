//! Sinkhorn's scaling of the rows and the columns of a dense plan.
//!
//! The plan is πᵢⱼ = aᵢ uᵢ Kᵢⱼ vⱼ bⱼ, with Kᵢⱼ = exp((φᵢ + ψⱼ − cᵢⱼ) / ε). Most steps change only the factors u and v.
//! When those near the end of a float's range, they move into the prices.

use super::{Found, Problem, Shipment};
use crate::numerics::parallel::{self, TASK_ENTRIES, for_each_line};
use crate::numerics::vector::dot;
use crate::{Error, Observer, Progress, Result};

const LARGEST_FACTOR: f64 = 1e50;
/// Smaller entries count as 0, since numbers near underflow are very slow.
const LEAST_EXPONENT: f64 = -400.0;
/// As a share of the dearest cost.
const LEAST_EPSILON: f64 = 1e-12;
const SCALINGS_TO_A_REPORT: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub tolerance: f64,
    pub scalings: usize,
}

impl Default for Stop {
    fn default() -> Self {
        Self { tolerance: 1e-9, scalings: 100_000 }
    }
}

pub fn solve(
    problem: &Problem,
    epsilon: f64,
    prices: [Vec<f64>; 2],
    stop: Stop,
    observer: &mut dyn Observer,
) -> Result<Found> {
    if !(epsilon.is_finite() && epsilon > LEAST_EPSILON * problem.dearest) {
        let problem = format!("{epsilon} is not a number over 1e-12 of the dearest cost; for 0, solve exactly");
        return Err(Error::setting("epsilon", problem));
    }
    let factors = problem.masses.map(|masses| vec![1.0; masses.len()]);
    let mut scaling = Scaling { problem, epsilon, prices, factors, kernels: Default::default() };
    scaling.renew_kernels();
    let mut iterations = 0;
    loop {
        let side = iterations % 2;
        let sums = scaling.sums(side);
        let errors = sums.iter().zip(&scaling.factors[side]).map(|(sum, factor)| (sum * factor - 1.0).abs());
        let residual: f64 = errors.zip(problem.masses[side]).map(|(error, mass)| error * mass).sum();
        // The other side is right once it has been scaled.
        let converged = iterations > 0 && residual <= stop.tolerance;
        if converged || iterations >= stop.scalings {
            let shipments = scaling.shipments();
            scaling.absorb_factors();
            return Ok(Found { converged, iterations, shipments, prices: scaling.prices });
        }
        if sums.iter().all(|sum| (1.0 / LARGEST_FACTOR..LARGEST_FACTOR).contains(sum)) {
            scaling.factors[side] = sums.iter().map(|sum| sum.recip()).collect();
        } else {
            scaling.scale_by_prices(side);
        }
        iterations += 1;
        if iterations % SCALINGS_TO_A_REPORT == 0 {
            Progress { iteration: iterations, round: 1, residual, step: 0.0 }.tell(observer)?;
        }
    }
}

struct Scaling<'a> {
    problem: &'a Problem<'a>,
    epsilon: f64,
    prices: [Vec<f64>; 2],
    factors: [Vec<f64>; 2],
    /// K and its transpose, so that either side's sums run along memory.
    kernels: [Vec<f64>; 2],
}

impl Scaling<'_> {
    /// ln K, between a point of one side and a point of the other.
    fn exponent(&self, side: usize, own: usize, other: usize) -> f64 {
        let [source, target] = if side == 0 { [own, other] } else { [other, own] };
        (self.prices[0][source] + self.prices[1][target] - self.problem.row(source)[target]) / self.epsilon
    }

    fn renew_kernels(&mut self) {
        for side in 0..2 {
            let mut kernel = std::mem::take(&mut self.kernels[side]);
            kernel.resize(self.problem.costs.len(), 0.0);
            for_each_line(&mut kernel, self.prices[1 - side].len(), |own, entries| {
                for (other, entry) in entries.iter_mut().enumerate() {
                    let exponent = self.exponent(side, own, other);
                    *entry = if exponent > LEAST_EXPONENT { exponent.exp() } else { 0.0 };
                }
            });
            self.kernels[side] = kernel;
        }
    }

    fn scaled_masses(&self, side: usize) -> Vec<f64> {
        self.factors[side].iter().zip(self.problem.masses[side]).map(|(factor, mass)| factor * mass).collect()
    }

    /// The sums of one side's lines of the plan, without that side's masses and factors.
    fn sums(&self, side: usize) -> Vec<f64> {
        let others = self.scaled_masses(1 - side);
        let line = |own: usize| &self.kernels[side][own * others.len()..][..others.len()];
        parallel::map(self.prices[side].len(), (16 * TASK_ENTRIES).div_ceil(others.len()), |own| {
            dot(line(own), &others)
        })
    }

    fn absorb_factors(&mut self) {
        for (price, factor) in self.prices.iter_mut().flatten().zip(self.factors.iter_mut().flatten()) {
            *price += self.epsilon * std::mem::replace(factor, 1.0).ln();
        }
    }

    /// The same step in logarithms, which is slow and cannot overflow.
    fn scale_by_prices(&mut self, side: usize) {
        self.absorb_factors();
        let masses = self.problem.masses[1 - side];
        self.prices[side] = parallel::map(self.prices[side].len(), TASK_ENTRIES.div_ceil(masses.len()), |own| {
            let exponents = (0..masses.len()).map(|other| self.exponent(side, own, other));
            let greatest = exponents.clone().fold(f64::NEG_INFINITY, f64::max);
            let sum: f64 = exponents.zip(masses).map(|(exponent, mass)| mass * (exponent - greatest).exp()).sum();
            self.prices[side][own] - self.epsilon * (greatest + sum.ln())
        });
        self.renew_kernels();
    }

    fn shipments(&self) -> Vec<Shipment> {
        let [rows, columns] = [0, 1].map(|side| self.scaled_masses(side));
        let shipments = self.kernels[0].iter().enumerate().map(|(index, entry)| {
            let (from, to) = (index / columns.len(), index % columns.len());
            Shipment { from, to, mass: rows[from] * entry * columns[to] }
        });
        shipments.filter(|shipment| shipment.mass > 0.0).collect()
    }
}
