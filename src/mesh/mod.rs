//! Meshes of triangles (`D = 2`) and tetrahedra (`D = 3`).

mod conformity;
mod corners;
mod faces;
mod frame;
mod layers;
mod locate;
mod refine;
mod round;
mod shapes;
mod simplex;
pub(crate) mod subdivision;

pub(crate) use corners::Corner;
pub(crate) use faces::Face;
pub(crate) use layers::Side;
pub(crate) use locate::Locator;
pub(crate) use round::Round;
pub(crate) use shapes::Cells;
pub(crate) use simplex::{Barycentric, Simplex};

use crate::numerics::geometry::describe;
use crate::{Error, Point, Result};

/// The most corners a simplex has. Arrays of this length stand in for length `D + 1`, which
/// stable Rust cannot express; in 2D their last entry is unused.
pub(crate) const MAX_CORNERS: usize = 4;

/// No machine holds the equations of a larger mesh.
pub(crate) const MAX_SIMPLICES: usize = 1_000_000;

/// A mesh whose dimension is known only when the program runs.
#[derive(Clone, Debug)]
pub enum AnyMesh {
    /// Of triangles.
    Plane(Mesh<2>),
    /// Of tetrahedra.
    Space(Mesh<3>),
}

/// A conforming mesh of simplices.
#[derive(Clone, Debug)]
pub struct Mesh<const D: usize> {
    vertices: Vec<Point<D>>,
    /// `D + 1` vertex numbers per simplex, ascending, so that two neighbours list the corners of
    /// their common face in the same order.
    corners: Vec<usize>,
    simplices: Vec<Simplex<D>>,
    interior_faces: Vec<[Face; 2]>,
    boundary_faces: Vec<Face>,
    /// A round domain's true boundary.
    round: Option<Round>,
    /// For each vertex of a round domain, whether it stands for a point of that boundary.
    is_round: Vec<bool>,
}

impl<const D: usize> Mesh<D> {
    /// A mesh from its vertices and, for each simplex, `D + 1` vertex numbers in any order.
    ///
    /// # Errors
    /// If there is no simplex, a simplex is flat or names a vertex that does not exist, or the
    /// simplices do not meet face to face.
    pub fn new(vertices: Vec<Point<D>>, simplices: impl IntoIterator<Item = impl AsRef<[usize]>>) -> Result<Self> {
        let mesh = Self::trusted(vertices, simplices)?;
        conformity::check(&mesh)?;
        Ok(mesh)
    }

    /// For simplices that are known to meet face to face.
    fn trusted(vertices: Vec<Point<D>>, simplices: impl IntoIterator<Item = impl AsRef<[usize]>>) -> Result<Self> {
        const { assert!(D == 2 || D == 3, "meshes have two or three dimensions") };
        let mut corners = Vec::new();
        let mut geometry = Vec::new();
        for (number, simplex) in simplices.into_iter().enumerate() {
            let fault = |what: &str| Error::Mesh(format!("simplex {number} {what}"));
            let mut own = simplex.as_ref().to_vec();
            own.sort_unstable();
            if own.len() != D + 1 {
                return Err(fault(&format!("has {} corners instead of {}", own.len(), D + 1)));
            }
            if own[D] >= vertices.len() {
                return Err(fault(&format!("names vertex {}, which does not exist", own[D])));
            }
            geometry.push(
                Simplex::new(|corner| vertices[own[corner]])
                    .ok_or_else(|| fault(&format!("at {} is flat", describe(&vertices[own[0]]))))?,
            );
            corners.extend(own);
        }
        if geometry.is_empty() {
            return Err(Error::Mesh("it has no simplices".into()));
        }
        let (interior_faces, boundary_faces) = faces::pair_up(&corners, D + 1)?;
        Ok(Self {
            vertices,
            corners,
            simplices: geometry,
            interior_faces,
            boundary_faces,
            round: None,
            is_round: Vec::new(),
        })
    }

    /// The simplices whose centroids pass a test, as a mesh with flat sides. It has only the vertices that they use.
    pub(crate) fn part(&self, is_kept: impl Fn(&Point<D>) -> bool) -> Result<Self> {
        let kept = self.elements().zip(&self.simplices).filter(|(_, simplex)| is_kept(&simplex.centroid()));
        let (mut vertices, mut numbers) = (Vec::new(), vec![None; self.vertices.len()]);
        let mut renumbered = |&vertex: &usize| {
            *numbers[vertex].get_or_insert_with(|| {
                vertices.push(self.vertices[vertex]);
                vertices.len() - 1
            })
        };
        let simplices: Vec<Vec<_>> = kept.map(|(corners, _)| corners.iter().map(&mut renumbered).collect()).collect();
        Self::trusted(vertices, simplices)
    }

    /// The vertices.
    pub fn vertices(&self) -> &[Point<D>] {
        &self.vertices
    }

    /// The number of triangles or tetrahedra.
    pub fn simplex_count(&self) -> usize {
        self.simplices.len()
    }

    /// Each simplex's vertex numbers, ascending.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.corners.chunks(D + 1)
    }

    pub(crate) fn element(&self, simplex: usize) -> &[usize] {
        &self.corners[simplex * (D + 1)..][..=D]
    }

    /// Ascending.
    pub(crate) fn face_vertices(&self, face: &Face) -> impl Iterator<Item = usize> + use<'_, D> {
        let (vertices, opposite) = (self.element(face.simplex), face.opposite);
        (0..=D).filter(move |&corner| corner != opposite).map(|corner| vertices[corner])
    }

    pub(crate) fn volume(&self) -> f64 {
        self.simplices.iter().map(Simplex::volume).sum()
    }

    pub(crate) fn simplices(&self) -> &[Simplex<D>] {
        &self.simplices
    }

    /// Each face between two simplices, as seen from both.
    pub(crate) fn interior_faces(&self) -> &[[Face; 2]] {
        &self.interior_faces
    }

    pub(crate) fn boundary_faces(&self) -> &[Face] {
        &self.boundary_faces
    }
}
