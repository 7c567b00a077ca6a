//! Solves Kδ = R by conjugate gradients, preconditioned by a multigrid V-cycle.

use super::multigrid::{Level, v_cycle};
use crate::numerics::vector::{add_scaled, dot, sum_by};
use crate::transport::spline::grid::Grid;
use crate::transport::spline::tuning::TUNING;

/// The vectors of conjugate gradients on one level.
pub struct ConjugateGradients {
    pub solution: Vec<f32>,
    direction: Vec<f32>,
    image: Vec<f32>,
}

impl ConjugateGradients {
    pub fn new<const D: usize>(grid: &Grid<D>) -> Self {
        Self { solution: grid.zeros(), direction: grid.zeros(), image: grid.zeros() }
    }

    /// One cycle alone, for a right side that is known to be easy. Uses that up.
    pub fn cycle_once<const D: usize>(&mut self, levels: &mut [Level<D>], right_side: &mut Vec<f32>) {
        let last = levels.len() - 1;
        std::mem::swap(&mut levels[last].right_side, right_side);
        v_cycle(levels);
        std::mem::swap(&mut levels[last].solution, &mut self.solution);
    }

    /// Solves on the last level until the absolute values of the defect sum to at most `goal`.
    /// Uses up `right_side`, and returns the number of iterations.
    pub fn solve<const D: usize>(&mut self, levels: &mut [Level<D>], right_side: &mut Vec<f32>, goal: f64) -> usize {
        let last = levels.len() - 1;
        std::mem::swap(&mut levels[last].right_side, right_side);
        let mut previous = f64::INFINITY;
        for iteration in 0..TUNING.linear.most_iterations {
            v_cycle(levels);
            let Level { grid, stencil, right_side: defect, solution: smoothed, .. } = &mut levels[last];
            let current = grid.sum_lines(smoothed, |line, smoothed| f64::from(dot(smoothed, grid.of(defect, line))));
            let is_first = iteration == 0;
            grid.for_each_line(&mut self.direction, |line, direction| {
                if is_first {
                    return direction.copy_from_slice(grid.of(smoothed, line));
                }
                let kept = (current / previous) as f32;
                direction.iter_mut().zip(grid.of(smoothed, line)).for_each(|(entry, new)| *entry = kept * *entry + new);
            });
            let curvature = grid.sum_lines(&mut self.image, |line, image| {
                stencil.times(grid, &self.direction, line, image);
                f64::from(dot(image, grid.of(&self.direction, line)))
            });
            let length = if curvature > 0.0 { (current / curvature) as f32 } else { 0.0 };
            let advance = |line, solution: &mut [f32]| {
                if is_first {
                    solution.fill(0.0);
                }
                add_scaled(solution, length, grid.of(&self.direction, line));
            };
            grid.for_each_line(&mut self.solution, advance);
            let left = grid.sum_lines(defect, |line, defect| {
                add_scaled(defect, -length, grid.of(&self.image, line));
                f64::from(sum_by(defect, f32::abs))
            });
            if left <= goal || length <= 0.0 {
                return iteration + 1;
            }
            previous = current;
        }
        TUNING.linear.most_iterations
    }
}
