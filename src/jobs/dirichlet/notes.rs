//! What a user should know about a solution, in plain words.

use super::answer::Solved;
use super::blind_spot::BlindSpot;
use super::{Equation, Formula, Problem};
use crate::Point;
use crate::collocation::{Estimate, Limit, Stop};
use crate::jobs::wording::percent;
use crate::numerics::geometry::describe;

/// An answer that is off by 1% of u's range must get a note. The estimate may be low, so these are
/// the shares from which its largest size and its root mean square bring one.
const LARGE_PEAK: f64 = 0.004;
const LARGE_ERROR: f64 = 0.002;

impl<const D: usize> Solved<D> {
    pub(super) fn notes(&self, problem: &Problem) -> Vec<String> {
        let rule = if problem.options.stop == Stop::Paper { ", or the paper's rule stopped it first" } else { "" };
        let unconverged = || format!("The iteration did not converge{rule}. This is its best iterate.");
        let concave = |point| {
            format!(
                "g is not convex along the flat side at {}, so no convex function has these boundary values.",
                describe(point)
            )
        };
        let notes = [
            (!self.checked.solution.converged).then(unconverged),
            self.on_exact(problem),
            self.checked.concave_at.as_ref().map(concave),
            self.on_tolerance(problem),
            self.on_blind_spot().or_else(|| self.on_error(problem)),
        ];
        notes.into_iter().flatten().collect()
    }

    fn on_exact(&self, problem: &Problem) -> Option<String> {
        let is_not_convex = |exact: &Formula<D>| !exact.is_convex_on(self.spline().space().mesh());
        (problem.equation == Equation::MongeAmpere && self.exact.as_ref().is_some_and(is_not_convex)).then(|| {
            "The exact function is not convex. The solver looks for the convex solution, which is another.".into()
        })
    }

    fn on_tolerance(&self, problem: &Problem) -> Option<String> {
        let tolerance = problem.tolerance.filter(|_| !self.meets_tolerance(problem))?;
        if self.blind_spot.is_some() {
            return Some(format!("Without an estimate of the error, the tolerance {tolerance:e} counts as not met."));
        }
        let cause = match self.checked.limit {
            Some(Limit::Memory) => " within the memory limit",
            Some(Limit::Simplices) => " within the limit on simplices",
            _ => ": finer meshes no longer lower the error, and more memory would not help",
        };
        let reached = self.checked.estimate.as_ref().map_or(String::new(), |estimate| {
            format!(", with an estimated error of {:.1e} times the range of u", estimate.relative_error())
        });
        Some(format!("The tolerance {tolerance:e} could not be met{cause}. This is the best answer{reached}."))
    }

    fn on_blind_spot(&self) -> Option<String> {
        Some(match self.blind_spot.as_ref()? {
            BlindSpot::Kink(at) => format!(
                "The exact function has a kink near {}. The f that is derived from it lacks the kink's own part, so this answer may solve another problem, and its error could not be estimated. Try a smooth function, or give f and g.",
                self.place(at)
            ),
            BlindSpot::Detail { name, at, error } => format!(
                "There is detail in {name} near {} that falls between the collocation points. This answer misses it, and may be off by about {error:.1e}; no closer estimate can be made. Try a much smaller h, or make the detail wider.",
                self.place(at)
            ),
        })
    }

    fn on_error(&self, problem: &Problem) -> Option<String> {
        let Some(estimate @ Estimate { peak, peak_at, range, .. }) = &self.checked.estimate else {
            return Some(
                "The error could not be estimated, so this answer may be far off. Try another degree or h.".into(),
            );
        };
        (*peak > LARGE_PEAK * range || estimate.relative_error() > LARGE_ERROR).then(|| {
            format!(
                "This answer is rough: its error is estimated at {} of the range of u on average, and {} near {}. {}",
                percent(estimate.relative_error()),
                percent(peak / range),
                self.place(peak_at),
                self.advice(problem)
            )
        })
    }

    fn advice(&self, problem: &Problem) -> &'static str {
        match self.checked.limit {
            _ if self.checked.concave_at.is_some() => "Try a g that is convex, or the Poisson equation.",
            _ if problem.equation == Equation::MongeAmpere && !self.first.mesh().is_convex() => {
                "A domain that is not convex may have no convex solution. Try a convex one, or a finer mesh."
            }
            _ if problem.plain => {
                "Try it without “plain”, so that corners, flat sides and round boundaries are treated, or a finer mesh."
            }
            _ if !self.checked.solution.converged => "Try Newton's method with its defaults, or another degree or h.",
            Some(Limit::Memory) if problem.tolerance.is_none() && !problem.adapt => {
                "The extra cells that its corners or flat sides need did not fit in memory. Try a larger h, which leaves room for them."
            }
            Some(Limit::Memory) => "Try it with more memory.",
            Some(Limit::Simplices) => "Try allowing more simplices.",
            Some(Limit::Stall) => "Try a higher degree.",
            None if problem.tolerance.is_some() => "Try a smaller tolerance.",
            None => "Try a smaller h, a higher degree, or a tolerance, which refines the mesh until it is met.",
        }
    }

    /// To a hundredth of the domain's size, or better.
    fn place(&self, point: &Point<D>) -> String {
        let unit = 10_f64.powf((self.first.mesh().volume().log10() / D as f64 + 0.5).floor() - 2.0);
        describe(&point.map(|along| (along / unit).round() * unit + 0.0))
    }
}
