//! A solution as a picture, for the page's lab.

use super::Answer;
use super::answer::Solved;
use crate::Point;
use crate::numerics::dimension::with_dimension;
use crate::numerics::geometry::bounding_box;
use crate::numerics::parallel;
use crate::spline::{Potential, Spline};

const MAX_SIZE: usize = 2048;

/// A solution on a square of pixels in a plane of constant z, with rows from the top down. The
/// square is centred on the mesh's bounding box, and pixels outside the mesh hold NaN.
pub struct Slice {
    /// The plane's z, or 0 in 2D.
    pub z: f64,
    pub values: Vec<f64>,
    /// u less the exact solution. It is empty if that was not given.
    pub errors: Vec<f64>,
    /// The same by the estimate, if there is one.
    pub estimates: Vec<f64>,
}

impl Answer {
    /// On `size` by `size` pixels, at a height from 0 (the lowest z) to 1.
    pub(crate) fn slice(&self, height: f64, size: usize) -> Slice {
        with_dimension!(&self.solved, solved => solved.slice(height, size.min(MAX_SIZE)))
    }
}

impl<const D: usize> Solved<D> {
    fn slice(&self, height: f64, size: usize) -> Slice {
        let spline = self.spline();
        let (low, high) = bounding_box(spline.space().mesh().vertices());
        let (middle, side) = ((low + high) / 2.0, (high[0] - low[0]).max(high[1] - low[1]));
        let z = if D == 3 { low[D - 1] + height * (high - low)[D - 1] } else { 0.0 };
        let offset = |pixel: usize| side * ((pixel as f64 + 0.5) / size as f64 - 0.5);
        let point = |index: usize| {
            Point::from_fn(|axis, _| [middle[0] + offset(index % size), middle[1] - offset(index / size), z][axis])
        };
        let sample = |spline: &Spline<D>| {
            let value = |point: Point<D>| if spline.space().contains(&point) { spline.value(&point) } else { f64::NAN };
            parallel::map(size * size, 256, |index| value(point(index)))
        };
        let (values, estimates) = (sample(spline), self.estimated().map(sample).unwrap_or_default());
        let errors = self
            .exact
            .iter()
            .flat_map(|exact| values.iter().enumerate().map(move |(index, value)| value - exact.value(&point(index))))
            .collect();
        Slice { z, values, errors, estimates }
    }
}
