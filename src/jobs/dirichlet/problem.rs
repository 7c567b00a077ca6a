use serde::{Deserialize, Serialize};

use super::answer::Solved;
use super::{Answer, Formula};
use crate::collocation::{Dirichlet, Goal, Method, Options, Plan};
use crate::mesh::{AnyMesh, Mesh};
use crate::numerics::dimension::AnyDimension;
use crate::numerics::geometry::symmetric::determinant;
use crate::runtime::clock::timed;
use crate::spline::{Degree, Potential, Smoothness, SplineSpace};
use crate::{Error, Observer, Point, Result};

/// What u must satisfy inside the domain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Equation {
    /// det D²u = f, with u convex.
    #[default]
    MongeAmpere,
    /// Δu = f.
    Poisson,
}

/// A Dirichlet problem in words, under the names of the flags. The formulas are [`Formula`]s.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(default)]
#[non_exhaustive]
pub struct Problem {
    /// The exact solution. f and g are derived from it unless they are given.
    pub exact: Option<String>,
    /// The right side.
    pub f: Option<String>,
    /// The boundary values.
    pub g: Option<String>,
    /// The equation.
    pub equation: Equation,
    /// The splines' degree D.
    pub degree: usize,
    /// The splines' smoothness r, which is 1 or 2.
    pub smoothness: usize,
    /// The iteration.
    pub method: Method,
    /// Whether to refine the mesh where the residuals are largest.
    pub adapt: bool,
    /// Refine until the estimated error is under this share of u's range. Failing that, the best
    /// answer is given as not converged.
    pub tolerance: Option<f64>,
    /// How far refinement may go. For `adapt` the default is 1500 simplices, or twice the first
    /// mesh's if that is more. A `tolerance` goes as far as the memory.
    pub max_simplices: Option<usize>,
    /// Whether to keep to the paper's method, with no treatment of corners, flat sides, round
    /// boundaries or f = 0.
    pub plain: bool,
    /// The finer choices.
    #[serde(flatten)]
    pub options: Options,
}

impl Default for Problem {
    fn default() -> Self {
        let (equation, method, options) = Default::default();
        Self {
            exact: None,
            f: None,
            g: None,
            equation,
            degree: 5,
            smoothness: 1,
            method,
            adapt: false,
            tolerance: None,
            max_simplices: None,
            plain: false,
            options,
        }
    }
}

impl Problem {
    /// Solves it on a mesh.
    ///
    /// # Errors
    /// If a formula is missing or does not parse, or as [`Dirichlet::solve`].
    pub fn solve(&self, mesh: AnyMesh, observer: &mut dyn Observer) -> Result<Answer> {
        let (solved, seconds) = timed(|| match mesh {
            AnyMesh::Plane(mesh) => self.solve_on(mesh, observer).map(AnyDimension::Plane),
            AnyMesh::Space(mesh) => self.solve_on(mesh, observer).map(AnyDimension::Space),
        });
        Ok(Answer { solved: solved?, seconds, problem: self.clone() })
    }

    fn solve_on<const D: usize>(&self, mesh: Mesh<D>, observer: &mut dyn Observer) -> Result<Solved<D>> {
        let parse = |name, text: &Option<String>| {
            text.as_deref().map(|text| Formula::<D>::parse_setting(name, text)).transpose()
        };
        let (exact, f, g) = (parse("exact", &self.exact)?, parse("f", &self.f)?, parse("g", &self.g)?);
        let missing = |name| Error::setting(name, "it is missing: give f and g, or the exact solution");
        let (inner, boundary) = (
            f.as_ref().or(exact.as_ref()).ok_or_else(|| missing("f"))?,
            g.as_ref().or(exact.as_ref()).ok_or_else(|| missing("g"))?,
        );
        let right_side = |point: &Point<D>| if f.is_some() { inner.value(point) } else { self.left_side(inner, point) };
        let boundary = |point: &Point<D>| boundary.value(point);
        let mut dirichlet = match self.equation {
            Equation::MongeAmpere => Dirichlet::new(right_side, boundary),
            Equation::Poisson => Dirichlet::poisson(right_side, boundary),
        };
        if let Some(exact) = &exact {
            dirichlet = dirichlet.exact(exact);
        }
        let (dirichlet, space) = (dirichlet.options(self.options), self.space(mesh)?);
        let checked = dirichlet.solve_checked(&space, self.plan()?, observer)?;
        let concave_at = dirichlet.concave_boundary_point(space.mesh());
        Ok(Solved { checked, exact: exact.clone(), concave_at, first: space })
    }

    fn plan(&self) -> Result<Plan> {
        let goal = match self.tolerance {
            Some(tolerance) if tolerance > 0.0 && tolerance.is_finite() => Some(Goal::Tolerance(tolerance)),
            Some(other) => return Err(Error::setting("tolerance", format!("{other} is not a positive number"))),
            None => self.adapt.then_some(Goal::Size),
        };
        // An exact solution holds on the flat faces too, and they are nearer than the true boundary.
        let is_g_on_faces = self.f.is_none() && self.g.is_none();
        Ok(Plan {
            method: self.method,
            is_plain: self.plain,
            is_g_on_faces,
            goal,
            max_simplices: goal.and(self.max_simplices),
        })
    }

    fn left_side<const D: usize>(&self, exact: &Formula<D>, point: &Point<D>) -> f64 {
        let hessian = exact.hessian(point);
        match (self.equation, determinant(&hessian)) {
            (Equation::Poisson, _) => hessian.trace(),
            // A determinant that is zero comes out with either sign.
            (_, determinant) if determinant.abs() < 1e-14 * hessian.amax().powi(D as i32) => 0.0,
            (_, determinant) => determinant,
        }
    }

    fn space<const D: usize>(&self, mesh: Mesh<D>) -> Result<SplineSpace<D>> {
        let smoothness = (Smoothness::ALL.into_iter().find(|own| own.order() == self.smoothness))
            .ok_or_else(|| Error::setting("smoothness", format!("{} is not 1 or 2", self.smoothness)))?;
        Degree(self.degree).check()?;
        self.options.checked_size::<D>(mesh.simplex_count(), self.degree)?;
        SplineSpace::new(mesh, Degree(self.degree), smoothness)
    }
}
