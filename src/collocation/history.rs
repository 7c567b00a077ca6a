//! What is recorded about each iterate, for the paper's convergence figures.

use serde::Serialize;

use super::conditions::next_laplacian;
use crate::Point;
use crate::numerics::geometry::bounding_box;
use crate::numerics::geometry::symmetric::{bends_down, determinant, smallest_eigenvalue};
use crate::numerics::parallel;
use crate::numerics::vector::largest;
use crate::spline::Jet;

/// A curvature this small, relative to the largest, is round-off and no fold.
const FLAT: f64 = 1e-8;

/// One iterate uₖ, measured at the equation's collocation points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct Iterate {
    /// k, which is 0 for the start.
    pub iteration: usize,
    /// ‖f − det D²uₖ‖∞, or ‖f − Δuₖ‖∞ for the Poisson equation.
    pub residual: f64,
    /// The root mean square of the same difference.
    pub rms_residual: f64,
    /// The ∞-norm of the mean of that difference over the iterates 0 to k.
    pub running_mean: f64,
    /// ‖Δuₖ‖∞.
    pub laplacian: f64,
    /// The least eigenvalue of D²uₖ anywhere. It is positive if uₖ is convex.
    pub smallest_eigenvalue: f64,
    /// The share of the points where uₖ is not convex.
    pub folded: f64,
    /// ‖Δuₖ − Δuₖ₋₁‖ / ‖Δuₖ₋₁ − Δuₖ₋₂‖ in the root mean square, from k = 2 on.
    pub contraction: Option<f64>,
    /// Lai and Lee's bound ρₖ on the contraction, with their unknown constant A taken as 1. This and
    /// the errors need the exact solution.
    pub rho: Option<f64>,
    /// The root mean square of uₖ − u.
    pub l2: Option<f64>,
    /// The same with the gradient.
    pub h1: Option<f64>,
    /// ‖uₖ − u‖∞.
    pub max: Option<f64>,
}

pub struct Recorder<const D: usize> {
    pub history: Vec<Iterate>,
    /// f at the points.
    right_side: Vec<f64>,
    exact: Option<Vec<Jet<D>>>,
    is_poisson: bool,
    /// The size of the domain.
    extent: f64,
    residual_sums: Vec<f64>,
    laplacians: Vec<f64>,
    last_change: f64,
}

fn root_mean(squares: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = squares.len();
    (squares.sum::<f64>() / count as f64).sqrt()
}

impl<const D: usize> Recorder<D> {
    pub fn new(points: &[Point<D>], right_side: Vec<f64>, exact: Option<Vec<Jet<D>>>, is_poisson: bool) -> Self {
        let (low, high) = bounding_box(points);
        let zeros = vec![0.0; points.len()];
        Self {
            history: Vec::new(),
            right_side,
            exact,
            is_poisson,
            extent: (high - low).norm(),
            residual_sums: zeros.clone(),
            laplacians: zeros,
            last_change: 0.0,
        }
    }

    pub fn record(&mut self, jets: &[Jet<D>]) -> Iterate {
        let left_side = |jet: &Jet<D>| if self.is_poisson { jet.hessian.trace() } else { determinant(&jet.hessian) };
        let residuals: Vec<f64> = jets.iter().zip(&self.right_side).map(|(jet, f)| f - left_side(jet)).collect();
        crate::numerics::vector::add_scaled(&mut self.residual_sums, 1.0, &residuals);
        let laplacians: Vec<f64> = jets.iter().map(|jet| jet.hessian.trace()).collect();
        let change = root_mean(laplacians.iter().zip(&self.laplacians).map(|(new, old)| (new - old).powi(2)));

        let slack = FLAT * largest(jets.iter().map(|jet| jet.hessian.amax() + jet.value.abs() / self.extent.powi(2)));
        let iteration = self.history.len();
        let pairs = self.exact.as_ref().map(|exact| jets.iter().zip(exact));
        let square = |(own, exact): (&Jet<D>, &Jet<D>)| (own.value - exact.value).powi(2);
        let iterate = Iterate {
            iteration,
            residual: largest(residuals.iter().copied()),
            rms_residual: root_mean(residuals.iter().map(|residual| residual * residual)),
            running_mean: largest(self.residual_sums.iter().copied()) / (iteration + 1) as f64,
            laplacian: largest(laplacians.iter().copied()),
            smallest_eigenvalue: parallel::map(jets.len(), 1024, |index| smallest_eigenvalue(&jets[index].hessian))
                .into_iter()
                .fold(f64::INFINITY, f64::min),
            folded: jets.iter().filter(|jet| bends_down(&jet.hessian, slack)).count() as f64 / jets.len() as f64,
            contraction: (iteration >= 2 && self.last_change > 0.0).then(|| change / self.last_change),
            rho: self.exact.as_ref().filter(|_| !self.is_poisson).map(|exact| rho(jets, exact, &self.right_side)),
            l2: pairs.clone().map(|pairs| root_mean(pairs.map(square))),
            h1: pairs.clone().map(|pairs| {
                root_mean(pairs.map(|pair| square(pair) + (pair.0.gradient - pair.1.gradient).norm_squared()))
            }),
            max: pairs.map(|pairs| largest(pairs.map(|(own, exact)| own.value - exact.value))),
        };
        (self.laplacians, self.last_change) = (laplacians, change);
        self.history.push(iterate);
        iterate
    }
}

/// The paper's formula for 3D, and in 2D its counterpart. Its Hessian between uₖ and u is bounded
/// by the largest entry of either.
fn rho<const D: usize>(jets: &[Jet<D>], exact: &[Jet<D>], right_side: &[f64]) -> f64 {
    let a = (D as f64).powi(D as i32);
    // (pᵈ − qᵈ) / (p − q)
    let quotient = |p: f64, q: f64| if D == 2 { p + q } else { p * p + p * q + q * q };
    let terms = |index: usize| {
        let (own, exact, f) = (&jets[index], &exact[index], right_side[index]);
        let below = quotient(next_laplacian(&own.hessian, f, a), exact.hessian.trace());
        [quotient(own.hessian.trace(), exact.hessian.trace()), own.hessian.amax().max(exact.hessian.amax())]
            .map(|above| (above / below).abs())
    };
    let most = |a: [f64; 2], b: [f64; 2]| [a[0].max(b[0]), a[1].max(b[1])];
    let [first, second] = parallel::map(jets.len(), 1024, terms).into_iter().fold([0.0; 2], most);
    first + D as f64 * a * second.powi(D as i32 - 1)
}
