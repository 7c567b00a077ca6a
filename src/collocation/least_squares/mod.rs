//! Sparse least squares, min ‖Ax − b‖, for an A made of one dense block per simplex and of short
//! rows that tie neighbouring blocks together.

mod cholesky;
mod dense;
mod dissection;
mod system;
mod work;

pub use cholesky::gram;
pub use system::{Block, System, Tie};
pub use work::Work;

use self::cholesky::{Factor, Part};
use self::dissection::Dissection;
use crate::numerics::vector::{add_scaled, dot};
use crate::runtime::clock::timed;
use crate::{Interrupt, Result};

/// What one conjugate-gradient step costs per stored number, in the flops of a factorisation.
/// The step waits on memory, and the factorisation does not.
const STEP_FLOPS_PER_ENTRY: f64 = 20.0;

/// Solves a run of systems with one pattern by conjugate gradients on the normal equations,
/// preconditioned by the Cholesky factor of an earlier system for as long as that pays.
pub struct Solver {
    dissection: Dissection,
    factor: Option<Factor>,
    /// How many steps take as long as a factorisation.
    break_even: usize,
    /// How many more steps the factor has cost than fresh ones would have.
    steps_lost: usize,
    pub work: Work,
    pub interrupt: Interrupt,
}

impl Solver {
    pub fn new(system: &System, interrupt: Interrupt) -> Result<Self> {
        let dissection = Dissection::new(system, &interrupt)?;
        let step = STEP_FLOPS_PER_ENTRY * (dissection.root.factor_entries() + system.entries() as f64);
        let break_even = (dissection.root.flops() / step) as usize;
        let work = Work { flops_per_factorisation: dissection.root.flops(), ..Work::default() };
        Ok(Self { dissection, factor: None, break_even, steps_lost: 0, work, interrupt })
    }

    /// The least-squares solution, to within `tolerance` of its own size in the norm ‖A·‖.
    pub fn solve(&mut self, system: &System, tolerance: f64) -> Result<Vec<f64>> {
        let gradient = system.transposed_right_side();
        if let Some(stale) = &self.factor
            && let Some((solution, steps)) = self.iterate(system, stale, &gradient, tolerance)?
        {
            self.steps_lost += steps - 1;
            if self.steps_lost > self.break_even && steps > 2 {
                self.factor = None;
            }
            return Ok(solution);
        }
        // Dropping the old factor first keeps one of them in memory instead of two.
        (self.factor, self.steps_lost) = (None, 0);
        let (factor, seconds) = timed(|| Factor::new(&self.dissection, system, gram, &self.interrupt));
        self.work.factorisations += 1;
        self.work.factorisation_seconds += seconds;
        Ok(self.factor.insert(factor?).solve(&self.dissection, &gradient))
    }

    /// For a system whose matrix is that of the last factorisation, if there was one.
    pub fn solve_again(&mut self, system: &System) -> Result<Vec<f64>> {
        match &self.factor {
            Some(factor) => Ok(factor.solve(&self.dissection, &system.transposed_right_side())),
            None => self.solve(system, 0.0),
        }
    }

    /// About the most memory that solving takes.
    pub fn bytes(&self, system: &System) -> f64 {
        8.0 * (system.entries() as f64
            + self.dissection.root.factor_entries()
            + self.dissection.root.passing_entries() as f64)
    }

    /// Gives up as soon as the rate so far would not reach the tolerance within the budget.
    fn iterate(
        &self,
        system: &System,
        factor: &Factor,
        gradient: &[f64],
        tolerance: f64,
    ) -> Result<Option<(Vec<f64>, usize)>> {
        const STEPS_TO_JUDGE_BY: usize = 3;
        if self.break_even < STEPS_TO_JUDGE_BY {
            return Ok(None);
        }
        let mut solution = vec![0.0; gradient.len()];
        let mut residual = gradient.to_vec();
        let mut direction = factor.solve(&self.dissection, &residual);
        let initial = dot(&residual, &direction);
        let mut current = initial;
        for step in 1..=self.break_even {
            self.interrupt.check()?;
            let image = system.normal_product(&direction);
            let length = current / dot(&direction, &image);
            add_scaled(&mut solution, length, &direction);
            add_scaled(&mut residual, -length, &image);

            let mut preconditioned = factor.solve(&self.dissection, &residual);
            let next = dot(&residual, &preconditioned);
            let reduction = (next / initial).sqrt();
            if reduction <= tolerance {
                return Ok(Some((solution, step)));
            }
            let on_course = reduction <= tolerance.powf(step as f64 / self.break_even as f64);
            if step >= STEPS_TO_JUDGE_BY && !on_course {
                break;
            }
            add_scaled(&mut preconditioned, next / current, &direction);
            (direction, current) = (preconditioned, next);
        }
        Ok(None)
    }
}

/// Solves Kx = b, where K is positive definite and the sum of square blocks, and b the sum of their right sides.
pub fn solve_definite(system: &System, interrupt: &Interrupt) -> Result<Vec<f64>> {
    let dissection = Dissection::new(system, interrupt)?;
    let mut right_side = vec![0.0; system.unknown_count];
    for block in &system.blocks {
        block.unknowns.iter().zip(&block.right_side).for_each(|(&unknown, entry)| right_side[unknown] += entry);
    }
    let as_it_is: Part = |entries, _, square, _| {
        square.copy_from_slice(entries);
        Ok(())
    };
    let factor = Factor::new(&dissection, system, as_it_is, interrupt)?;
    Ok(factor.solve(&dissection, &right_side))
}

#[cfg(test)]
mod tests;
