use serde::{Deserialize, Serialize};

use crate::collocation::{Method, Options};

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

/// A Dirichlet problem in words, under the names of the flags. The formulas are
/// [`Formula`](super::Formula)s.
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

impl Problem {
    /// An exact solution holds on a round domain's flat faces too, and they are nearer than the true boundary.
    pub(super) fn is_g_on_faces(&self) -> bool {
        self.f.is_none() && self.g.is_none()
    }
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
