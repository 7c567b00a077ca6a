//! One level's cells, and how its vectors are laid out.

mod derivatives;
mod folds;
mod points;

pub use self::derivatives::{Section, Symmetric};
pub use self::folds::Folds;
pub use self::points::PointPack;
use self::points::Points;
use crate::numerics::geometry::unflatten;
use crate::numerics::pack::LANES;
use crate::numerics::parallel::{TASK_ENTRIES, sum_chunks};
use crate::numerics::tensor::{Banded, Real};
use crate::spline::GridSpline;
use crate::spline::knots::{GAUSS, Knots};

/// Zeros on both ends of each line of a vector, so that no loop needs a case for the box's sides.
pub const GUARD: usize = 2;

/// A vector has one entry per B-spline, or "node". It is stored as lines along x, each filled up
/// to whole packs and guarded.
pub struct Grid<const D: usize> {
    pub knots: [Knots; D],
    pub gauss: Points<D>,
    /// The length of a stored line.
    pub stride: usize,
    /// The number of lines along each axis, which is 1 along x.
    pub line_shape: [usize; D],
    /// The integrals of the B-splines along each axis; along x as a stored line.
    pub volumes: [Vec<f64>; D],
}

impl<const D: usize> Grid<D> {
    pub fn new(knots: [Knots; D]) -> Self {
        let stride = knots[0].nodes().next_multiple_of(LANES) + 2 * GUARD;
        let mut volumes: [Vec<f64>; D] =
            knots.each_ref().map(|knots| (0..knots.nodes()).map(|node| knots.volume(node)).collect());
        volumes[0].resize(stride, 0.0);
        volumes[0].rotate_right(GUARD);
        let line_shape = std::array::from_fn(|axis| if axis == 0 { 1 } else { knots[axis].nodes() });
        Self { gauss: Points::new(&knots, GAUSS), stride, line_shape, volumes, knots }
    }

    pub fn lines(&self) -> usize {
        self.line_shape.iter().product()
    }

    pub fn line(&self, line: usize) -> [usize; D] {
        unflatten(line, self.line_shape)
    }

    /// The product of a line's volumes along the slow axes.
    pub fn line_volume(&self, line: usize) -> f64 {
        let indices = self.line(line);
        (1..D).map(|axis| self.volumes[axis][indices[axis]]).product()
    }

    pub fn zeros<T: Real>(&self) -> Vec<T> {
        vec![T::default(); self.stride * self.lines()]
    }

    /// Where a node is stored.
    pub fn position(&self, mut node: [usize; D]) -> usize {
        let along_x = std::mem::take(&mut node[0]);
        crate::numerics::geometry::flatten(node, self.line_shape) * self.stride + GUARD + along_x
    }

    pub fn lines_per_task(&self) -> usize {
        TASK_ENTRIES.div_ceil(self.stride)
    }

    /// Calls `work` on each line of `vector` in parallel, and sums what it returns in a fixed order.
    pub fn sum_lines<T: Send>(&self, vector: &mut [T], work: impl Fn(usize, &mut [T]) -> f64 + Sync) -> f64 {
        self.sum_lines_with(vector, || (), |(), line, entries| work(line, entries))
    }

    /// The same with scratch space for each task. A line may hold several numbers per node.
    pub fn sum_lines_with<T: Send, S>(
        &self,
        vector: &mut [T],
        scratch: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, usize, &mut [T]) -> f64 + Sync,
    ) -> f64 {
        let (length, per_task) = (vector.len() / self.lines(), self.lines_per_task());
        sum_chunks(vector, length * per_task, |task, lines| {
            let mut scratch = scratch();
            (task * per_task..)
                .zip(lines.chunks_mut(length))
                .map(|(line, entries)| work(&mut scratch, line, entries))
                .sum::<f64>()
        })
    }

    pub fn for_each_line<T: Send>(&self, vector: &mut [T], work: impl Fn(usize, &mut [T]) + Sync) {
        self.sum_lines(vector, |line, entries| {
            work(line, entries);
            0.0
        });
    }

    /// One line of a vector.
    pub fn of<'a, T>(&self, vector: &'a [T], line: usize) -> &'a [T] {
        &vector[line * self.stride..][..self.stride]
    }

    /// Where an axis's nodes start in a vector, and how long the vector is along that axis.
    pub fn frame(&self, axis: usize) -> [usize; 2] {
        if axis == 0 { [GUARD, self.stride] } else { [0, self.knots[axis].nodes()] }
    }

    /// Makes a matrix between the nodes of two grids act on their vectors.
    pub fn framed<T: Real>(&self, axis: usize, from: &Self, matrix: &Banded) -> Banded<T> {
        let (rows, columns) = (self.frame(axis), from.frame(axis));
        matrix.framed([rows[0], columns[0]], [rows[1], columns[1]])
    }

    pub fn spline(&self, vector: &[f64]) -> GridSpline<D> {
        let nodes = GUARD..GUARD + self.knots[0].nodes();
        let lines: Vec<_> = vector.chunks(self.stride).map(|line| &line[nodes.clone()]).collect();
        GridSpline::new(self.knots.clone(), lines.concat())
    }

    pub fn is_vector_of(&self, vector: &[f64], spline: &GridSpline<D>) -> bool {
        let nodes = self.knots[0].nodes();
        let lines = vector.chunks(self.stride).map(|line| &line[GUARD..][..nodes]);
        *spline.knots() == self.knots && lines.eq(spline.coefficients().chunks(nodes))
    }

    /// A spline that agrees with the vector's on the layer of cells at one side of the box.
    pub fn spline_at_side(&self, vector: &[f64], normal: usize, is_upper: bool) -> GridSpline<D> {
        // The outer cell's B-splines depend on the next cell's width too.
        let cells = self.knots[normal].cells().min(2);
        let first = if is_upper { self.knots[normal].cells() - cells } else { 0 };
        let mut knots = self.knots.clone();
        knots[normal] = Knots::new(self.knots[normal].edges()[first..=first + cells].to_vec());

        let mut shape = knots.each_ref().map(Knots::nodes);
        let length = std::mem::replace(&mut shape[0], 1);
        let mut coefficients = Vec::new();
        for line in 0..shape.iter().product() {
            let mut node = unflatten(line, shape);
            node[normal] += first;
            coefficients.extend_from_slice(&vector[self.position(node)..][..length]);
        }
        GridSpline::new(knots, coefficients)
    }

    /// The coefficients of a spline on any knots, as a vector of this grid.
    pub fn vector(&self, spline: &GridSpline<D>) -> Vec<f64> {
        let transfers: [Banded; D] = std::array::from_fn(|axis| {
            let (own, [first, rows]) = (&spline.knots()[axis], self.frame(axis));
            own.transfer_to(&self.knots[axis]).framed([first, 0], [rows, own.nodes()])
        });
        crate::numerics::tensor::apply_along_axes(transfers.each_ref(), spline.coefficients())
    }
}
