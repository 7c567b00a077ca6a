//! The order of work: from coarse grids to fine ones, with more blur where a solve needs it.

use std::ops::Range;

use super::SplineSolution;
use super::equation::{Densities, Equation};
use super::grid::{Folds, Grid};
use super::linear::Level;
use super::newton::{Newton, Step};
use super::tuning::TUNING;
use super::workspace::{Handover, Workspace};
use crate::numerics::geometry::unflatten;
use crate::spline::GridSpline;
use crate::spline::knots::Knots;
use crate::transport::Target;
use crate::{Error, Observer, Progress, Result};

pub struct Schedule<'a, const D: usize> {
    /// Without blur.
    finest: Densities<D>,
    /// From the coarsest grid to the finest.
    levels: Vec<Level<D>>,
    /// The last iterate on the finest grid.
    newton: Option<Newton<D>>,
    /// Whether the contrast is so low that each grid may be solved loosely.
    is_gentle: bool,
    target: &'a Target<D>,
    observer: &'a mut dyn Observer,
    iterations: usize,
    /// In a trial, the work that the coarse grids may still take. Under 0 the trial is given up, as if cancelled.
    work_left: f64,
}

/// Where the work on the finest grid ended.
struct Outcome<const D: usize> {
    solution: SplineSolution<D>,
    is_unfolded: bool,
}

impl<'a, const D: usize> Schedule<'a, D> {
    /// The workspace is reused if it has the right knots.
    pub fn new(
        finest: Densities<D>,
        Workspace { mut levels, mut newton }: Workspace<D>,
        target: &'a Target<D>,
        observer: &'a mut dyn Observer,
    ) -> Self {
        if levels.last().is_none_or(|level| level.grid.knots != finest.source.knots) {
            (levels, newton) = (Vec::new(), None);
            let coarser = |knots: &[Knots; D]| {
                knots.iter().any(|knots| knots.cells() > 2).then(|| knots.each_ref().map(Knots::coarsened))
            };
            let all_knots: Vec<_> = std::iter::successors(Some(finest.source.knots.clone()), coarser).collect();
            all_knots.into_iter().rev().for_each(|knots| levels.push(Level::new(knots, levels.last())));
        }
        let is_gentle = finest.are_gentle();
        Self { finest, levels, newton, is_gentle, target, observer, iterations: 0, work_left: f64::INFINITY }
    }

    /// With finite `coarse_work` it is a trial, and ends with `None` as soon as the problem shows itself to be hard.
    pub fn run(
        mut self,
        earlier: Option<&GridSpline<D>>,
        coarse_work: f64,
        preview: &mut dyn FnMut(&GridSpline<D>),
    ) -> Result<Option<SplineSolution<D>>> {
        self.work_left = coarse_work;
        let solution = match earlier.map(|earlier| self.solve_warm(earlier)) {
            Some(Ok(Outcome { solution, is_unfolded: true })) => Ok(solution),
            Some(Err(error)) => Err(error),
            _ => self.solve_cold(preview),
        };
        if self.work_left < 0.0 {
            return Ok(None);
        }
        let workspace = Handover::new(Workspace { levels: self.levels, newton: self.newton });
        Ok(Some(SplineSolution { iterations: self.iterations, workspace, ..solution? }))
    }

    fn solve_warm(&mut self, earlier: &GridSpline<D>) -> Result<Outcome<D>> {
        let finest = &self.levels[self.levels.len() - 1];
        let kept = self.newton.take().filter(|kept| finest.grid.is_vector_of(kept.potential(), earlier));
        let newton = kept.unwrap_or_else(|| Newton::new(finest, earlier));
        self.finish(newton, 0.0, TUNING.warm_limit)
    }

    fn solve_cold(&mut self, preview: &mut dyn FnMut(&GridSpline<D>)) -> Result<SplineSolution<D>> {
        let coarser = std::iter::successors(Some(self.finest.coarsened()), |finer| Some(finer.coarsened()));
        let mut coarse: Vec<_> = coarser.take(self.levels.len() - 1).collect();
        coarse.reverse();
        let mut extras = vec![0; self.levels.len() - 1];
        let mut fallback: Option<SplineSolution<D>> = None;
        for (extra, &variance) in TUNING.blur.extras.iter().enumerate() {
            self.newton = None;
            extras.iter_mut().for_each(|own| *own = extra.max(*own));
            let start = self.climb(&coarse, &mut extras, preview)?;
            self.levels.iter_mut().for_each(|level| level.drift = f64::INFINITY);
            let finest = &self.levels[self.levels.len() - 1];
            let newton = Newton::new(finest, &start).after_coarser(self.is_gentle && self.levels.len() > 2);
            let Outcome { solution, is_unfolded } = self.finish(newton, variance, f64::INFINITY)?;
            if is_unfolded {
                return Ok(solution);
            }
            self.give_up()?;
            // If no blur removes the folds, the least that converges is the most faithful.
            if fallback.as_ref().is_none_or(|kept| solution.converged && !kept.converged) {
                fallback = Some(solution);
            }
        }
        Ok(fallback.expect("there was an attempt"))
    }

    /// Solves all grids but the finest. `extras` picks each one's extra blur; where a grid fails,
    /// it and the coarser ones get more and the climb starts over.
    fn climb(
        &mut self,
        coarse: &[Densities<D>],
        extras: &mut [usize],
        preview: &mut dyn FnMut(&GridSpline<D>),
    ) -> Result<GridSpline<D>> {
        let mut potential = linear_map(&self.levels[0].grid, self.target);
        let tolerance = if self.is_gentle { TUNING.coarse_tolerance } else { TUNING.tolerance };
        for level in 1..extras.len() {
            let densities = coarse[level].blurred(TUNING.blur.coarse, TUNING.blur.extras[extras[level]]);
            let mut newton = Newton::new(&self.levels[level], &potential).after_coarser(self.is_gentle && level > 1);
            let converged =
                self.step(level, &mut newton, &densities, tolerance..f64::INFINITY)? <= TUNING.coarse_tolerance;
            let more = extras[level] + 1;
            if !converged && more < TUNING.blur.extras.len() {
                if self.levels[level].grid.knots.iter().map(Knots::nodes).product::<usize>()
                    > TUNING.trial.failing_nodes
                {
                    self.give_up()?;
                }
                extras[..=level].iter_mut().for_each(|own| *own = more.max(*own));
                return self.climb(coarse, extras, preview);
            }
            potential = self.levels[level].grid.spline(newton.potential());
            preview(&potential);
        }
        Ok(potential)
    }

    /// Solves the finest grid, and blurs more around its folds until they are gone.
    fn finish(&mut self, mut newton: Newton<D>, extra_blur: f64, give_up_above: f64) -> Result<Outcome<D>> {
        let (finest, cells) = (self.levels.len() - 1, self.finest.source.knots.each_ref().map(Knots::cells));
        let tolerance = if self.is_gentle { TUNING.gentle_tolerance(cells) } else { TUNING.tolerance };
        let mut densities = self.finest.blurred(TUNING.blur.usual, extra_blur);
        let mut converged = self.step(finest, &mut newton, &densities, tolerance..give_up_above)? <= tolerance;
        let mut potential = self.levels[finest].grid.spline(newton.potential());
        let (mut folded, mut rounds) = (1.0, 0);
        while converged {
            let folds = Folds::find(&self.levels[finest].grid, newton.potential(), &potential);
            folded = folds.share;
            if folded <= TUNING.folds.goal || rounds == TUNING.folds.most_rounds {
                break;
            }
            // The closer solve alone may be enough.
            if rounds > 0 {
                densities.soften_around(&folds, rounds);
            }
            rounds += 1;
            converged = self.step(finest, &mut newton, &densities, TUNING.folds.tolerance..f64::INFINITY)? <= tolerance;
            potential = self.levels[finest].grid.spline(newton.potential());
        }
        self.newton = Some(newton);
        let extra_blur = if rounds <= 1 && extra_blur == 0.0 {
            0.0
        } else {
            densities.distance(&self.finest.blurred(TUNING.blur.usual, 0.0))
        };
        let solution = SplineSolution {
            potential,
            converged,
            iterations: self.iterations,
            extra_blur,
            workspace: Handover::default(),
        };
        Ok(Outcome { solution, is_unfolded: converged && folded <= TUNING.folds.limit })
    }

    /// Runs Newton's method on one grid, and returns the residual.
    fn step(
        &mut self,
        level: usize,
        newton: &mut Newton<D>,
        densities: &Densities<D>,
        working_range: Range<f64>,
    ) -> Result<f64> {
        let equation = Equation::new(&self.levels[level].grid, densities, self.target);
        let is_coarse = level + 1 < self.levels.len();
        let Self { levels, observer, iterations, work_left, .. } = self;
        newton.run(&mut levels[..=level], &equation, working_range, &mut |Step { residual, size, work }| {
            *iterations += 1;
            spend(work_left, if is_coarse { work } else { 0.0 })?;
            Progress { iteration: *iterations, round: 1, residual, step: size }.tell(*observer)
        })
    }

    /// Outside a trial this does nothing.
    fn give_up(&mut self) -> Result<()> {
        spend(&mut self.work_left, f64::MAX)
    }
}

fn spend(work_left: &mut f64, work: f64) -> Result<()> {
    *work_left -= work;
    if *work_left < 0.0 { Err(Error::Cancelled) } else { Ok(()) }
}

/// The potential of a linear map from the box into the target's box.
fn linear_map<const D: usize>(grid: &Grid<D>, target: &Target<D>) -> GridSpline<D> {
    let shape = grid.knots.each_ref().map(Knots::nodes);
    let coefficient = |index| {
        let along = |(axis, node): (usize, usize)| {
            let ((x, y), half_side) = (grid.knots[axis].inner_knots(node), -grid.knots[axis].edges()[0]);
            TUNING.start_scale / 2.0 * x * y * target.reach()[axis] / half_side + target.centre()[axis] * (x + y) / 2.0
        };
        unflatten(index, shape).into_iter().enumerate().map(along).sum()
    };
    GridSpline::new(grid.knots.clone(), (0..shape.iter().product()).map(coefficient).collect())
}
