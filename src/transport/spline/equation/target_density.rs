//! The target's density g, made continuous so that Newton's method can follow it.

use super::means::Means;
use crate::Point;

/// Interpolates linearly between the means under B-splines on equal cells.
pub struct TargetDensity<'a, const D: usize> {
    values: &'a [f64],
    /// The largest value.
    pub peak: f64,
    shape: [usize; D],
    /// Node i lies at (i − offset) / scale.
    scale: [f64; D],
    offset: [f64; D],
}

impl<'a, const D: usize> TargetDensity<'a, D> {
    pub fn new(means: &'a Means<D>) -> Self {
        let (shape, knots) = (means.shape(), means.knots.each_ref());
        let scale = knots.map(|knots| knots.cells() as f64 / (knots.edges()[knots.cells()] - knots.edges()[0]));
        let offset = knots.map(|knots| (knots.cells() + 1) as f64 / 2.0);
        Self { values: &means.values, peak: means.peak(), shape, scale, offset }
    }

    /// Outside the target it is the value at the nearest point.
    #[inline(always)]
    pub fn at(&self, point: &Point<D>) -> f64 {
        let (mut first, mut step, mut steps, mut fractions) = (0, 1, [0; D], [0.0; D]);
        for axis in 0..D {
            let place = (point[axis] * self.scale[axis] + self.offset[axis]).clamp(0.5, self.shape[axis] as f64 - 1.5);
            let node = place as u32;
            (steps[axis], fractions[axis]) = (step, place - f64::from(node));
            first += node as usize * step;
            step *= self.shape[axis];
        }
        let between = |low: f64, high: f64, axis: usize| low + fractions[axis] * (high - low);
        let on_line = |first: usize| between(self.values[first], self.values[first + 1], 0);
        let on_layer = |first: usize| between(on_line(first), on_line(first + steps[1]), 1);
        if D == 2 { on_layer(first) } else { between(on_layer(first), on_layer(first + steps[D - 1]), D - 1) }
    }
}
