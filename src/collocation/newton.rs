//! Damped Gauss–Newton steps on a collocation system.

use super::least_squares::Solver;
use super::rows::Rows;
pub use super::rows::{Pinned, Problem};
use crate::spline::{Spline, SplineSpace};
use crate::vector::add_scaled;
use crate::{Error, Result};

/// How closely each linear system is solved. The next step corrects what is left.
const LINEAR_TOLERANCE: f64 = 0.1;
const MAX_HALVINGS: i32 = 10;

/// What one step did.
pub struct Step {
    /// The largest change of a coefficient in the full step, relative to the coefficients' range.
    pub size: f64,
    /// The norm of the weighted residuals after it.
    pub residual: f64,
    /// False if no fraction of the step lowered the residual. The iterate is then unchanged.
    pub taken: bool,
}

impl Step {
    /// `Some(converged)` if there is no point in another step.
    pub fn verdict(&self, tolerance: f64) -> Option<bool> {
        // At a least-squares minimum an inexact step still has some length, but gains nothing.
        const STALLED_AT_MINIMUM: f64 = 1e-3;
        (self.size <= tolerance || !self.taken).then_some(self.size <= tolerance.max(STALLED_AT_MINIMUM))
    }
}

/// An iterate with all that the next step can reuse.
pub struct Newton<const D: usize> {
    rows: Rows<D>,
    solver: Solver,
    unknowns: Vec<f64>,
    /// Whether `rows` holds the current problem's linearisation at `unknowns`.
    assembled: bool,
}

impl<const D: usize> Newton<D> {
    pub fn new(space: &SplineSpace<D>, pinned: Pinned) -> Self {
        let rows = Rows::new(space, pinned);
        Self {
            solver: Solver::new(&rows.system),
            unknowns: vec![0.0; rows.system.unknown_count],
            rows,
            assembled: false,
        }
    }

    pub fn start_from(&mut self, spline: &Spline<D>, constant: f64) {
        self.unknowns = spline.coefficients();
        self.unknowns.push(constant);
        self.assembled = false;
    }

    /// Must be called before stepping on another problem from the same iterate.
    pub fn change_problem(&mut self) {
        self.assembled = false;
    }

    pub fn spline(&self) -> Spline<D> {
        Spline::new(&self.rows.space, &self.unknowns)
    }

    pub fn step(&mut self, problem: Problem<D>) -> Result<Step> {
        if !self.assembled {
            self.rows.assemble(problem, &self.unknowns);
        }
        self.assembled = false;
        let energy = self.rows.system.energy();
        if !energy.is_finite() {
            return Err(Error::Breakdown("the equation or its boundary data are not finite"));
        }
        let direction = self.solver.solve(&self.rows.system, LINEAR_TOLERANCE)?;
        let count = self.rows.space.coefficient_count();
        let size = largest(&direction[..count]) / largest(&self.unknowns[..count]).max(f64::MIN_POSITIVE);

        for halvings in 0..=MAX_HALVINGS {
            let mut trial = self.unknowns.clone();
            add_scaled(&mut trial, 0.5_f64.powi(halvings), &direction);
            // Most trials are accepted, so assembling beats a separate pass for the energy.
            self.rows.assemble(problem, &trial);
            let lowered = self.rows.system.energy();
            if lowered < energy {
                (self.unknowns, self.assembled) = (trial, true);
                return Ok(Step { size, residual: lowered.sqrt(), taken: true });
            }
        }
        Ok(Step { size, residual: energy.sqrt(), taken: false })
    }
}

fn largest(entries: &[f64]) -> f64 {
    entries.iter().fold(0.0, |largest, entry| entry.abs().max(largest))
}
