//! The geometry of one triangle or tetrahedron.

use super::MAX_CORNERS;
use crate::numerics::geometry::symmetric::determinant;
use crate::{Matrix, Point};

pub type Barycentric = [f64; MAX_CORNERS];

/// Below this volume, relative to the product of the edges at a corner, round-off rules.
const FLATNESS: f64 = 1e-12;

#[derive(Clone, Debug)]
pub struct Simplex<const D: usize> {
    corners: [Point<D>; MAX_CORNERS],
    /// The gradient of each barycentric coordinate.
    pub gradients: [Point<D>; MAX_CORNERS],
    /// The side of a cube that is cut into `D!` simplices of this volume.
    pub size: f64,
}

impl<const D: usize> Simplex<D> {
    /// `None` if the corners lie in one hyperplane or are not finite.
    pub fn new(corner: impl Fn(usize) -> Point<D>) -> Option<Self> {
        let corners = std::array::from_fn(|i| if i <= D { corner(i) } else { Point::zeros() });
        let edges = Matrix::<D>::from_fn(|axis, i| corners[i + 1][axis] - corners[0][axis]);
        let volume = determinant(&edges).abs();
        let is_solid = volume > FLATNESS * edges.column_iter().map(|edge| edge.norm()).product::<f64>();
        let inverse = edges.try_inverse().filter(|_| is_solid)?;

        let mut gradients = [Point::zeros(); MAX_CORNERS];
        for i in 0..D {
            let gradient = inverse.row(i).transpose();
            gradients[i + 1] = gradient;
            gradients[0] -= gradient;
        }
        Some(Self { corners, gradients, size: volume.powf(1.0 / D as f64) })
    }

    pub fn corners(&self) -> &[Point<D>] {
        &self.corners[..=D]
    }

    pub fn barycentric(&self, point: &Point<D>) -> Barycentric {
        let offset = point - self.corners[0];
        let mut coordinates = self.gradients.map(|gradient| gradient.dot(&offset));
        coordinates[0] += 1.0;
        coordinates
    }

    pub fn point(&self, coordinates: &Barycentric) -> Point<D> {
        (0..=D).map(|i| self.corners[i] * coordinates[i]).sum()
    }

    pub fn centroid(&self) -> Point<D> {
        self.point(&[1.0 / (D + 1) as f64; MAX_CORNERS])
    }

    pub fn face_centre(&self, opposite: usize) -> Point<D> {
        (self.corners().iter().sum::<Point<D>>() - self.corners[opposite]) / D as f64
    }

    pub fn volume(&self) -> f64 {
        self.size.powi(D as i32) / [2.0, 6.0][D - 2]
    }

    pub fn face_area(&self, opposite: usize) -> f64 {
        D as f64 * self.volume() / self.height(opposite)
    }

    pub fn outward_normal(&self, opposite: usize) -> Point<D> {
        -self.gradients[opposite].normalize()
    }

    /// The distance from a corner to the face opposite it.
    pub fn height(&self, corner: usize) -> f64 {
        1.0 / self.gradients[corner].norm()
    }
}
