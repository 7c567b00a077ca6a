//! Arrays with one index per axis, and linear maps that act on one axis at a time.

use std::ops::{AddAssign, Mul};

use rayon::prelude::*;

/// Work on fewer entries than this is not worth waking a thread for.
pub const TASK_ENTRIES: usize = 4096;

pub trait Real: Copy + Default + Send + Sync + Mul<Output = Self> + AddAssign {
    fn from_f64(value: f64) -> Self;
}

impl Real for f32 {
    fn from_f64(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    fn from_f64(value: f64) -> Self {
        value
    }
}

/// A matrix whose every row is one short run of weights.
#[derive(Clone, Debug)]
pub struct Banded<T = f64> {
    columns: usize,
    firsts: Vec<usize>,
    /// Where each row's weights start, and at the end their number.
    starts: Vec<usize>,
    weights: Vec<T>,
}

impl<T: Real> Banded<T> {
    /// Each row is its first column and the weights from there on.
    pub fn new<W: IntoIterator<Item = f64>>(columns: usize, rows: impl IntoIterator<Item = (usize, W)>) -> Self {
        let mut banded = Self { columns, firsts: Vec::new(), starts: vec![0], weights: Vec::new() };
        for (first, weights) in rows {
            banded.firsts.push(first);
            banded.weights.extend(weights.into_iter().map(T::from_f64));
            banded.starts.push(banded.weights.len());
        }
        banded
    }

    /// For each interval between neighbours of `to`, the share it takes of each interval of `from`.
    pub fn overlaps(from: &[f64], to: &[f64]) -> Self {
        let rows = to.windows(2).map(|ends| {
            let first = from[1..from.len() - 1].partition_point(|&edge| edge <= ends[0]);
            let reached = from[first..].windows(2).take_while(|old| old[0] < ends[1]);
            (first, reached.map(|old| (old[1].min(ends[1]) - old[0].max(ends[0])) / (old[1] - old[0])))
        });
        Self::new(from.len() - 1, rows)
    }

    pub fn rows(&self) -> usize {
        self.firsts.len()
    }

    pub fn row(&self, row: usize) -> (usize, &[T]) {
        (self.firsts[row], &self.weights[self.starts[row]..self.starts[row + 1]])
    }

    /// result ← self · line
    pub fn apply(&self, line: &[T], result: &mut [T]) {
        debug_assert_eq!(line.len(), self.columns);
        for (row, result) in result.iter_mut().enumerate() {
            let (first, weights) = self.row(row);
            let mut sum = T::default();
            weights.iter().zip(&line[first..]).for_each(|(&weight, &entry)| sum += weight * entry);
            *result = sum;
        }
    }
}

/// Applies one matrix along each axis of an array whose first axis runs fastest.
pub fn apply_along_axes<T: Real, const D: usize>(matrices: [&Banded<T>; D], entries: &[T]) -> Vec<T> {
    // The slow axes come first, because there whole lines are combined with vector instructions.
    let line_length = matrices[0].columns;
    let line_shape: [usize; D] = std::array::from_fn(|axis| if axis == 0 { 1 } else { matrices[axis].rows() });
    let mut result = vec![T::default(); matrices.iter().map(|matrix| matrix.rows()).product()];
    let lines_per_task = TASK_ENTRIES.div_ceil(line_length.max(matrices[0].rows()));
    result.par_chunks_mut(matrices[0].rows() * lines_per_task).enumerate().for_each(|(task, results)| {
        let mut line = vec![T::default(); line_length];
        for (number, result) in (task * lines_per_task..).zip(results.chunks_mut(matrices[0].rows())) {
            line.fill(T::default());
            let rows = crate::geometry::unflatten(number, line_shape);
            add_lines(&matrices[1..], &rows[1..], T::from_f64(1.0), entries, &mut line);
            matrices[0].apply(&line, result);
        }
    });
    result
}

/// Adds the lines of `entries` to `sum`, weighted by one row of each matrix.
fn add_lines<T: Real>(matrices: &[&Banded<T>], rows: &[usize], factor: T, entries: &[T], sum: &mut [T]) {
    let Some((slowest, faster)) = matrices.split_last() else {
        return sum.iter_mut().zip(entries).for_each(|(sum, &entry)| *sum += factor * entry);
    };
    let (first, weights) = slowest.row(rows[faster.len()]);
    for (&weight, layer) in weights.iter().zip(entries.chunks(entries.len() / slowest.columns).skip(first)) {
        add_lines(faster, rows, factor * weight, layer, sum);
    }
}
