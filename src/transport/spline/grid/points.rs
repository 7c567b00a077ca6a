//! Sample points in a grid's cells, with the B-splines there.

use crate::numerics::geometry::unflatten;
use crate::numerics::pack::{LANES, Pack};
use crate::numerics::parallel::TASK_ENTRIES;
use crate::spline::knots::{Knots, LocalBasis};

/// The same point of eight cells in a row. Past the last cell everything is zero.
#[derive(Clone, Copy, Default)]
pub struct PointPack<T> {
    pub weight: Pack<T>,
    /// As in [`LocalBasis`].
    pub basis: [[Pack<T>; 3]; 3],
}

/// Two points in each cell along each axis. A "line" of points runs along x.
pub struct Points<const D: usize> {
    pub positions: [Vec<f64>; D],
    pub weights: [Vec<f64>; D],
    /// Each point's cell, and the B-splines there.
    pub places: [Vec<(usize, LocalBasis)>; D],
    pub along_x: Vec<[PointPack<f64>; 2]>,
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
        for (point, (cell, basis)) in places[0].iter().enumerate() {
            let (pack, lane) = (&mut along_x[cell / LANES][point % 2], cell % LANES);
            pack.weight.0[lane] = weights[0][point];
            pack.basis
                .as_flattened_mut()
                .iter_mut()
                .zip(basis.as_flattened())
                .for_each(|(pack, &value)| pack.0[lane] = value);
        }
        Self { positions, weights, places, along_x }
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
