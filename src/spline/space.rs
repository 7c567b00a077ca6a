use std::collections::HashMap;
use std::sync::Arc;

use super::bernstein::{Basis, MAX_DEGREE, MultiIndex};
use crate::mesh::{Barycentric, Locator, MAX_CORNERS, Mesh};
use crate::runtime::error::check_range;
use crate::{Point, Result};

/// The polynomial degree of a spline, from 2 to 20.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Degree(pub usize);

impl Degree {
    /// The least and the most.
    pub(crate) const LIMITS: [usize; 2] = [2, MAX_DEGREE];

    pub(crate) fn check(self) -> Result<()> {
        check_range("degree", self.0, Self::LIMITS)
    }
}

/// How many derivatives of a spline are continuous across faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Smoothness {
    /// A continuous gradient.
    C1,
    /// A continuous Hessian.
    C2,
}

impl Smoothness {
    /// From the least to the most.
    pub(crate) const ALL: [Self; 2] = [Self::C1, Self::C2];

    /// r
    pub(crate) fn order(self) -> usize {
        match self {
            Self::C1 => 1,
            Self::C2 => 2,
        }
    }
}

/// Piecewise polynomials in Bernstein–Bézier form on a mesh. Cloning is cheap.
///
/// Neighbouring pieces share the coefficients on their common face, so every spline is
/// continuous. The solvers impose the rest of the [`Smoothness`] by least squares.
#[derive(Clone, Debug)]
pub struct SplineSpace<const D: usize>(Arc<Shared<D>>);

#[derive(Debug)]
struct Shared<const D: usize> {
    mesh: Mesh<D>,
    locator: Locator<D>,
    basis: Basis<D>,
    smoothness: Smoothness,
    numbers: Vec<usize>,
    coefficient_count: usize,
}

impl<const D: usize> SplineSpace<D> {
    /// The splines of this degree and smoothness on a mesh.
    ///
    /// # Errors
    /// If the degree is out of range.
    #[inline(never)]
    pub fn new(mesh: Mesh<D>, Degree(degree): Degree, smoothness: Smoothness) -> Result<Self> {
        Degree(degree).check()?;
        let basis = Basis::new(degree);
        let mut known = HashMap::new();
        let mut numbers = Vec::with_capacity(mesh.simplex_count() * basis.len());
        for corners in mesh.elements() {
            for index in &basis.polynomials.indices {
                let next = known.len();
                numbers.push(*known.entry(domain_point_name(corners, index)).or_insert(next));
            }
        }
        let locator = Locator::new(&mesh);
        Ok(Self(Arc::new(Shared { mesh, locator, basis, smoothness, numbers, coefficient_count: known.len() })))
    }

    /// The mesh.
    pub fn mesh(&self) -> &Mesh<D> {
        &self.0.mesh
    }

    /// The degree.
    pub fn degree(&self) -> Degree {
        Degree(self.0.basis.degree())
    }

    /// The smoothness.
    pub fn smoothness(&self) -> Smoothness {
        self.0.smoothness
    }

    /// The number of coefficients, counting shared ones once.
    pub fn coefficient_count(&self) -> usize {
        self.0.coefficient_count
    }

    pub(crate) fn basis(&self) -> &Basis<D> {
        &self.0.basis
    }

    /// Simplex by simplex, the numbers of its coefficients.
    pub(super) fn all_numbers(&self) -> &[usize] {
        &self.0.numbers
    }

    pub(crate) fn numbers(&self, simplex: usize) -> &[usize] {
        let size = self.basis().len();
        &self.0.numbers[simplex * size..][..size]
    }

    /// Whether a point lies in the mesh.
    pub fn contains(&self, point: &Point<D>) -> bool {
        self.0.locator.holder(self.mesh(), point).is_some()
    }

    pub(crate) fn locate(&self, point: &Point<D>) -> (usize, Barycentric) {
        self.0.locator.locate(self.mesh(), point)
    }
}

/// Names a domain point by its vertices and their shares, the same from every simplex that has it.
fn domain_point_name(corners: &[usize], index: &MultiIndex) -> [(usize, usize); MAX_CORNERS] {
    let mut used = corners.iter().copied().zip(index.iter().copied()).filter(|&(_, share)| share > 0);
    std::array::from_fn(|_| used.next().unwrap_or_default())
}
