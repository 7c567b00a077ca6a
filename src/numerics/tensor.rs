//! Arrays with one index per axis, and linear maps that act on one axis at a time.

use std::ops::{Add, AddAssign, Mul, Sub};

use crate::numerics::geometry::unflatten;
use crate::numerics::parallel::{TASK_ENTRIES, for_each_chunk};

pub trait Real:
    Copy + Default + Send + Sync + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + AddAssign
{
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

/// A matrix whose every row is a run of equally many weights.
#[derive(Clone, Debug)]
pub struct Banded<T = f64> {
    columns: usize,
    width: usize,
    firsts: Vec<usize>,
    weights: Vec<T>,
}

impl<T: Real> Banded<T> {
    /// A Gaussian blur whose deviation is so many entries. Each row sums to 1.
    pub fn blur(count: usize, deviation: f64) -> Self {
        let (deviation, reach) = (deviation.max(0.2), (3.0 * deviation).ceil() as usize);
        let row = |entry: usize| {
            let others = entry.saturating_sub(reach)..(entry + reach + 1).min(count);
            let weight = move |other: usize| (-(other.abs_diff(entry) as f64 / deviation).powi(2) / 2.0).exp();
            let total: f64 = others.clone().map(weight).sum();
            (others.start, others.map(move |other| weight(other) / total))
        };
        Self::new(count, (0..count).map(row))
    }

    /// Each row is its first column and the weights from there on. Short rows are filled with zeros.
    pub fn new<W: IntoIterator<Item = f64>>(columns: usize, rows: impl IntoIterator<Item = (usize, W)>) -> Self {
        let (mut runs, mut given) = (Vec::new(), Vec::new());
        for (first, weights) in rows {
            let start = given.len();
            given.extend(weights);
            let row = &given[start..];
            let end = row.iter().rposition(|&weight| weight != 0.0).map_or(0, |last| last + 1);
            let zeros = row[..end].iter().take_while(|&&weight| weight == 0.0).count();
            runs.push((first + zeros, start + zeros..start + end));
        }
        let width = runs.iter().map(|(_, run)| run.len()).fold(1, usize::max);
        let firsts: Vec<usize> = runs.iter().map(|&(first, _)| first.min(columns - width)).collect();
        let mut weights = vec![T::default(); width * runs.len()];
        for ((row, (first, run)), moved) in weights.chunks_mut(width).zip(runs).zip(&firsts) {
            row.iter_mut()
                .skip(first - moved)
                .zip(&given[run])
                .for_each(|(entry, &weight)| *entry = T::from_f64(weight));
        }
        Self { columns, width, firsts, weights }
    }

    /// For each interval between neighbours of `to`, the share it takes of each interval of `from`.
    pub fn overlaps(from: &[f64], to: &[f64]) -> Self {
        Self::shares(from, to.windows(2).map(|ends| [ends[0], ends[1]]))
    }

    /// The same for any intervals.
    pub fn shares(from: &[f64], intervals: impl Iterator<Item = [f64; 2]>) -> Self {
        let rows = intervals.map(|ends| {
            let first = from[1..from.len() - 1].partition_point(|&edge| edge <= ends[0]);
            let reached = from[first..].windows(2).take_while(move |old| old[0] < ends[1]);
            (first, reached.map(move |old| (old[1].min(ends[1]) - old[0].max(ends[0])).max(0.0) / (old[1] - old[0])))
        });
        Self::new(from.len() - 1, rows)
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn rows(&self) -> usize {
        self.firsts.len()
    }

    pub fn row(&self, row: usize) -> (usize, &[T]) {
        (self.firsts[row], &self.weights[row * self.width..][..self.width])
    }

    /// result ← self · line
    pub fn apply(&self, line: &[T], result: &mut [T]) {
        // A width that is known when compiling unrolls the short sums of the multigrid's transfers.
        match self.width {
            1 => self.apply_with_width(1, line, result),
            2 => self.apply_with_width(2, line, result),
            3 => self.apply_with_width(3, line, result),
            4 => self.apply_with_width(4, line, result),
            width => self.apply_with_width(width, line, result),
        }
    }

    #[inline(always)]
    fn apply_with_width(&self, width: usize, line: &[T], result: &mut [T]) {
        for ((result, &first), weights) in result.iter_mut().zip(&self.firsts).zip(self.weights.chunks_exact(width)) {
            *result = weights
                .iter()
                .zip(&line[first..first + width])
                .fold(T::default(), |sum, (&weight, &entry)| sum + weight * entry);
        }
    }
}

impl Banded {
    pub fn transposed(&self) -> Self {
        // For each column, the first row that reaches it and the one after the last.
        let mut reached = vec![(usize::MAX, 0); self.columns];
        for (row, &first) in self.firsts.iter().enumerate() {
            reached[first..first + self.width].iter_mut().for_each(|ends| *ends = (ends.0.min(row), row + 1));
        }
        let column = |(column, (start, end)): (usize, (usize, usize))| {
            let weight = move |row| {
                let (first, weights) = self.row(row);
                weights.get(column.wrapping_sub(first)).copied().unwrap_or(0.0)
            };
            (start.min(end), (start..end).map(weight))
        };
        Self::new(self.rows(), reached.into_iter().enumerate().map(column))
    }

    /// The same matrix inside a larger one of zeros, with its first entry at `corner`.
    pub fn framed<T: Real>(&self, corner: [usize; 2], [rows, columns]: [usize; 2]) -> Banded<T> {
        let row = |row: usize| {
            let own = row.checked_sub(corner[0]).filter(|&own| own < self.rows());
            let (first, weights) = own.map_or((0, &[][..]), |own| self.row(own));
            (first + corner[1], weights.iter().copied())
        };
        Banded::new(columns, (0..rows).map(row))
    }
}

/// Applies one matrix along each axis of an array whose first axis runs fastest.
pub fn apply_along_axes<T: Real, const D: usize>(matrices: [&Banded<T>; D], entries: &[T]) -> Vec<T> {
    apply_to_lines(matrices, |line, factor, sum| add_line(entries, line, factor, sum))
}

/// The same for an array that is not stored. `add(line, factor, sum)` adds a multiple of one of
/// its lines to `sum`.
pub fn apply_to_lines<T: Real, const D: usize>(
    matrices: [&Banded<T>; D],
    add: impl Fn(usize, T, &mut [T]) + Sync,
) -> Vec<T> {
    let mut result = vec![T::default(); matrices.iter().map(|matrix| matrix.rows()).product()];
    let (length, rows) = (matrices[0].columns, matrices[0].rows());
    let lines_per_task = TASK_ENTRIES.div_ceil(length.max(rows));
    for_each_chunk(&mut result, rows * lines_per_task, |task, results| {
        let mut sum = vec![T::default(); length];
        for (line, result) in (task * lines_per_task..).zip(results.chunks_mut(rows)) {
            // The slow axes come first, because there whole lines are combined with vector instructions.
            sum.fill(T::default());
            for_each_term(&matrices[1..], line, |source, factor| add(source, factor, &mut sum));
            matrices[0].apply(&sum, result);
        }
    });
    result
}

/// Adds a multiple of one line of `entries` to `sum`, which is as long as a line.
#[inline(always)]
pub fn add_line<T: Real>(entries: &[T], line: usize, factor: T, sum: &mut [T]) {
    let line = &entries[line * sum.len()..][..sum.len()];
    sum.iter_mut().zip(line).for_each(|(sum, &entry)| *sum += factor * entry);
}

/// Visits the lines that make up one line of the result, with their factors, given the matrices
/// of the one or two slow axes.
#[inline(always)]
pub fn for_each_term<T: Real>(slow: &[&Banded<T>], line: usize, mut visit: impl FnMut(usize, T)) {
    let [row, layer] = unflatten(line, [slow[0].rows(), usize::MAX]);
    let one = [T::from_f64(1.0)];
    let (first_layer, layer_weights) = slow.get(1).map_or((0, &one[..]), |matrix| matrix.row(layer));
    let (first_row, row_weights) = slow[0].row(row);
    for (layer, &layer_weight) in (first_layer..).zip(layer_weights) {
        for (row, &row_weight) in (first_row..).zip(row_weights) {
            visit(layer * slow[0].columns + row, layer_weight * row_weight);
        }
    }
}
