use serde::Serialize;

use super::Solver;
use crate::jobs::wording::percent;
use crate::transport::Quality;
use crate::transport::distance::Distance;

/// How a solve went, and how good its map is.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Report {
    /// What the solver says of itself.
    #[serde(flatten)]
    pub solve: Summary,
    /// What was measured from the map.
    #[serde(flatten)]
    pub quality: Quality,
    /// The Wasserstein distance, √(2·cost).
    pub distance: f64,
    /// An estimate of its error. Free movement has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_error: Option<f64>,
    /// What a user should know about this result, in whole sentences.
    pub notes: Vec<String>,
}

/// What a solver says of its own work.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Summary {
    /// Whether the solve reached its tolerance, or the round at which it was asked to stop.
    pub converged: bool,
    /// Newton's steps, or Sinkhorn's.
    pub iterations: usize,
    /// The time from pixels to potential. Measuring and drawing the map are not in it.
    pub seconds: f64,
    /// The solver's cells along each axis.
    pub cells: Vec<usize>,
    /// In free movement, the number of matching rounds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<usize>,
    /// Whether the map is the optimal one: it is not after too few rounds, or without convergence.
    pub complete: bool,
    /// As [`SplineSolution::extra_blur`](crate::transport::SplineSolution::extra_blur).
    pub extra_blur: f64,
    /// The one that was used, which is never `Auto`.
    pub solver: Solver,
    /// The share of the source's mass that comes from the 1 in 1 + (contrast − 1)·v. It is 0 outside the mass mode.
    pub background: f64,
}

/// Past this share of the box, folds can be seen in the picture.
const NOTABLE_FOLDS: f64 = 1e-3;
/// Shapes that the cells resolve misplace about 0.2% of the mass in 2D, and 1% in 3D.
const NOTABLE_MASS_ERROR: f64 = 0.05;
/// A map's distance that is this close to the checked one stands. That is the check's own tolerance.
const AGREEMENT: f64 = 0.003;
/// The estimate can be a little under the true error, and a distance that is 1% off must have a note.
const NOTABLE_DISTANCE_ERROR: f64 = 0.007;
/// What may be left of a distance of 0.
const ROUND_OFF: f64 = 1e-5;

impl Report {
    pub(super) fn new(solve: Summary, quality: Quality, mut notes: Vec<String>) -> Self {
        if !solve.converged {
            notes.push("The solve did not converge. This is the best map it found.".into());
        }
        if let Some(rounds) = solve.rounds.filter(|_| solve.converged && !solve.complete) {
            let gap = percent(quality.boundary_error);
            notes.push(format!("After round {rounds} the picture does not fill the target yet: its edge misses the dashed outline by up to {gap} of the radius. Further rounds close that gap."));
        }
        if solve.extra_blur > 0.0 {
            let share = percent(solve.extra_blur);
            notes.push(format!("Hard edges had to be blurred more than usual, which moved {share} of the mass. More cells or less contrast lower that."));
        }
        if solve.solver == Solver::Sinkhorn && quality.mass_error > NOTABLE_MASS_ERROR {
            let share = percent(quality.mass_error);
            notes.push(format!("The map misplaces {share} of the mass, because the blur is wide or parts are only a few cells thick. Less blur or more cells lower that."));
        }
        if quality.folded > NOTABLE_FOLDS {
            notes.push(format!("The map folds over on {} of the picture.", percent(quality.folded)));
        }
        Self { solve, quality, distance: (2.0 * quality.cost).sqrt(), distance_error: None, notes }
    }

    /// Compares the map's distance with one that was found in another way, and takes that where they differ.
    pub(super) fn vouch(&mut self, checked: Option<Distance>, keeps_own_cost: bool) {
        let Some(Distance { value, error }) = checked else {
            return self.notes.push("The distance is not sure to 1%: it could not be checked.".into());
        };
        if !keeps_own_cost && (self.distance - value).abs() > AGREEMENT * value {
            self.quality.cost = value * value / 2.0;
            self.distance = (2.0 * self.quality.cost).sqrt();
        }
        let apart = (self.distance - value).abs();
        self.distance_error = Some(error.max(apart));
        if error.max(apart) > (NOTABLE_DISTANCE_ERROR * value).max(ROUND_OFF) {
            self.notes.push(if apart > error {
                format!("The cost and the distance are this map's. With more cells and no blur, the distance tends to {value:.4}.")
            } else {
                format!("The distance is not sure to 1%: it may be off by {error:.1e}.")
            });
        }
    }
}
