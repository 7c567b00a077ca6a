//! The Dirichlet problem: an equation inside the mesh, and u = g on its boundary.

use super::{Iterate, Options, Work};
use crate::Point;
use crate::spline::{Potential, Spline};

type Function<'a, const D: usize> = Box<dyn Fn(&Point<D>) -> f64 + Sync + 'a>;

/// det D²u = f with u convex, or Δu = f, inside a domain, and u = g on its boundary. The method is
/// that of Lai and Lee, "Trivariate Spline Collocation Methods for Numerical Solution to 3D
/// Monge-Ampère Equation". It suits smooth solutions: `jobs::dirichlet::Problem` adds an estimate of the
/// error, and treats corners, flat sides and round boundaries.
///
/// ```
/// use brenier::collocation::{Dirichlet, Method};
/// use brenier::mesh::Mesh;
/// use brenier::spline::{Degree, Potential, Smoothness, SplineSpace};
/// use brenier::{Point, Unobserved};
///
/// let exact = |p: &Point<2>| (p.norm_squared() / 2.0).exp();
/// let density = |p: &Point<2>| (1.0 + p.norm_squared()) * p.norm_squared().exp();
///
/// let space = SplineSpace::new(Mesh::unit_square(4), Degree(5), Smoothness::C1)?;
/// let solution = Dirichlet::new(density, exact).solve(&space, Method::Newton, &mut Unobserved)?;
///
/// let middle = Point::from([0.5, 0.5]);
/// assert!((solution.potential.value(&middle) - exact(&middle)).abs() < 1e-5);
/// # Ok::<(), brenier::Error>(())
/// ```
pub struct Dirichlet<'a, const D: usize> {
    pub(super) right_side: Function<'a, D>,
    pub(super) boundary: Function<'a, D>,
    pub(super) is_poisson: bool,
    pub(super) exact: Option<&'a dyn Potential<D>>,
    pub(super) options: Options,
}

/// The outcome of a [`Dirichlet`] solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution<const D: usize> {
    /// The last iterate, or without convergence the best.
    pub potential: Spline<D>,
    /// Whether the iteration came to rest.
    pub converged: bool,
    /// The number of steps, on all meshes together.
    pub iterations: usize,
    /// The start and each iterate, on the last mesh.
    pub history: Vec<Iterate>,
    /// Where the time went, on the last mesh.
    pub work: Work,
}

impl<'a, const D: usize> Dirichlet<'a, D> {
    /// The Monge–Ampère problem with right side `density` = f ≥ 0 and boundary values `boundary` = g.
    pub fn new(
        density: impl Fn(&Point<D>) -> f64 + Sync + 'a,
        boundary: impl Fn(&Point<D>) -> f64 + Sync + 'a,
    ) -> Self {
        Self {
            right_side: Box::new(density),
            boundary: Box::new(boundary),
            is_poisson: false,
            exact: None,
            options: Options::default(),
        }
    }

    /// The Poisson problem Δu = f with u = g on the boundary. It is linear, so the method does not matter.
    pub fn poisson(
        right_side: impl Fn(&Point<D>) -> f64 + Sync + 'a,
        boundary: impl Fn(&Point<D>) -> f64 + Sync + 'a,
    ) -> Self {
        Self { is_poisson: true, ..Self::new(right_side, boundary) }
    }

    /// Sets the finer choices.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Gives the exact solution, so that the history holds errors and ρₖ. The solve does not use it.
    pub fn exact(self, exact: &'a dyn Potential<D>) -> Self {
        Self { exact: Some(exact), ..self }
    }
}
