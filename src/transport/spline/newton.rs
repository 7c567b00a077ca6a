//! Damped Newton steps on one level.

use std::ops::Range;

use super::equation::{Equation, Residual};
use super::linear::{ConjugateGradients, Level, assemble};
use super::tuning::TUNING;
use crate::Result;
use crate::numerics::vector::dot;
use crate::spline::GridSpline;
use crate::transport::Target;

/// An iterate on the last of some levels, with the space that its steps need.
pub struct Newton<const D: usize> {
    potential: Vec<f64>,
    trial: Vec<f64>,
    residual: Residual<D>,
    linear: ConjugateGradients,
    /// The even target for which the potential was last evaluated. A new source changes nothing
    /// about what the map covers of it.
    covered: Option<Target<D>>,
    /// Since the last step was told, in passes over the grid.
    passes: usize,
    /// Whether the coarser levels still have the matrices with which they found the start.
    follows_coarser: bool,
}

/// What a step did.
pub struct Step {
    pub residual: f64,
    /// Its root mean square.
    pub size: f64,
    /// The nodes that it worked on, each as often as it did.
    pub work: f64,
}

impl<const D: usize> Newton<D> {
    pub fn new(level: &Level<D>, start: &GridSpline<D>) -> Self {
        let grid = &level.grid;
        Self {
            potential: grid.vector(start),
            trial: grid.zeros(),
            residual: Residual::new(grid),
            linear: ConjugateGradients::new(grid),
            covered: None,
            passes: 0,
            follows_coarser: false,
        }
    }

    /// If the start has just been solved for on the next coarser level, and the problem is gentle.
    pub fn after_coarser(self, follows_coarser: bool) -> Self {
        Self { follows_coarser, ..self }
    }

    pub fn potential(&self) -> &[f64] {
        &self.potential
    }

    /// Steps as long as the residual lies in `working_range` and falls, and returns it.
    pub fn run(
        &mut self,
        levels: &mut [Level<D>],
        equation: &Equation<D>,
        working_range: Range<f64>,
        tell: &mut dyn FnMut(Step) -> Result<()>,
    ) -> Result<f64> {
        let last = levels.len() - 1;
        // Inside a scope the many short parallel loops start from a thread of the pool, which is faster.
        let mut misplaced = rayon::scope(|_| match self.covered.take() {
            Some(target) if target == *equation.target => self.residual.compare(&levels[last].grid, equation),
            _ => self.evaluate(&mut levels[last], equation),
        });
        for taken in 0..TUNING.newton.most_steps {
            let least = if taken == 0 { TUNING.newton.negligible } else { working_range.start };
            if !(least..working_range.end).contains(&misplaced) {
                break;
            }
            let is_fresh = levels[last].drift + misplaced > TUNING.newton.most_drift;
            let keeps_coarser = std::mem::take(&mut self.follows_coarser)
                && misplaced < TUNING.newton.close_start
                && levels[last - 1].is_assembled;
            let step = rayon::scope(|_| {
                if is_fresh {
                    assemble(levels, keeps_coarser);
                    self.passes += TUNING.newton.passes_to_assemble;
                    levels[last].drift = 0.0;
                }
                let iterations = if keeps_coarser && D == 2 {
                    self.linear.cycle_once(levels, &mut self.residual.values);
                    1
                } else {
                    let goal = TUNING.linear.goal(misplaced, working_range.start) * self.residual.total();
                    self.linear.solve(levels, &mut self.residual.values, goal)
                };
                self.passes += iterations * TUNING.newton.passes_to_iterate[D - 2];
                self.advance(&mut levels[last], equation, misplaced)
            });
            let has_gained = step
                .is_some_and(|(lowered, _)| lowered < (misplaced / TUNING.newton.least_gain).max(working_range.start));
            levels[last].drift += if has_gained { misplaced } else { f64::INFINITY };
            match step {
                Some((lowered, size)) => {
                    misplaced = lowered;
                    let work = (std::mem::take(&mut self.passes) * self.potential.len()) as f64;
                    tell(Step { residual: misplaced, size, work })?;
                }
                None if is_fresh && !keeps_coarser => return Ok(misplaced),
                None => misplaced = self.evaluate(&mut levels[last], equation),
            }
        }
        self.covered = equation.target_density.is_none().then(|| equation.target.clone());
        Ok(misplaced)
    }

    fn evaluate(&mut self, level: &mut Level<D>, equation: &Equation<D>) -> f64 {
        self.residual.evaluate(&level.grid, equation, &self.potential, &mut level.field)
    }

    /// Along the linear solution. The new residual and the step's root mean square, unless no fraction of the step gains.
    fn advance(&mut self, level: &mut Level<D>, equation: &Equation<D>, misplaced: f64) -> Option<(f64, f64)> {
        let Level { grid, field, .. } = level;
        for length in (0..=TUNING.newton.most_halvings).map(|halvings| 0.5_f64.powi(halvings)) {
            let squares = grid.sum_lines(&mut self.trial, |line, trial| {
                let step = grid.of(&self.linear.solution, line);
                let old = grid.of(&self.potential, line).iter().zip(step);
                trial.iter_mut().zip(old).for_each(|(new, (old, &step))| *new = old + length * f64::from(step));
                f64::from(dot(step, step))
            });
            let lowered = self.residual.evaluate(grid, equation, &self.trial, field);
            self.passes += TUNING.newton.passes_to_evaluate;
            if lowered < (1.0 - TUNING.newton.sufficient_decrease * length) * misplaced {
                std::mem::swap(&mut self.potential, &mut self.trial);
                return Some((lowered, length * (squares / self.trial.len() as f64).sqrt()));
            }
        }
        None
    }
}
