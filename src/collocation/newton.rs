//! Damped Gauss–Newton steps on a collocation system.

use super::least_squares::{Solver, Work};
use super::rows::Rows;
pub use super::rows::{Pinned, Problem};
use crate::numerics::vector::{add_scaled, largest};
use crate::runtime::clock::timed;
use crate::spline::{Spline, SplineSpace};
use crate::{Error, Interrupt, Result};

/// How closely each linear system is solved. The next step corrects what is left.
const LINEAR_TOLERANCE: f64 = 0.1;
const MAX_HALVINGS: i32 = 10;
/// A step this small is far within the reach of the linearisation, so halving it cannot help.
const TINY_STEP: f64 = 1e-9;

/// What one step did.
pub struct Step {
    /// The largest change of a coefficient in the full step, relative to the largest coefficient.
    pub size: f64,
    /// The norm of the weighted residuals after it.
    pub residual: f64,
    /// The share by which it lowered their square. If that is 0, the iterate is unchanged.
    pub gain: f64,
}

impl Step {
    /// `Some(converged)` if there is no point in another step.
    pub fn verdict(&self, tolerance: f64) -> Option<bool> {
        // At a least-squares minimum an inexact step still has some length, but gains nothing.
        const STALLED_AT_MINIMUM: f64 = 1e-3;
        const LEAST_GAIN: f64 = 1e-4;
        let is_small = self.size <= tolerance.max(STALLED_AT_MINIMUM);
        (self.size <= tolerance || self.gain == 0.0 || (is_small && self.gain < LEAST_GAIN)).then_some(is_small)
    }
}

/// An iterate with all that the next step can reuse.
pub struct Newton<const D: usize> {
    pub rows: Rows<D>,
    solver: Solver,
    unknowns: Vec<f64>,
    /// Whether `rows` holds the current problem's linearisation at `unknowns`.
    assembled: bool,
}

impl<const D: usize> Newton<D> {
    /// Allocates nothing large yet.
    pub fn new(
        space: &SplineSpace<D>,
        pinned: Pinned,
        collocation_degree: usize,
        interrupt: Interrupt,
    ) -> Result<Self> {
        interrupt.check()?;
        let rows = Rows::new(space, pinned, collocation_degree);
        Ok(Self {
            solver: Solver::new(&rows.system, interrupt)?,
            unknowns: vec![0.0; rows.system.unknown_count],
            rows,
            assembled: false,
        })
    }

    /// About the most memory that steps take.
    pub fn bytes(&self) -> f64 {
        self.solver.bytes(&self.rows.system)
    }

    pub fn work(&self) -> Work {
        self.solver.work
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

    fn assemble(&mut self, problem: Problem<D>, unknowns: &[f64], keep_rows: bool) -> Result<f64> {
        let (outcome, seconds) = timed(|| self.rows.assemble(problem, unknowns, keep_rows, &self.solver.interrupt));
        self.solver.work.assemblies += 1;
        self.solver.work.assembly_seconds += seconds;
        outcome.map(|()| self.rows.system.energy())
    }

    /// The size of a change, as in [`Step::size`].
    pub fn size_of(&self, change: &[f64]) -> f64 {
        let count = self.rows.space.coefficient_count();
        let change = largest(change[..count].iter().copied());
        change / largest(self.unknowns[..count].iter().copied()).max(change).max(f64::MIN_POSITIVE)
    }

    pub fn step(&mut self, problem: Problem<D>) -> Result<Step> {
        let energy = if self.assembled {
            self.rows.system.energy()
        } else {
            self.assemble(problem, &self.unknowns.clone(), false)?
        };
        self.assembled = false;
        if !energy.is_finite() {
            return Err(Error::Breakdown("the equation or its boundary data are too large to compute with"));
        }
        let direction = self.solver.solve(&self.rows.system, LINEAR_TOLERANCE)?;
        let size = self.size_of(&direction);

        for halvings in 0..=if size < TINY_STEP { 0 } else { MAX_HALVINGS } {
            let mut trial = self.unknowns.clone();
            add_scaled(&mut trial, 0.5_f64.powi(halvings), &direction);
            // Most trials are accepted, so assembling beats a separate pass for the energy.
            let lowered = self.assemble(problem, &trial, false)?;
            if lowered < energy {
                (self.unknowns, self.assembled) = (trial, true);
                return Ok(Step { size, residual: lowered.sqrt(), gain: (energy - lowered) / energy });
            }
        }
        Ok(Step { size, residual: energy.sqrt(), gain: 0.0 })
    }

    /// The norm of the weighted residuals, and the full step, for problems that all have one matrix.
    /// It is assembled and factorised once. Not to be mixed with earlier calls of [`Self::step`].
    pub fn linear_step(&mut self, problem: Problem<D>) -> Result<(f64, Vec<f64>)> {
        let energy = self.assemble(problem, &self.unknowns.clone(), self.solver.work.factorisations > 0)?;
        Ok((energy.sqrt(), self.solver.solve_again(&self.rows.system)?))
    }

    pub fn advance(&mut self, change: &[f64]) {
        add_scaled(&mut self.unknowns, 1.0, change);
        self.assembled = false;
    }

    /// Each simplex's part of the squared residuals.
    pub fn energies(&mut self, problem: Problem<D>) -> Result<Vec<f64>> {
        self.assemble(problem, &self.unknowns.clone(), true)?;
        self.assembled = false;
        Ok(self.rows.system.energies())
    }
}
