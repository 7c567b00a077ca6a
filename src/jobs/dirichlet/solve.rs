//! From a problem in words to its answer.

use super::answer::Solved;
use super::blind_spot::{Given, Search};
use super::{Answer, Equation, Formula, Problem};
use crate::collocation::{Dirichlet, Goal, Plan};
use crate::mesh::{AnyMesh, Mesh};
use crate::numerics::dimension::AnyDimension;
use crate::numerics::geometry::symmetric::determinant;
use crate::runtime::clock::timed;
use crate::spline::{Degree, Potential, Smoothness, SplineSpace};
use crate::{Error, Observer, Point, Result};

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
        let goal = self.goal()?;
        let plan = Plan {
            method: self.method,
            is_plain: self.plain,
            is_g_on_faces: self.is_g_on_faces(),
            max_simplices: goal.and(self.max_simplices),
        };
        let checked = dirichlet.solve_checked(&space, plan, goal, observer).map_err(|error| match error {
            Error::Setting { name: "f", problem } if f.is_none() => Error::setting(
                "f",
                format!(
                    "{problem}, as derived from the exact function, which may have a kink, a fold or no value there"
                ),
            ),
            other => other,
        })?;
        let given = Given { exact: exact.as_ref(), f: f.as_ref(), g: g.as_ref() };
        let interrupt = &observer.interrupt();
        let blind_spot = Search { problem: self, given, dirichlet: &dirichlet, checked: &checked, interrupt }.run()?;
        Ok(Solved { checked, blind_spot, exact: exact.clone(), first: space })
    }

    fn goal(&self) -> Result<Option<Goal>> {
        match self.tolerance {
            Some(tolerance) if tolerance > 0.0 && tolerance.is_finite() => Ok(Some(Goal::Tolerance(tolerance))),
            Some(other) => Err(Error::setting("tolerance", format!("{other} is not a positive number"))),
            None => Ok(self.adapt.then_some(Goal::Size)),
        }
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
