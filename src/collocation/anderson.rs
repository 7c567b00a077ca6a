//! Anderson acceleration of a fixed-point iteration.

use std::collections::VecDeque;

use nalgebra::{DMatrix, DVector};

use crate::numerics::vector::{add_scaled, dot};

const DEPTH: usize = 20;

#[derive(Default)]
pub struct Anderson {
    /// The last plain step, and the step that was taken in its place.
    last: Option<[Vec<f64>; 2]>,
    /// For earlier iterations: how the plain step changed, and how the point it leads to did.
    /// Both are divided by the length of the first.
    changes: VecDeque<[Vec<f64>; 2]>,
}

impl Anderson {
    /// Mixes in earlier iterations so that, were the map linear, the next plain step would be shortest.
    pub fn improve(&mut self, plain: Vec<f64>) -> Vec<f64> {
        if let Some([last_plain, mut of_target]) = self.last.take() {
            let mut of_step = plain.clone();
            add_scaled(&mut of_step, -1.0, &last_plain);
            add_scaled(&mut of_target, 1.0, &of_step);
            let length = dot(&of_step, &of_step).sqrt().max(f64::MIN_POSITIVE);
            self.changes
                .push_front([of_step, of_target].map(|change| change.iter().map(|entry| entry / length).collect()));
            self.changes.truncate(DEPTH);
        }
        let count = self.changes.len();
        let gram = DMatrix::from_fn(count, count, |i, j| {
            if i == j { 1.0 + 1e-12 } else { dot(&self.changes[i][0], &self.changes[j][0]) }
        });
        let projections = DVector::from_fn(count, |i, _| dot(&self.changes[i][0], &plain));
        let mut step = plain.clone();
        if let Some(factor) = gram.cholesky() {
            self.changes
                .iter()
                .zip(&factor.solve(&projections))
                .for_each(|([_, of_target], weight)| add_scaled(&mut step, -weight, of_target));
        }
        self.last = Some([plain, step.clone()]);
        step
    }
}
