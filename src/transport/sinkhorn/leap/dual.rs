//! Both sides' potentials, and the plan between them in outline.

use crate::Point;
use crate::transport::sinkhorn::grid::Level;
use crate::transport::sinkhorn::transform::Kernel;

/// The objective's round-off, in units of ε.
pub const NOISE: f64 = 1e-4;

/// Side 0 is the source, and side 1 the target.
pub struct Dual<'a, const D: usize> {
    pub level: &'a Level<D>,
    /// Onto each side.
    kernels: [&'a mut Kernel; 2],
    pub points: [Vec<Point<D>>; 2],
    /// Along each axis, what turns a side's lengths into cells.
    scales: [Point<D>; 2],
    pub potentials: [Vec<f64>; 2],
    /// For each cell, the cell of the other side with which it exchanges the most mass.
    pub partners: [Vec<u32>; 2],
    /// Σ μU + Σ νV
    pub value: f64,
}

impl<'a, const D: usize> Dual<'a, D> {
    pub fn new(level: &'a Level<D>, kernels: [&'a mut Kernel; 2], potential: &[f64]) -> Self {
        let scales = |side: usize| Point::from_fn(|axis, _| level.grid(1 - side).axes[axis].side / level.epsilon / 2.0);
        let mut dual = Self {
            level,
            kernels,
            points: [0, 1].map(|side| level.grid(side).support.points().collect()),
            scales: [0, 1].map(scales),
            potentials: Default::default(),
            partners: Default::default(),
            value: 0.0,
        };
        dual.set(0, potential);
        dual
    }

    /// A side's potential that gives its cells the right masses against this one of the other side.
    pub fn transform(&mut self, side: usize, other: &[f64]) -> Vec<f64> {
        let [to, from] = [side, 1 - side].map(|side| self.level.grid(side));
        let kernel = &mut self.kernels[side];
        let (potential, _) = kernel.transform(&from.support, from.exponents(other), &to.support, self.level.epsilon);
        self.partners[side] = kernel.peaks();
        potential
    }

    /// Sets one side's potential, and takes a round of Sinkhorn's from there, which also makes it convex.
    pub fn set(&mut self, side: usize, potential: &[f64]) {
        let other = self.transform(1 - side, potential);
        self.potentials[side] = self.transform(side, &other);
        self.potentials[1 - side] = other;
        self.value = (0..2).map(|side| self.level.grid(side).mean(self.potentials[side].iter().copied())).sum();
    }

    pub fn partners_of(&self, side: usize, cells: [u32; 2]) -> [u32; 2] {
        cells.map(|cell| self.partners[side][cell as usize])
    }

    /// In cells.
    pub fn distance(&self, side: usize, [a, b]: [u32; 2]) -> f64 {
        (self.points[side][a as usize] - self.points[side][b as usize]).component_mul(&self.scales[side]).norm()
    }
}
