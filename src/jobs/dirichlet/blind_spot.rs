//! What a solve and its estimate both miss, because they know the formulas only at their points.

use super::survey::{FINEST, Spot, Survey, extent};
use super::{Equation, Formula, Problem};
use crate::collocation::{Checked, Dirichlet, Estimate, Sample};
use crate::spline::{Jet, Potential, Spline};
use crate::{Interrupt, Point, Result};

/// An error under this share of u's range is round-off.
const ROUND_OFF: f64 = 1e-9;
/// The estimate is wrong if the root mean square of the error is this many times as large.
const LOW_ESTIMATE: f64 = 3.0;
/// Its peak is less sure. It is wrong if the error at a point is so many times as large: the first factor serves for
/// an error that is notable, and the second for any.
const LOW_PEAK: [f64; 2] = [2.5, 10.0];
/// As a share of u's range.
const NOTABLE: f64 = 0.01;
/// Gradients are compared this far to either side of a kink, as a share of the mesh's extent, and then `ZOOM` times as far.
const STEP: f64 = 100.0 * FINEST;
const ZOOM: f64 = 30.0;

/// Why the estimate of the error does not hold.
pub(super) enum BlindSpot<const D: usize> {
    /// The exact solution's gradient jumps here, and the f that is derived from it lacks that.
    Kink(Point<D>),
    /// The formula with this name has detail between the points, which leaves an error of about this size.
    Detail { name: &'static str, at: Point<D>, error: f64 },
}

/// The formulas as they were given.
pub(super) struct Given<'a, const D: usize> {
    pub exact: Option<&'a Formula<D>>,
    pub f: Option<&'a Formula<D>>,
    pub g: Option<&'a Formula<D>>,
}

pub(super) struct Search<'a, const D: usize> {
    pub problem: &'a Problem,
    pub given: Given<'a, D>,
    pub dirichlet: &'a Dirichlet<'a, D>,
    pub checked: &'a Checked<D>,
    pub interrupt: &'a Interrupt,
}

const EXACT: &str = "the exact function";

impl<const D: usize> Search<'_, D> {
    #[inline(never)]
    pub fn run(&self) -> Result<Option<BlindSpot<D>>> {
        let Given { exact, f, g } = self.given;
        let mesh = self.spline().space().mesh();
        let survey = Survey { mesh, is_g_on_faces: self.problem.is_g_on_faces(), interrupt: self.interrupt };
        let inside = f.or(exact).map_or(Ok(Vec::new()), |formula| survey.inside(formula))?;
        let derived_from = exact.filter(|_| f.is_none());
        if let Some(point) = derived_from.and_then(|exact| self.kink(exact, &inside)) {
            return Ok(Some(BlindSpot::Kink(point)));
        }
        let Some(estimate) = &self.checked.estimate else { return Ok(None) };
        let found = match derived_from {
            Some(exact) if self.should_agree_with(exact, estimate) => self.misfit(EXACT, exact, &inside, estimate)?,
            Some(_) => self.missed_source(EXACT, &inside, estimate)?,
            None => self.missed_source("f", &inside, estimate)?,
        };
        let Some(boundary) = g.or(exact).filter(|_| found.is_none()) else { return Ok(found) };
        self.misfit(if g.is_some() { "g" } else { EXACT }, boundary, &survey.on_boundary(boundary)?, estimate)
    }

    fn spline(&self) -> &Spline<D> {
        &self.checked.solution.potential
    }

    /// A point where the gradient changes as much over a short step as over a long one.
    fn kink(&self, exact: &Formula<D>, spots: &[Spot<D>]) -> Option<Point<D>> {
        let space = self.spline().space();
        let step = STEP * extent(space.mesh());
        let around = |point: Point<D>, step: f64| {
            let offset =
                move |side: usize| Point::from_fn(|axis, _| f64::from(axis == side / 2) * [step, -step][side % 2]);
            (0..2 * D).map(move |side| point + offset(side))
        };
        let jump =
            |jets: &[Jet<D>]| jets.chunks(2).map(|ends| (ends[0].gradient - ends[1].gradient).norm()).sum::<f64>();
        let is_kink = |&point: &Point<D>| {
            let [near, far] =
                [step, ZOOM * step].map(|step| Vec::from_iter(around(point, step).map(|own| exact.jet(&own))));
            // At the tip of a cone the Hessian is as large as the jump, and holds all of the Laplacian.
            let is_tip = near.iter().any(|jet| step * jet.hessian.amax() > 0.05 * jump(&near));
            jump(&near) > (0.8 * jump(&far)).max(ROUND_OFF * near[0].gradient.norm())
                && !(is_tip && self.problem.equation == Equation::Poisson)
                && around(point, ZOOM * ZOOM * step).all(|own| space.contains(&own))
        };
        spots.iter().filter(|spot| spot.width < step / 10.0).map(|spot| spot.point).find(is_kink)
    }

    /// Whether detail is the only reason that is left for the spline to differ from the exact function.
    fn should_agree_with(&self, exact: &Formula<D>, estimate: &Estimate<D>) -> bool {
        let mesh = self.spline().space().mesh();
        let is_its_boundary = |g: &Formula<D>| {
            let centres = mesh
                .boundary_faces()
                .iter()
                .map(|face| mesh.on_true_boundary(face, mesh.simplices()[face.simplex].face_centre(face.opposite)));
            centres.map(|point| (g.value(&point) - exact.value(&point)).abs()).all(|gap| gap <= credible_peak(estimate))
        };
        self.checked.solution.converged
            && (self.problem.equation == Equation::Poisson || exact.is_convex_on(mesh))
            && self.given.g.is_none_or(is_its_boundary)
    }

    /// Where the spline is further from a formula that it should equal than the estimate allows.
    fn misfit(
        &self,
        name: &'static str,
        formula: &Formula<D>,
        spots: &[Spot<D>],
        estimate: &Estimate<D>,
    ) -> Result<Option<BlindSpot<D>>> {
        let errors = self.interrupt.map(spots.len(), 256, |index| {
            let Spot { simplex, point, .. } = spots[index];
            let at = self.spline().space().mesh().simplices()[simplex].barycentric(&point);
            (self.spline().jet_of_piece(simplex, &at).value - formula.value(&point)).abs()
        })?;
        let credible = credible_peak(estimate);
        let misfits = errors.into_iter().zip(spots).filter(|(error, _)| error.is_finite() && *error > credible);
        let worst = misfits.max_by(|a, b| a.0.total_cmp(&b.0));
        Ok(worst.map(|(error, spot)| BlindSpot::Detail { name, at: spot.point, error }))
    }

    /// Where the right side has a part that the estimate did not see, and that would have raised it.
    fn missed_source(
        &self,
        name: &'static str,
        spots: &[Spot<D>],
        estimate: &Estimate<D>,
    ) -> Result<Option<BlindSpot<D>>> {
        let samples: Vec<_> =
            spots.iter().map(|&Spot { simplex, point, share, .. }| Sample { simplex, point, share }).collect();
        let is_g_on_faces = self.problem.is_g_on_faces();
        let second = self.dirichlet.estimate_with(&samples, self.spline(), is_g_on_faces, self.interrupt)?;
        let disagrees = |second: &Estimate<D>| {
            second.peak > credible_peak(estimate)
                || second.error > (LOW_ESTIMATE * estimate.error).max(ROUND_OFF * estimate.range)
        };
        Ok(second.filter(|(second, _)| disagrees(second)).map(|(second, at)| BlindSpot::Detail {
            name,
            at,
            error: second.peak,
        }))
    }
}

/// The largest error at one point that still agrees with the estimate.
fn credible_peak<const D: usize>(&Estimate { peak, range, .. }: &Estimate<D>) -> f64 {
    (NOTABLE * range).min(LOW_PEAK[1] * peak).max(LOW_PEAK[0] * peak).max(ROUND_OFF * range)
}
