//! The iteration on one pair of grids.

use super::SinkhornSolution;
use super::grid::Level;
use super::leap::leap;
use super::potential::SinkhornPotential;
use super::search::{Clusters, Outcome, Search};
use super::transform::Kernel;
use super::tuning::TUNING;
use crate::numerics::elementary::ln;
use crate::{Error, Observer, Progress, Result};

/// Works on one level after another, in the same memory.
#[derive(Default)]
pub struct Iteration {
    onto_target: Kernel,
    onto_source: Kernel,
    search: Search,
    /// U = u/ε and the hard maximum that stands in for V, when the kernels were built.
    potential: Vec<f64>,
    tops: Vec<f64>,
    /// exp of minus what U and V have gained since.
    source_scalings: Vec<f32>,
    target_scalings: Vec<f32>,
    sums: Vec<f32>,
    /// Over all levels.
    count: usize,
}

impl Iteration {
    /// Takes U from an earlier potential, and returns the residual.
    pub fn start<const D: usize>(&mut self, level: &Level<D>, from: Option<&SinkhornPotential<D>>) -> f64 {
        let cells = level.source.support.len();
        self.potential = from.map_or_else(
            || vec![0.0; cells],
            |from| {
                let (values, _) = from.scaled_values(&level.source.support, &mut self.onto_source);
                values.into_iter().map(|value| value * (from.epsilon() / level.epsilon)).collect()
            },
        );
        self.restart(level)
    }

    fn restart<const D: usize>(&mut self, level: &Level<D>) -> f64 {
        self.search.start(&level.source.masses);
        self.target_scalings.resize(level.target.support.len(), 0.0);
        self.sums.resize(self.search.padded(), 1.0);
        self.build(level);
        self.evaluate().residual
    }

    /// Searches, and leaps whenever the search is slow. Returns whether the map has settled to `tolerance` cells,
    /// or as far as tears through whole rows of cells let it.
    pub fn run<const D: usize>(
        &mut self,
        level: &Level<D>,
        tolerance: f64,
        observer: &mut dyn Observer,
    ) -> Result<bool> {
        if self.search(level, tolerance, TUNING.first_steps, observer)? {
            return Ok(true);
        }
        for _ in 0..TUNING.leaps {
            let before = self.value(level);
            self.leap(level, 0.0, observer)?;
            if self.search_after_leap(level, tolerance, observer)? || before - self.value(level) < TUNING.least_gain {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The search is blind to a slight surplus that has far to go. This leaps until that gains less than a movement
    /// of `tolerance` cells would, and returns how much of the value may be left to gain.
    pub fn confirm<const D: usize>(
        &mut self,
        level: &Level<D>,
        tolerance: f64,
        observer: &mut dyn Observer,
    ) -> Result<f64> {
        let least_gain = 2.0 * tolerance * tolerance;
        let first = self.value(level);
        for _ in 0..TUNING.leaps {
            let before = self.value(level);
            if !self.leap(level, least_gain, observer)? {
                return Ok(least_gain);
            }
            self.search_after_leap(level, tolerance, observer)?;
            if before - self.value(level) < least_gain {
                return Ok(least_gain);
            }
        }
        Ok(first - self.value(level))
    }

    /// Returns whether any step gained so much.
    fn leap<const D: usize>(&mut self, level: &Level<D>, least_gain: f64, observer: &dyn Observer) -> Result<bool> {
        self.search.settle(&mut self.potential);
        let kernels = [&mut self.onto_source, &mut self.onto_target];
        let has_gained = leap(level, &mut self.potential, kernels, least_gain, &observer.interrupt())?;
        self.restart(level);
        Ok(has_gained)
    }

    /// On a staircase the search can end higher than it started, and is then taken back.
    fn search_after_leap<const D: usize>(
        &mut self,
        level: &Level<D>,
        tolerance: f64,
        observer: &mut dyn Observer,
    ) -> Result<bool> {
        let (start, before) = (self.potential.clone(), self.value(level));
        let has_settled = self.search(level, tolerance, TUNING.steps_after_leap, observer)?;
        if !has_settled && self.value(level) > before {
            self.potential = start;
            self.restart(level);
        }
        Ok(has_settled)
    }

    /// Σ μU + Σ νV, which the search lowers.
    pub fn value<const D: usize>(&self, level: &Level<D>) -> f64 {
        let source = self.potential.iter().zip(self.search.drifts()).map(|(own, drift)| own + f64::from(drift));
        let target = self.tops.iter().zip(&self.target_scalings).map(|(top, &scaling)| top - f64::from(ln(scaling)));
        level.source.mean(source) + level.target.mean(target)
    }

    /// Returns whether the last steps came to move the map by less than `tolerance` cells.
    fn search<const D: usize>(
        &mut self,
        level: &Level<D>,
        tolerance: f64,
        most_steps: usize,
        observer: &mut dyn Observer,
    ) -> Result<bool> {
        let (mut squares, mut is_stale) = (Vec::new(), false);
        for done in 0..most_steps {
            if done == TUNING.plain_steps {
                self.precondition(level);
            }
            self.search.step(&mut self.source_scalings);
            if is_stale || self.search.largest_drift > TUNING.largest_drift {
                self.search.settle(&mut self.potential);
                self.build(level);
            }
            let Outcome { residual, movement, drift_movement } = self.evaluate();
            if !residual.is_finite() {
                return Err(Error::Breakdown("Sinkhorn's sums are not finite"));
            }
            is_stale = drift_movement > TUNING.stale_movement;
            self.count += 1;
            Progress { iteration: self.count, round: 1, residual, step: movement }.tell(observer)?;

            // The steps are nearly orthogonal, so their squares add up.
            squares.push(movement.powi(2));
            let last = squares.last_chunk::<{ TUNING.last_steps }>();
            let is_still = last.is_some_and(|last| last.iter().sum::<f64>() < tolerance.powi(2));
            if residual < if is_still { TUNING.residual } else { TUNING.least_residual } {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Ends the level.
    pub fn finish<const D: usize>(&mut self, level: &Level<D>, converged: bool) -> SinkhornSolution<D> {
        self.search.settle(&mut self.potential);
        self.tops.iter_mut().zip(&self.target_scalings).for_each(|(top, &scaling)| *top -= f64::from(ln(scaling)));
        SinkhornSolution {
            potential: SinkhornPotential::new(&level.target, &self.tops, level.epsilon),
            inverse: SinkhornPotential::new(&level.source, &self.potential, level.epsilon),
            converged,
            iterations: self.count,
            blur: level.epsilon.sqrt(),
            cells: level.source.support.lattice.shape(),
        }
    }

    fn build<const D: usize>(&mut self, Level { source, target, epsilon }: &Level<D>) {
        self.tops =
            self.onto_target.build(&source.support, source.exponents(&self.potential), &target.support, *epsilon);
        let tops = self.onto_source.build(&target.support, target.exponents(&self.tops), &source.support, *epsilon);
        self.search.set_offsets(&tops, &self.potential);
        self.source_scalings.clear();
        self.source_scalings.resize(self.sums.len(), 1.0);
    }

    fn evaluate(&mut self) -> Outcome {
        let invert = |sums: &mut [f32]| sums.iter_mut().for_each(|sum| *sum = sum.recip());
        self.onto_target.apply(&self.source_scalings, &mut self.target_scalings, invert);
        self.onto_source.apply(&self.target_scalings, &mut self.sums, |_| {});
        self.search.observe(&mut self.sums)
    }

    /// Finds the tears from the map as it stands.
    fn precondition<const D: usize>(&mut self, Level { source, target, .. }: &Level<D>) {
        self.onto_source.apply(&self.target_scalings, &mut self.sums, |_| {});
        let images = std::array::from_fn(|axis| {
            let per_side = target.axes[axis].side.recip();
            let mut moments = self.target_scalings.clone();
            target
                .support
                .points()
                .enumerate()
                .for_each(|(cell, point)| moments[cell] *= (point[axis] * per_side) as f32);
            let mut images = vec![0.0; source.support.len()];
            self.onto_source.apply(&moments, &mut images, |_| {});
            images.iter_mut().zip(&self.sums).for_each(|(image, sum)| *image /= sum);
            images
        });
        self.search.precondition(Clusters::new(source, &images));
        self.search.observe(&mut self.sums);
    }
}
