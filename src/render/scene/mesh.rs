//! A map at the nodes of a lattice.

use nalgebra::Vector3;

use crate::numerics::geometry::flatten;
use crate::picture::sampling::trilinear_corners;
use crate::{Lattice, Point};

/// Points of the plane have z = 0.
pub type Position = Vector3<f32>;

/// The nested surfaces of a solid's potential, as shares of its range.
pub const LEVELS: [f32; 5] = [0.03, 0.12, 0.27, 0.48, 0.75];

/// Each buffer has one entry for each node, with x running fastest and every axis ascending. At
/// time t a node is at (1 − t)·before + t·after.
pub struct SceneMesh {
    /// The number of nodes along each axis, which is 1 along z in 2D.
    pub shape: [usize; 3],
    pub before: Vec<Position>,
    pub after: Vec<Position>,
    /// u, scaled to run from 0 to 1. It is 0 throughout for a map without a potential.
    pub potential: Vec<f32>,
    /// The least and the greatest u.
    pub potential_range: [f32; 2],
    /// How far from the origin the target reaches.
    pub extent: f32,
}

fn position<const D: usize>(point: &Point<D>) -> Position {
    Position::from_fn(|axis, _| if axis < D { point[axis] as f32 } else { 0.0 })
}

impl SceneMesh {
    /// The lattice spans the source's box. Each of its points has an image and u, and the target lies
    /// within `extent` of the origin.
    pub fn new<const D: usize>(lattice: &Lattice<D>, images: &[(Point<D>, f64)], extent: f64) -> Self {
        let (after, mut potential): (Vec<_>, Vec<f32>) =
            images.iter().map(|(image, u)| (position(image), *u as f32)).unzip();
        let (least, most) =
            potential.iter().fold((f32::MAX, f32::MIN), |(least, most), &u| (least.min(u), most.max(u)));
        potential.iter_mut().for_each(|u| *u = (*u - least) / (most - least).max(f32::MIN_POSITIVE));
        Self {
            shape: std::array::from_fn(|axis| if axis < D { lattice.shape()[axis] } else { 1 }),
            before: lattice.points().map(|point| position(&point)).collect(),
            after,
            potential,
            potential_range: [least, most],
            extent: extent as f32,
        }
    }

    /// Of the source's box.
    #[inline]
    pub fn half_sides(&self) -> Position {
        -self.before[0]
    }

    /// The cell of each axis that holds a point of the box, as its two nodes and the share of the second.
    #[inline]
    pub fn locate(&self, source: &Position) -> [([usize; 2], f32); 3] {
        let strides = [1, self.shape[0], self.shape[0] * self.shape[1]];
        [0, 1, 2].map(|axis| {
            let along = |node: usize| self.before[node * strides[axis]][axis];
            let [mut low, mut high] = [0, self.shape[axis] - 1];
            while high - low > 1 {
                let middle = (low + high) / 2;
                *(if along(middle) <= source[axis] { &mut low } else { &mut high }) = middle;
            }
            ([low, high], ((source[axis] - along(low)) / (along(high) - along(low)).max(1e-12)).clamp(0.0, 1.0))
        })
    }

    /// The nodes around a point of the box, with their weights.
    #[inline]
    pub fn around(&self, source: &Position) -> [([usize; 3], f32); 8] {
        trilinear_corners(&self.locate(source))
    }

    pub fn image_between(&self, source: &Position) -> Position {
        self.around(source).iter().map(|&(node, weight)| self.after[flatten(node, self.shape)] * weight).sum()
    }

    pub fn is_solid(&self) -> bool {
        self.shape[2] > 1
    }
}
