//! The true boundary of a round domain, which its mesh's flat faces only approach.

use super::{Face, Mesh};
use crate::{Point, Result};

/// Points are put this far inside, in radii, so that a formula such as √(1 − r²) has a value there.
const INSET: f64 = 2e-15;

/// The points at `radius` from a circle of radius `ring` in the xy-plane: a torus, or without a ring
/// a circle or sphere round the origin.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    pub ring: f64,
    pub radius: f64,
}

impl Round {
    pub const UNIT_BALL: Self = Self { ring: 0.0, radius: 1.0 };

    /// The nearest point of the surface.
    pub fn project<const D: usize>(self, point: &Point<D>) -> Point<D> {
        let offset = self.offset(point);
        point - offset + offset.normalize() * (self.radius * (1.0 - INSET))
    }

    /// From the nearest point of the ring.
    fn offset<const D: usize>(self, point: &Point<D>) -> Point<D> {
        let in_plane = Point::<D>::from_fn(|axis, _| if axis < 2 { point[axis] } else { 0.0 });
        point - in_plane * (self.ring / in_plane.norm().max(f64::MIN_POSITIVE))
    }
}

impl<const D: usize> Mesh<D> {
    /// Says that the boundary faces whose corners lie on this surface stand for it.
    pub(crate) fn with_round(self, round: Round) -> Self {
        let is_round = self.vertices.iter().map(|vertex| (round.project(vertex) - vertex).norm() < 1e-9).collect();
        Self { round: Some(round), is_round, ..self }
    }

    /// A mesh of the same domain, whose vertices are this one's and one more between each pair of `parents`.
    pub(super) fn derived(
        &self,
        vertices: Vec<Point<D>>,
        simplices: Vec<Vec<usize>>,
        parents: &[[usize; 2]],
    ) -> Result<Self> {
        let mut is_round = self.is_round.clone();
        if self.round.is_some() {
            parents.iter().for_each(|&[a, b]| is_round.push(is_round[a] && is_round[b]));
        }
        Ok(Self { round: self.round, is_round, ..Self::trusted(vertices, simplices)? })
    }

    /// The mesh with the vertices that refinement left on flat faces moved onto the true boundary.
    pub(crate) fn snapped(self) -> Result<Self> {
        if self.round.is_none() {
            return Ok(self);
        }
        let mut vertices = self.vertices.clone();
        for face in self.boundary_faces().iter().filter(|face| self.round_at(face).is_some()) {
            self.face_vertices(face)
                .for_each(|vertex| vertices[vertex] = self.on_true_boundary(face, self.vertices[vertex]));
        }
        self.derived(vertices, self.elements().map(<[usize]>::to_vec).collect(), &[])
    }

    /// The surface that a boundary face stands for, unless it is really flat.
    pub(crate) fn round_at(&self, face: &Face) -> Option<Round> {
        self.round.filter(|_| self.face_vertices(face).all(|vertex| self.is_round[vertex]))
    }

    /// The point of the domain's boundary that a point of a boundary face stands for.
    pub(crate) fn on_true_boundary(&self, face: &Face, point: Point<D>) -> Point<D> {
        self.round_at(face).map_or(point, |round| round.project(&point))
    }
}
