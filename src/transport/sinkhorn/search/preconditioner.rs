//! Besides its own step, each cell takes the steps of the ever larger clusters that it belongs to. So a
//! whole piece can rise against its neighbours at once, which would otherwise take as many iterations as
//! it is cells wide.

use super::clusters::Clusters;
use super::history::{Factors, MEMORY, Products};
use crate::numerics::vector::{add_scaled, dot};

/// The residual and the falls, weighted by the masses and summed over each cluster.
#[derive(Clone, Debug)]
pub struct Preconditioner {
    clusters: Clusters,
    residual: Vec<f32>,
    falls: [Vec<f32>; MEMORY],
    /// Working memory, and then each cluster's part of the step.
    steps: Vec<f32>,
}

impl Preconditioner {
    pub fn new(clusters: Clusters) -> Self {
        let zeros = || vec![0.0; clusters.weights.len()];
        Self { residual: zeros(), falls: std::array::from_fn(|_| zeros()), steps: zeros(), clusters }
    }

    /// Takes the weighted residual, and adds the clusters' part to the products.
    pub fn observe(&mut self, weighted: &[f32], slot: usize, products: &mut Products) {
        let Self { clusters, residual, falls, steps } = self;
        let fall = &mut falls[slot];
        std::mem::swap(fall, residual);
        clusters.add_up(weighted, residual);
        add_scaled(fall, -1.0, residual);
        let weigh = |sums: &[f32], steps: &mut [f32]| {
            steps
                .iter_mut()
                .zip(sums.iter().zip(&clusters.weights))
                .for_each(|(step, (sum, weight))| *step = sum * weight);
        };
        weigh(fall, steps);
        products.fall_squared += f64::from(dot(steps, fall));
        weigh(residual, steps);
        products.residual += f64::from(dot(steps, residual));
        products.falls.iter_mut().zip(&*falls).for_each(|(product, fall)| *product += f64::from(dot(steps, fall)));
    }

    pub fn find_steps(&mut self, factors: &Factors) {
        self.steps.fill(0.0);
        for (sums, factor) in self.falls.iter().zip(factors.falls).chain([(&self.residual, factors.residual)]) {
            add_scaled(&mut self.steps, factor as f32, sums);
        }
        self.clusters.hand_down(&mut self.steps);
    }

    /// The steps that were found, for the cells from `first` on.
    pub fn write_steps(&self, first: usize, steps: &mut [f32]) {
        let clusters = &self.clusters.of_cells[first..];
        steps.iter_mut().zip(clusters).for_each(|(step, &cluster)| *step = self.steps[cluster as usize]);
        steps.iter_mut().skip(clusters.len()).for_each(|step| *step = 0.0);
    }
}
