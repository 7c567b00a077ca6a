//! The Dirichlet problem: an equation inside the mesh, and u = g on its boundary.

use super::conditions::{BoundaryValue, MongeAmpere, Poisson};
use super::newton::{Newton, Pinned, Problem};
use crate::spline::{Spline, SplineSpace};
use crate::{Observer, Point, Progress, Result};

const TOLERANCE: f64 = 1e-12;
const MAX_STEPS: usize = 100;

/// det D²u = f inside a domain and u = g on its boundary, with u convex.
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
#[derive(Clone, Debug)]
pub struct Dirichlet<F, G> {
    density: F,
    boundary: G,
}

/// How the nonlinear equation is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// Damped Newton steps on a form of the equation that only convex functions satisfy.
    #[default]
    Newton,
}

/// The outcome of a [`Dirichlet`] solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution<const D: usize> {
    /// The best iterate.
    pub potential: Spline<D>,
    /// Whether the iteration came to rest.
    pub converged: bool,
    /// The number of steps.
    pub iterations: usize,
}

impl<F, G> Dirichlet<F, G> {
    /// The problem with right side `density` = f ≥ 0 and boundary values `boundary` = g.
    pub fn new<const D: usize>(density: F, boundary: G) -> Self
    where
        F: Fn(&Point<D>) -> f64 + Sync,
        G: Fn(&Point<D>) -> f64 + Sync,
    {
        Self { density, boundary }
    }

    /// Solves it in a spline space, starting as Lai and Lee do from Δu = d·f^(1/d).
    ///
    /// # Errors
    /// If f is negative, f or g is not finite, or the observer cancels.
    pub fn solve<const D: usize>(
        &self,
        space: &SplineSpace<D>,
        method: Method,
        observer: &mut dyn Observer,
    ) -> Result<Solution<D>>
    where
        F: Fn(&Point<D>) -> f64 + Sync,
        G: Fn(&Point<D>) -> f64 + Sync,
    {
        let Method::Newton = method;
        let boundary = &BoundaryValue(&self.boundary);
        let mut newton = Newton::new(space, Pinned::Constant);
        newton.start_from(&space.interpolate(|_| 0.0), 1.0);
        let laplacian = |point: &Point<D>| D as f64 * (self.density)(point).powf(1.0 / D as f64);
        newton.step(Problem { equation: &Poisson(laplacian), boundary })?;

        let equation = &MongeAmpere { density: &self.density, stretch: Point::repeat(1.0) };
        newton.change_problem();
        let (mut iterations, mut verdict) = (0, None);
        while verdict.is_none() && iterations < MAX_STEPS {
            let step = newton.step(Problem { equation, boundary })?;
            iterations += 1;
            Progress { iteration: iterations, round: 1, residual: step.residual, step: step.size }.tell(observer)?;
            verdict = step.verdict(TOLERANCE);
        }
        Ok(Solution { potential: newton.spline(), converged: verdict == Some(true), iterations })
    }
}
