//! A spline's distance from the exact solution, measured as in the paper.

use serde::Serialize;

use crate::Point;
use crate::mesh::Simplex;
use crate::numerics::geometry::bounding_box;
use crate::numerics::parallel;
use crate::spline::bernstein::Bernstein;
use crate::spline::monomials::Monomials;
use crate::spline::{Jet, Potential, Spline};

/// Points this near a simplex, in barycentric coordinates, belong to it.
const MARGIN: f64 = 1e-10;
const MAX_GRID: usize = 2001;

/// Root mean squares of the error e over the points of a grid that lie in the mesh. A point where
/// a derivative of the exact solution is not finite is left out of the norms that need it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Errors {
    /// Of e.
    pub l2: f64,
    /// Of e and its gradient together.
    pub h1: f64,
    /// Of e, its gradient and its distinct second derivatives together.
    pub h2: f64,
    /// The largest |e|.
    pub max: f64,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    squares: [f64; 3],
    counts: [usize; 3],
    largest: f64,
}

impl Tally {
    fn add<const D: usize>(&mut self, found: &Jet<D>, exact: &Jet<D>) {
        let (error, hessian) = (found.value - exact.value, found.hessian - exact.hessian);
        let with_gradient = error * error + (found.gradient - exact.gradient).norm_squared();
        let with_hessian = with_gradient + (hessian.norm_squared() + hessian.diagonal().norm_squared()) / 2.0;
        for (order, square) in [error * error, with_gradient, with_hessian].into_iter().enumerate() {
            if square.is_finite() {
                self.squares[order] += square;
                self.counts[order] += 1;
            }
        }
        if error.is_finite() {
            self.largest = self.largest.max(error.abs());
        }
    }
}

impl Errors {
    /// The points along each axis of the paper's grid.
    pub const PAPER_GRID: usize = 351;

    /// On a grid of `points` points along each axis of the mesh's bounding box, from 2 to 2001.
    #[inline(never)]
    pub fn measure<const D: usize>(spline: &Spline<D>, exact: &dyn Potential<D>, points: usize) -> Self {
        let (simplices, points) = (spline.space().mesh().simplices(), points.clamp(2, MAX_GRID));
        let (low, high) = bounding_box(simplices.iter().flat_map(Simplex::corners));
        let grid: [Vec<f64>; D] = std::array::from_fn(|axis| {
            (0..points).map(|i| low[axis] + (high - low)[axis] * (i as f64 / (points - 1) as f64)).collect()
        });
        let bases: Vec<_> = (0..=spline.space().degree().0).map(Bernstein::new).collect();
        let piece =
            |number: usize| (Monomials::of_piece(spline, number, &bases), bounding_box(simplices[number].corners()));
        let pieces = parallel::map(simplices.len(), 1, piece);
        let slack = MARGIN * (high - low).norm();
        let between = |axis: usize, from: f64, to: f64| {
            grid[axis].partition_point(|&at| at < from - slack)..grid[axis].partition_point(|&at| at <= to + slack)
        };

        let tally_plane = |plane: usize| {
            let (mut tally, mut is_counted) = (Tally::default(), vec![false; points * points]);
            for (simplex, (polynomial, (low, high))) in simplices.iter().zip(&pieces) {
                if D == 3 && !(low[D - 1] - slack..=high[D - 1] + slack).contains(&grid[D - 1][plane]) {
                    continue;
                }
                let polynomial = polynomial.plane(grid[D - 1][plane]);
                for row in between(1, low[1], high[1]) {
                    let mut point = Point::from_fn(|axis, _| grid[axis][[0, row, plane][axis]]);
                    let Some([from, to]) = chord(simplex, &point) else { continue };
                    let jet = polynomial.line(point[1]);
                    for column in between(0, from, to)
                        .filter(|column| !std::mem::replace(&mut is_counted[row * points + column], true))
                    {
                        point[0] = grid[0][column];
                        tally.add(&jet(point[0]), &exact.jet(&point));
                    }
                }
            }
            tally
        };
        let tallies = parallel::map(points.pow(D as u32 - 2), 1, tally_plane);
        let norm = |order: usize| {
            let count = tallies.iter().map(|tally| tally.counts[order]).sum::<usize>();
            (tallies.iter().map(|tally| tally.squares[order]).sum::<f64>() / count as f64).sqrt()
        };
        Self {
            l2: norm(0),
            h1: norm(1),
            h2: norm(2),
            max: tallies.iter().map(|tally| tally.largest).fold(0.0, f64::max),
        }
    }
}

/// The x at which the line along x through a point enters a simplex and leaves it.
fn chord<const D: usize>(simplex: &Simplex<D>, point: &Point<D>) -> Option<[f64; 2]> {
    let [mut from, mut to] = [f64::NEG_INFINITY, f64::INFINITY];
    for (depth, gradient) in simplex.barycentric(point).into_iter().zip(simplex.gradients).take(D + 1) {
        let crossing = point[0] - (depth + MARGIN) / gradient[0];
        match gradient[0] {
            slope if slope > 0.0 => from = from.max(crossing),
            slope if slope < 0.0 => to = to.min(crossing),
            _ if depth < -MARGIN => return None,
            _ => {}
        }
    }
    (from <= to).then_some([from, to])
}
