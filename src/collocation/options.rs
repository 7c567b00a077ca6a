use serde::{Deserialize, Serialize};

use super::Size;
use crate::runtime::memory::Budget;
use crate::{Error, Result};

/// How the Monge–Ampère equation is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Shifted Newton: damped steps on a form of the equation that only convex functions satisfy.
    #[default]
    Newton,
    /// Algorithm 1 with Anderson acceleration.
    Anderson,
    /// Lai and Lee's Algorithm 1, which solves one Poisson equation after another.
    Iterative,
    /// Their Algorithm 2, which averages each of those solutions with the last iterate.
    Averaged,
}

/// When an iteration ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stop {
    /// When the iterate no longer changes.
    #[default]
    Settled,
    /// Also as soon as the largest residual rises, which is the paper's rule and often early.
    Paper,
}

/// The finer choices of a [`Dirichlet`](super::Dirichlet) solve. `None` picks the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// D′, the degree of the domain points that serve as collocation points; by default D + 1.
    #[cfg_attr(feature = "cli", arg(long, value_name = "D′"))]
    pub collocation_degree: Option<usize>,
    /// The parameter a of Algorithms 1 and 2; by default 27, and 4 in 2D.
    #[cfg_attr(feature = "cli", arg(long, short))]
    pub a: Option<f64>,
    /// Start from the solution of Δu = p; by default from that of Δu = d·f^(1/d).
    #[cfg_attr(feature = "cli", arg(long, short, visible_alias = "start", allow_negative_numbers = true))]
    pub p: Option<f64>,
    /// When to stop.
    #[cfg_attr(feature = "cli", arg(long, value_enum, default_value_t))]
    pub stop: Stop,
    /// The most iterations; by default 100 for Newton's method and 1000 for the others.
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub max_iterations: Option<usize>,
    /// Refuse a problem that would take more gigabytes; by default 8, 0.7 in a browser, and on the
    /// command line what is free.
    #[cfg_attr(feature = "cli", arg(long, value_name = "GB"))]
    pub memory: Option<f64>,
}

const MAX_COLLOCATION_DEGREE: usize = 30;

impl Options {
    /// D′, after checking all options against the spline's degree.
    fn checked_collocation_degree(&self, degree: usize) -> Result<usize> {
        if let Some(a) = self.a.filter(|&a| !(a > 0.0 && a.is_finite())) {
            return Err(Error::setting("a", format!("{a} is not a positive number")));
        }
        if self.p.is_some_and(|p| !p.is_finite()) {
            return Err(Error::setting("p", "it must be finite"));
        }
        match self.collocation_degree.unwrap_or(degree + 1) {
            own if (degree..=MAX_COLLOCATION_DEGREE).contains(&own) => Ok(own),
            own => Err(Error::setting(
                "collocation-degree",
                format!("{own} is not between the degree, {degree}, and {MAX_COLLOCATION_DEGREE}"),
            )),
        }
    }

    /// The system's counts, unless even a low estimate says that it is too large.
    pub(crate) fn checked_size<const D: usize>(&self, simplices: usize, degree: usize) -> Result<Size<D>> {
        let size = Size { simplices, degree, collocation_degree: self.checked_collocation_degree(degree)? };
        let budget = Budget::new(self.memory)?;
        if budget.holds(size.least_bytes()) { Ok(size) } else { Err(size.refusal(size.most_bytes(), budget)) }
    }
}
