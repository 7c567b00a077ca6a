//! The Newton matrix Kᵢⱼ = ∫ ∇φᵢ·A∇φⱼ. It only steers the steps, so single precision is enough.

use multiversion::multiversion;

use super::field::Field;
use crate::numerics::geometry::{flatten, unflatten};
use crate::numerics::pack::{LANES, Pack};
use crate::spline::grid_spline::entry;
use crate::transport::spline::grid::{GUARD, Grid, PointPack, Symmetric};

/// A B-spline overlaps this many along an axis, itself included.
const REACH: usize = 5;

/// K, stored by line of nodes. As K is symmetric, a line holds only its couplings to itself and to
/// later lines: for each of those, one stored line per offset along x.
pub struct Stencil<const D: usize> {
    entries: Vec<f32>,
    /// The offsets of those lines along the slow axes, starting with zero.
    offsets: Vec<[isize; D]>,
}

impl<const D: usize> Stencil<D> {
    pub fn new(grid: &Grid<D>) -> Self {
        let shape: [usize; D] = std::array::from_fn(|axis| if axis == 0 { 1 } else { REACH });
        let count = REACH.pow(D as u32 - 1);
        let centred =
            |index| std::array::from_fn(|axis| unflatten(index, shape)[axis] as isize - (shape[axis] / 2) as isize);
        let offsets: Vec<_> = (count / 2..count).map(centred).collect();
        Self { entries: vec![0.0; grid.lines() * offsets.len() * REACH * grid.stride], offsets }
    }

    pub fn assemble(&mut self, grid: &Grid<D>, field: &Field<D>) {
        let scratch = || (Vec::new(), vec![0.0; 9 * (grid.stride + LANES)]);
        grid.sum_lines_with(&mut self.entries, scratch, |(terms, shares), line, entries| {
            for (offset, entries) in self.offsets.iter().zip(entries.chunks_mut(REACH * grid.stride)) {
                common_points(grid, grid.line(line), offset, terms);
                couple_lines(&grid.gauss.along_x, field, terms, shares, entries);
            }
            0.0
        });
    }

    /// The lines that are coupled to one, each with the five stored lines of couplings and with
    /// whether those belong to the other line.
    #[inline(always)]
    fn neighbours<'a>(&'a self, grid: &Grid<D>, line: usize) -> impl Iterator<Item = (usize, &'a [f32], bool)> {
        let (indices, length) = (grid.line(line), REACH * grid.stride);
        let sides =
            (0..self.offsets.len()).map(|index| (index, 1)).chain((1..self.offsets.len()).map(|index| (index, -1)));
        sides.filter_map(move |(index, sign)| {
            let other: [usize; D] =
                std::array::from_fn(|axis| indices[axis].wrapping_add_signed(sign * self.offsets[index][axis]));
            let other =
                (1..D).all(|axis| other[axis] < grid.line_shape[axis]).then(|| flatten(other, grid.line_shape))?;
            Some((other, &self.entries[(line.min(other) * self.offsets.len() + index) * length..][..length], sign < 0))
        })
    }

    /// One line of K·x.
    pub fn times(&self, grid: &Grid<D>, x: &[f32], line: usize, product: &mut [f32]) {
        multiply_line(self, grid, x, line, product, |entry| entry);
    }

    /// One line of |K|·x.
    pub fn absolute_times(&self, grid: &Grid<D>, x: &[f32], line: usize, product: &mut [f32]) {
        multiply_line(self, grid, x, line, product, f32::abs);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn multiply_line<const D: usize, F: Fn(f32) -> f32 + Copy>(
    stencil: &Stencil<D>,
    grid: &Grid<D>,
    x: &[f32],
    line: usize,
    product: &mut [f32],
    of: F,
) {
    product.fill(0.0);
    let stride = grid.stride;
    let product = &mut product[GUARD..stride - GUARD];
    for (other, couplings, is_transposed) in stencil.neighbours(grid, line) {
        // Transposed, the offset along x changes sign and each entry is stored at the other node.
        let (first, step) =
            if is_transposed { ((REACH - 1) * stride, 1 - stride as isize) } else { (GUARD, stride as isize) };
        let x = grid.of(x, other);
        let (k0, x0) = diagonal(couplings, first, step, x, 0);
        let (k1, x1) = diagonal(couplings, first, step, x, 1);
        let (k2, x2) = diagonal(couplings, first, step, x, 2);
        let (k3, x3) = diagonal(couplings, first, step, x, 3);
        let (k4, x4) = diagonal(couplings, first, step, x, 4);
        for (pack, sum) in product.as_chunks_mut::<LANES>().0.iter_mut().enumerate().take(k0.len()) {
            // Without this the compiler vectorises across packs, and spends the time on shuffles.
            std::hint::black_box(());
            let term = |k: &[[f32; LANES]], x: &[[f32; LANES]]| Pack(k[pack]).map(of) * Pack(x[pack]);
            *sum = ((Pack(*sum) + term(k0, x0)) + (term(k1, x1) + term(k2, x2)) + (term(k3, x3) + term(k4, x4))).0;
        }
    }
}

type Packs<'a> = &'a [[f32; LANES]];

/// The couplings for one offset along x, and the entries that they multiply.
#[inline(always)]
fn diagonal<'a>(couplings: &'a [f32], first: usize, step: isize, x: &'a [f32], shift: usize) -> (Packs<'a>, Packs<'a>) {
    let length = x.len() - 2 * GUARD;
    (
        couplings[first.wrapping_add_signed(step * shift as isize)..][..length].as_chunks().0,
        x[shift..][..length].as_chunks().0,
    )
}

/// A line of Gauss points, with the slow axes' part of ∂ₐφᵢ ∂_bφⱼ there.
type Term<const D: usize> = (usize, [[f32; D]; D]);

/// Lists the lines of Gauss points on which two lines of B-splines are both not zero.
fn common_points<const D: usize>(grid: &Grid<D>, node: [usize; D], offset: &[isize; D], terms: &mut Vec<Term<D>>) {
    terms.clear();
    terms.push((0, [[1.0; D]; D]));
    for axis in (1..D).rev() {
        let (own, places) = (node[axis], &grid.gauss.places[axis]);
        let Some(other) = own.checked_add_signed(offset[axis]) else { return terms.clear() };
        let points = 2 * own.max(other).saturating_sub(2)..(2 * own.min(other) + 2).min(places.len());
        let earlier = terms.len();
        for index in 0..earlier {
            for point in points.clone() {
                let ((line, mut weights), (cell, basis)) = (terms[index], &places[point]);
                for (a, row) in weights.iter_mut().enumerate() {
                    for (b, weight) in row.iter_mut().enumerate() {
                        *weight *= (basis[usize::from(a == axis)][own - cell]
                            * basis[usize::from(b == axis)][other - cell]) as f32;
                    }
                }
                terms.push((line * places.len() + point, weights));
            }
        }
        terms.drain(..earlier);
    }
}

/// For one pack of points along x: the sums by whether φᵢ and φⱼ are differentiated along x.
#[inline(always)]
fn sum_over_slow_axes<const D: usize>(field: &Field<D>, terms: &[Term<D>], first: usize) -> [[Pack<f32>; 2]; 2] {
    let [mut neither, mut only_own, mut only_other, mut both] = [Pack::default(); 4];
    for (line, weights) in terms {
        let field = &field.packs[line * field.line_length + first..][..Symmetric::<D>::LEN];
        both += field[entry(0, 0)] * weights[0][0];
        only_own += field[entry(0, 1)] * weights[0][1];
        only_other += field[entry(1, 0)] * weights[1][0];
        neither += field[entry(1, 1)] * weights[1][1];
        if D == 3 {
            let z = D - 1;
            only_own += field[entry(0, z)] * weights[0][z];
            only_other += field[entry(z, 0)] * weights[z][0];
            neither += field[entry(1, z)] * (weights[1][z] + weights[z][1]) + field[entry(z, z)] * weights[z][z];
        }
    }
    [[neither, only_other], [only_own, both]]
}

/// The couplings between two lines of nodes: sums over the slow axes first, and then along x.
#[multiversion(targets("x86_64+avx2"))]
fn couple_lines<const D: usize>(
    along_x: &[[PointPack; 2]],
    field: &Field<D>,
    terms: &[Term<D>],
    shares: &mut [f32],
    couplings: &mut [f32],
) {
    let (entries, stride) = (Symmetric::<D>::LEN, couplings.len() / REACH);
    let share_length = shares.len() / 9;
    for (pack, points) in along_x.iter().enumerate() {
        let sums = [
            sum_over_slow_axes(field, terms, 2 * pack * entries),
            sum_over_slow_axes(field, terms, (2 * pack + 1) * entries),
        ];
        for other in 0..3 {
            let mut column = [Pack::default(); 3];
            for (PointPack { values, slopes, .. }, sums) in points.iter().zip(&sums) {
                let on_value = sums[0][0] * values[other] + sums[0][1] * slopes[other];
                let on_slope = sums[1][0] * values[other] + sums[1][1] * slopes[other];
                for own in 0..3 {
                    column[own] += on_value * values[own] + on_slope * slopes[own];
                }
            }
            for (own, share) in column.iter().enumerate() {
                share.store(shares, (3 * own + other) * share_length + GUARD + pack * LANES + own);
            }
        }
    }
    for first in (GUARD..stride - GUARD).step_by(LANES) {
        let share = |own: usize, other: usize| Pack::load(shares, (3 * own + other) * share_length + first);
        let by_shift = [
            share(2, 0),
            share(1, 0) + share(2, 1),
            share(0, 0) + share(1, 1) + share(2, 2),
            share(0, 1) + share(1, 2),
            share(0, 2),
        ];
        for (shift, sum) in by_shift.iter().enumerate() {
            sum.store(couplings, shift * stride + first);
        }
    }
}
