use std::ops::Range;

use super::knots::{Knots, LocalBasis};
use super::{Jet, Potential};
use crate::numerics::geometry::unflatten;
use crate::numerics::parallel::{TASK_ENTRIES, for_each_chunk};
use crate::{Lattice, Matrix, Point};

/// A tensor product of quadratic B-splines on a box, with a continuous gradient. Outside the box
/// it continues the nearest piece.
#[derive(Clone, Debug)]
pub struct GridSpline<const D: usize> {
    knots: [Knots; D],
    /// With x running fastest.
    coefficients: Vec<f64>,
}

/// Where a lattice's points lie: along each axis, their cells and the B-splines there.
pub struct Places<const D: usize> {
    axes: [Vec<(usize, LocalBasis)>; D],
    /// The coefficients along x that they need.
    columns: Range<usize>,
}

/// The most distinct entries of a symmetric matrix, which is their number in 3D.
pub const MAX_ENTRIES: usize = 6;

/// The pairs of axes a ≤ b, ordered so that the plane's are the first three.
pub const ENTRIES: [(usize, usize); MAX_ENTRIES] = [(0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2)];

/// The position of a pair of axes in [`ENTRIES`].
#[inline(always)]
pub const fn entry(a: usize, b: usize) -> usize {
    if a <= b { b * (b + 1) / 2 + a } else { a * (a + 1) / 2 + b }
}

/// The order of ∂ₐ∂_b along an axis.
#[inline(always)]
pub const fn order_along(axis: usize, (a, b): (usize, usize)) -> usize {
    (a == axis) as usize + (b == axis) as usize
}

/// A line of coefficients along x, and its weight in each of the [`ENTRIES`].
pub type LineTerm = (usize, [f64; MAX_ENTRIES]);

/// The 3 or 9 lines that meet at a place on the slow axes, y and z. Summing them with an entry's
/// weights does the part of that derivative which is not along x.
#[inline(always)]
pub fn line_terms<const D: usize>(place: [&(usize, LocalBasis); D], rows: usize) -> [LineTerm; 9] {
    let mut terms = [(0, [0.0; MAX_ENTRIES]); 9];
    for (term, (line, weights)) in terms.iter_mut().enumerate().take(3_usize.pow(D as u32 - 1)) {
        let offsets = [0, term % 3, term / 3];
        *line = (1..D).rev().fold(0, |line, axis| line * rows + place[axis].0 + offsets[axis]);
        for (weight, &pair) in weights.iter_mut().zip(&ENTRIES[..entry(0, D)]) {
            *weight = (1..D).map(|axis| place[axis].1[order_along(axis, pair)][offsets[axis]]).product();
        }
    }
    terms
}

impl<const D: usize> GridSpline<D> {
    pub(crate) fn new(knots: [Knots; D], coefficients: Vec<f64>) -> Self {
        debug_assert_eq!(coefficients.len(), knots.iter().map(Knots::nodes).product::<usize>());
        Self { knots, coefficients }
    }

    /// The number of cells along each axis.
    pub fn cells(&self) -> [usize; D] {
        self.knots.each_ref().map(Knots::cells)
    }

    pub(crate) fn knots(&self) -> &[Knots; D] {
        &self.knots
    }

    pub(crate) fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    fn locate(&self, axis: usize, position: f64) -> (usize, LocalBasis) {
        let cell = self.knots[axis].cell_of(position);
        (cell, self.knots[axis].basis(cell, position))
    }

    /// For a lattice that has points.
    pub(crate) fn places(&self, lattice: &Lattice<D>) -> Places<D> {
        let axes: [Vec<_>; D] =
            std::array::from_fn(|axis| lattice.axis(axis).iter().map(|&at| self.locate(axis, at)).collect());
        let cells = || axes[0].iter().map(|place| place.0);
        Places { columns: cells().min().unwrap_or(0)..cells().max().unwrap_or(0) + 3, axes }
    }

    /// The jets on one of a lattice's lines along x. `sums` is working memory.
    #[inline(always)]
    pub(crate) fn along_line<'a>(
        &self,
        Places { axes, columns }: &'a Places<D>,
        line: usize,
        sums: &'a mut Vec<[f64; MAX_ENTRIES]>,
    ) -> impl Iterator<Item = Jet<D>> + 'a {
        let indices = unflatten(line * axes[0].len(), axes.each_ref().map(Vec::len));
        sums.resize(columns.len(), [0.0; MAX_ENTRIES]);
        self.sum_lines(std::array::from_fn(|axis| &axes[axis][indices[axis]]), columns.start, sums);
        let (sums, first) = (&sums[..], columns.start);
        axes[0].iter().map(move |(cell, basis)| jet_along_x(basis, &sums[cell - first..][..3]))
    }

    /// Fills `sums` with the lines' weighted sums for the columns from `first` on.
    fn sum_lines(&self, place: [&(usize, LocalBasis); D], first: usize, sums: &mut [[f64; MAX_ENTRIES]]) {
        sums.fill([0.0; MAX_ENTRIES]);
        for (line, weights) in &line_terms(place, self.knots[1].nodes())[..3_usize.pow(D as u32 - 1)] {
            for (sum, coefficient) in sums.iter_mut().zip(&self.coefficients[line * self.knots[0].nodes() + first..]) {
                (0..entry(0, D)).for_each(|entry| sum[entry] += weights[entry] * coefficient);
            }
        }
    }
}

#[inline(always)]
fn jet_along_x<const D: usize>(basis: &LocalBasis, sums: &[[f64; MAX_ENTRIES]]) -> Jet<D> {
    let along = |order: usize, entry: usize| {
        basis[order][0] * sums[0][entry] + basis[order][1] * sums[1][entry] + basis[order][2] * sums[2][entry]
    };
    let (mut gradient, mut hessian) = (Point::zeros(), Matrix::zeros());
    for a in 0..D {
        gradient[a] = along(usize::from(a == 0), entry(0, a));
        for b in 0..D {
            hessian[(a, b)] = along(order_along(0, (a, b)), entry(a, b));
        }
    }
    Jet { value: along(0, 0), gradient, hessian }
}

impl<const D: usize> Potential<D> for GridSpline<D> {
    fn jet(&self, point: &Point<D>) -> Jet<D> {
        let place: [_; D] = std::array::from_fn(|axis| self.locate(axis, point[axis]));
        let mut sums = [[0.0; MAX_ENTRIES]; 3];
        self.sum_lines(place.each_ref(), place[0].0, &mut sums);
        jet_along_x(&place[0].1, &sums)
    }

    fn jets(&self, lattice: &Lattice<D>) -> Vec<Jet<D>> {
        let mut jets = vec![Jet::zero(); lattice.len()];
        if jets.is_empty() {
            return jets;
        }
        let (places, length) = (self.places(lattice), lattice.axis(0).len());
        let lines_per_task = TASK_ENTRIES.div_ceil(length);
        for_each_chunk(&mut jets, length * lines_per_task, |task, jets| {
            let mut sums = Vec::new();
            for (line, jets) in (task * lines_per_task..).zip(jets.chunks_mut(length)) {
                jets.iter_mut().zip(self.along_line(&places, line, &mut sums)).for_each(|(jet, own)| *jet = own);
            }
        });
        jets
    }
}
