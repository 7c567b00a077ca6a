//! The coefficients A of the Newton matrix Kᵢⱼ = ∫ ∇φᵢ·A∇φⱼ.

use rayon::prelude::*;

use crate::Matrix;
use crate::numerics::pack::{LANES, Pack};
use crate::numerics::parallel::for_each_chunk;
use crate::numerics::tensor::{Banded, for_each_term};
use crate::spline::grid_spline::ENTRIES;
use crate::transport::spline::grid::{Grid, Symmetric};

/// The matrix A times the quadrature weight at each Gauss point: by line, pack of cells, point
/// within the cell, and entry.
pub struct Field<const D: usize> {
    pub packs: Vec<Pack<f32>>,
    pub line_length: usize,
}

impl<const D: usize> Field<D> {
    pub fn new(grid: &Grid<D>) -> Self {
        let line_length = grid.gauss.along_x.len() * 2 * Symmetric::<D>::LEN;
        let mut packs = Vec::new();
        // Each thread touches its own pages first, which spreads the cost of mapping them.
        packs.par_extend(rayon::iter::repeat_n(Pack::default(), line_length * grid.gauss.lines()).with_min_len(4096));
        Self { packs, line_length }
    }

    /// The first pack of a point within its line, and its lane.
    fn place(point: usize) -> (usize, usize) {
        ((point / (2 * LANES) * 2 + point % 2) * Symmetric::<D>::LEN, point / 2 % LANES)
    }

    pub fn add(&mut self, line: usize, point: usize, matrix: &Matrix<D>) {
        let (first, lane) = Self::place(point);
        let packs = &mut self.packs[line * self.line_length + first..][..Symmetric::<D>::LEN];
        packs.iter_mut().zip(ENTRIES).for_each(|(pack, pair)| pack.0[lane] += matrix[pair] as f32);
    }

    /// Sums a finer field. `merges` says for each axis which fine points make up each coarse one.
    pub fn coarsen(&mut self, grid: &Grid<D>, fine: &Self, merges: &[Banded<f32>; D]) {
        let entries = Symmetric::<D>::LEN;
        let (slow, per_task) = (merges[1..].iter().collect::<Vec<_>>(), grid.gauss.lines_per_task());
        let length = self.line_length;
        for_each_chunk(&mut self.packs, length * per_task, |task, lines| {
            let mut sum = vec![Pack::default(); fine.line_length];
            let [mut points, mut merged] = [fine.line_length, length].map(|packs| vec![0.0; packs / entries * LANES]);
            for (line, packs) in (task * per_task..).zip(lines.chunks_mut(length)) {
                sum.fill(Pack::default());
                for_each_term(&slow, line, |source, factor| {
                    sum.iter_mut()
                        .zip(&fine.packs[source * fine.line_length..])
                        .for_each(|(sum, &pack)| *sum += pack * factor);
                });
                // Along x, one entry at a time is laid out in the order of its points.
                for entry in 0..entries {
                    for (points, packs) in
                        points.as_chunks_mut::<{ 2 * LANES }>().0.iter_mut().zip(sum.chunks_exact(2 * entries))
                    {
                        *points = std::array::from_fn(|point| packs[point % 2 * entries + entry].0[point / 2]);
                    }
                    merges[0].apply(&points, &mut merged);
                    for (points, packs) in
                        merged.as_chunks::<{ 2 * LANES }>().0.iter().zip(packs.chunks_exact_mut(2 * entries))
                    {
                        packs[entry] = Pack::from_fn(|lane| points[2 * lane]);
                        packs[entries + entry] = Pack::from_fn(|lane| points[2 * lane + 1]);
                    }
                }
            }
        });
    }
}
