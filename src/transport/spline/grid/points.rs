//! Sample points in a grid's cells, with the B-splines there.

use crate::numerics::geometry::unflatten;
use crate::numerics::pack::{LANES, Pack};
use crate::numerics::parallel::TASK_ENTRIES;
use crate::spline::knots::{Knots, LocalBasis};

/// The same point of eight cells in a row. Past the last cell everything is zero.
#[derive(Clone, Copy, Default)]
pub struct PointPack {
    pub weight: Pack<f32>,
    /// Of the cell's three B-splines.
    pub values: [Pack<f32>; 3],
    pub slopes: [Pack<f32>; 3],
}

/// Two points in each cell along each axis. A "line" of points runs along x.
pub struct Points<const D: usize> {
    pub positions: [Vec<f64>; D],
    pub weights: [Vec<f64>; D],
    /// Each point's cell, and the B-splines there.
    pub places: [Vec<(usize, LocalBasis)>; D],
    pub along_x: Vec<[PointPack; 2]>,
    /// For each pack of cells, the second derivatives of their B-splines, which are the same at both points.
    pub curvatures: Vec<[Pack<f64>; 3]>,
}

impl<const D: usize> Points<D> {
    pub fn new(knots: &[Knots; D], fractions: [f64; 2]) -> Self {
        let per_point = |axis: usize, of: &dyn Fn(f64, f64, f64) -> f64| -> Vec<f64> {
            knots[axis]
                .edges()
                .windows(2)
                .flat_map(|ends| fractions.map(|fraction| of(ends[0], ends[1] - ends[0], fraction)))
                .collect()
        };
        let positions: [_; D] =
            std::array::from_fn(|axis| per_point(axis, &|start, width, fraction| start + fraction * width));
        let weights: [_; D] = std::array::from_fn(|axis| per_point(axis, &|_, width, _| width / 2.0));
        let places: [Vec<_>; D] = std::array::from_fn(|axis| {
            positions[axis]
                .iter()
                .enumerate()
                .map(|(point, &at)| (point / 2, knots[axis].basis(point / 2, at)))
                .collect()
        });

        let mut along_x = vec![[PointPack::default(); 2]; knots[0].cells().div_ceil(LANES)];
        let mut curvatures = vec![[Pack::default(); 3]; along_x.len()];
        for (point, (cell, basis)) in places[0].iter().enumerate() {
            let (pack, lane) = (&mut along_x[cell / LANES][point % 2], cell % LANES);
            pack.weight.0[lane] = weights[0][point] as f32;
            for (own, curvature) in curvatures[cell / LANES].iter_mut().enumerate() {
                pack.values[own].0[lane] = basis[0][own] as f32;
                pack.slopes[own].0[lane] = basis[1][own] as f32;
                curvature.0[lane] = basis[2][own];
            }
        }
        Self { positions, weights, places, along_x, curvatures }
    }

    /// The number of lines along each axis, which is 1 along x.
    pub fn line_shape(&self) -> [usize; D] {
        std::array::from_fn(|axis| if axis == 0 { 1 } else { self.positions[axis].len() })
    }

    pub fn lines(&self) -> usize {
        self.line_shape().iter().product()
    }

    pub fn lines_per_task(&self) -> usize {
        TASK_ENTRIES.div_ceil(self.positions[0].len())
    }

    pub fn line(&self, line: usize) -> [usize; D] {
        unflatten(line, self.line_shape())
    }
}
