use super::{Point, unflatten};

/// All combinations of one coordinate per axis. Points are numbered with x running fastest.
#[derive(Clone, Debug, PartialEq)]
pub struct Lattice<const D: usize> {
    axes: [Vec<f64>; D],
}

impl<const D: usize> Lattice<D> {
    /// The lattice with these coordinates along each axis.
    pub fn new(axes: [Vec<f64>; D]) -> Self {
        Self { axes }
    }

    /// The corners of equal cells that fill the box from `-half_sides` to `half_sides`.
    pub fn corners(half_sides: &Point<D>, cells: [usize; D]) -> Self {
        Self::spread(half_sides, |axis| (0..=cells[axis]).map(move |i| i as f64 / cells[axis] as f64))
    }

    /// The centres of equal cells that fill the box from `-half_sides` to `half_sides`.
    pub fn centres(half_sides: &Point<D>, cells: [usize; D]) -> Self {
        Self::spread(half_sides, |axis| (0..cells[axis]).map(move |i| (i as f64 + 0.5) / cells[axis] as f64))
    }

    /// Like [`Self::corners`], with cells that shrink towards the box's sides, where maps onto
    /// round targets bend most. `strength` runs from 0 (equal cells) to 1 (Chebyshev points).
    pub(crate) fn graded(half_sides: &Point<D>, cells: [usize; D], strength: f64) -> Self {
        let grade = move |t: f64| t + strength * ((1.0 - (std::f64::consts::PI * t).cos()) / 2.0 - t);
        Self::spread(half_sides, |axis| (0..=cells[axis]).map(move |i| grade(i as f64 / cells[axis] as f64)))
    }

    /// `fractions` gives an axis's coordinates as shares of the box's side.
    pub(crate) fn spread<I: Iterator<Item = f64>>(half_sides: &Point<D>, fractions: impl Fn(usize) -> I) -> Self {
        Self::new(std::array::from_fn(|axis| fractions(axis).map(|t| (2.0 * t - 1.0) * half_sides[axis]).collect()))
    }

    /// The coordinates along one axis.
    pub fn axis(&self, axis: usize) -> &[f64] {
        &self.axes[axis]
    }

    /// The number of points along each axis.
    pub fn shape(&self) -> [usize; D] {
        std::array::from_fn(|axis| self.axes[axis].len())
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.shape().iter().product()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The point with this number.
    pub fn point(&self, index: usize) -> Point<D> {
        let indices = unflatten(index, self.shape());
        Point::from_fn(|axis, _| self.axes[axis][indices[axis]])
    }

    /// All points, in order.
    pub fn points(&self) -> impl Iterator<Item = Point<D>> + '_ {
        // Counting on spares each point a division for each axis.
        let mut indices = [0; D];
        (0..self.len()).map(move |_| {
            let point = Point::from(std::array::from_fn(|axis| self.axes[axis][indices[axis]]));
            for (index, along) in indices.iter_mut().zip(&self.axes) {
                *index += 1;
                if *index < along.len() {
                    break;
                }
                *index = 0;
            }
            point
        })
    }

    /// The centres of the cells whose corners it is.
    pub(crate) fn midpoints(&self) -> Self {
        Self::new(self.axes.each_ref().map(|axis| axis.windows(2).map(|ends| ends[0].midpoint(ends[1])).collect()))
    }

    /// Splits the last axis into at most `count` runs, which keeps the order of the points.
    pub(crate) fn layers(&self, count: usize) -> Vec<Self> {
        let along = &self.axes[D - 1];
        along.chunks(along.len().div_ceil(count)).map(|run| self.with_axis(D - 1, run.to_vec())).collect()
    }

    pub(crate) fn with_axis(&self, axis: usize, coordinates: Vec<f64>) -> Self {
        let mut axes = self.axes.clone();
        axes[axis] = coordinates;
        Self::new(axes)
    }

    /// The points whose coordinate along `axis` is the first one, and those where it is the last.
    pub(crate) fn sides(&self, axis: usize) -> [Self; 2] {
        let along = &self.axes[axis];
        [along[0], along[along.len() - 1]].map(|end| self.with_axis(axis, vec![end]))
    }
}
