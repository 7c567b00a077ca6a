//! The gradient and Hessian of a spline along a line of points, a pack at a time. Differences of coefficients need
//! double precision, and all that follows does with single.

use super::points::Points;
use super::{GUARD, Grid};
use crate::Matrix;
use crate::numerics::pack::{LANES, Pack};
use crate::spline::grid_spline::{MAX_ENTRIES, entry, line_terms};

/// A symmetric matrix in each lane, stored as its [`ENTRIES`](crate::spline::grid_spline::ENTRIES).
#[derive(Clone, Copy, Default)]
pub struct Symmetric<const D: usize>(pub [Pack<f32>; MAX_ENTRIES]);

impl<const D: usize> Symmetric<D> {
    pub const LEN: usize = entry(0, D);

    #[inline(always)]
    pub fn cofactor(&self) -> Self {
        let [xx, xy, yy, xz, yz, zz] = self.0;
        if D == 2 {
            return Self([yy, xy * -1.0, xx, xz, yz, zz]);
        }
        Self([
            yy * zz - yz * yz,
            xz * yz - xy * zz,
            xx * zz - xz * xz,
            xy * yz - yy * xz,
            xy * xz - xx * yz,
            xx * yy - xy * xy,
        ])
    }

    #[inline(always)]
    pub fn determinant(&self, cofactor: &Self) -> Pack<f32> {
        (1..D).fold(self.0[0] * cofactor.0[0], |sum, axis| sum + self.0[entry(0, axis)] * cofactor.0[entry(0, axis)])
    }

    /// The trace after each diagonal entry is multiplied by its scale.
    #[inline(always)]
    pub fn trace(&self, scales: &[f32; D]) -> Pack<f32> {
        (1..D).fold(self.0[0] * scales[0], |sum, axis| sum + self.0[entry(axis, axis)] * scales[axis])
    }

    pub fn lane(&self, lane: usize) -> Matrix<D> {
        Matrix::from_fn(|a, b| self.0[entry(a, b)].0[lane].into())
    }
}

/// The spline with its derivatives along the slow axes taken, for one line of points.
pub struct Section<const D: usize> {
    /// One run of coefficients along x for each of the entries.
    sums: Vec<f64>,
    length: usize,
}

impl<const D: usize> Section<D> {
    pub fn new(grid: &Grid<D>) -> Self {
        let length = grid.stride + LANES;
        Self { sums: vec![0.0; length * Symmetric::<D>::LEN], length }
    }

    #[inline(always)]
    pub fn move_to(&mut self, grid: &Grid<D>, points: &Points<D>, line: usize, coefficients: &[f64]) {
        let indices = points.line(line);
        let terms =
            line_terms::<D>(std::array::from_fn(|axis| &points.places[axis][indices[axis]]), grid.line_shape[1]);
        for first in (0..grid.stride - 2 * GUARD).step_by(LANES) {
            let mut sums = [Pack::default(); MAX_ENTRIES];
            for (line, weights) in &terms[..3_usize.pow(D as u32 - 1)] {
                let pack = Pack::load(coefficients, line * grid.stride + GUARD + first);
                for entry in 0..Symmetric::<D>::LEN {
                    sums[entry] += pack * weights[entry];
                }
            }
            for (entry, sum) in sums.iter().enumerate().take(Symmetric::<D>::LEN) {
                sum.store(&mut self.sums, entry * self.length + first);
            }
        }
    }

    /// A derivative along x of one entry's run, at both points of a pack of cells.
    #[inline(always)]
    fn along_x(&self, points: &Points<D>, pack: usize, entry: usize, order: usize) -> [Pack<f32>; 2] {
        let sums = &self.sums[entry * self.length + pack * LANES..][..LANES + 2];
        let (left, middle, right) = (Pack::load(sums, 0), Pack::load(sums, 1), Pack::load(sums, 2));
        let single = |pack: Pack<f64>| pack.map(|value| value as f32);
        let [first, second] = &points.along_x[pack];
        match order {
            0 => {
                let (left, middle, right) = (single(left), single(middle), single(right));
                [
                    left * first.values[0] + middle * first.values[1] + right * first.values[2],
                    left * second.values[0] + middle * second.values[1] + right * second.values[2],
                ]
            }
            // The three slopes sum to zero.
            1 => {
                let (left, right) = (single(left - middle), single(right - middle));
                [left * first.slopes[0] + right * first.slopes[2], left * second.slopes[0] + right * second.slopes[2]]
            }
            _ => {
                let curvatures = &points.curvatures[pack];
                [single((left - middle) * curvatures[0] + (right - middle) * curvatures[2]); 2]
            }
        }
    }

    #[inline(always)]
    pub fn gradients(&self, points: &Points<D>, pack: usize) -> [[Pack<f32>; D]; 2] {
        let [mut first, mut second] = [[Pack::default(); D]; 2];
        for (axis, (first, second)) in first.iter_mut().zip(&mut second).enumerate() {
            [*first, *second] = self.along_x(points, pack, entry(0, axis), usize::from(axis == 0));
        }
        [first, second]
    }

    #[inline(always)]
    pub fn hessians(&self, points: &Points<D>, pack: usize) -> [Symmetric<D>; 2] {
        let [mut first, mut second] = [Symmetric::default(); 2];
        [first.0[0], second.0[0]] = self.along_x(points, pack, 0, 2);
        for axis in 1..D {
            let mixed = entry(0, axis);
            [first.0[mixed], second.0[mixed]] = self.along_x(points, pack, mixed, 1);
            for slow in mixed + 1..=mixed + axis {
                [first.0[slow], second.0[slow]] = self.along_x(points, pack, slow, 0);
            }
        }
        [first, second]
    }
}
