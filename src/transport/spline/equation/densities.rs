//! Both densities on one level, and how they are blurred.

use super::Means;
use crate::transport::spline::grid::Folds;
use crate::transport::spline::tuning::TUNING;

/// Interpolating g between its means blurs it by this variance, in squared cells. The source gets
/// as much, so that a density goes onto itself by the identity.
const INTERPOLATION_VARIANCE: f64 = 5.0 / 12.0;

/// The source's density and, unless it is constant, the target's.
#[derive(Clone)]
pub struct Densities<const D: usize> {
    pub source: Means<D>,
    pub target: Option<Means<D>>,
}

impl<const D: usize> Densities<D> {
    pub fn coarsened(&self) -> Self {
        Self { source: self.source.coarsened(), target: self.target.as_ref().map(Means::coarsened) }
    }

    /// Both blurred by a usual and an extra variance, in squared cells.
    pub fn blurred(&self, usual: f64, extra: f64) -> Self {
        let mut blurred = self.clone();
        let Some(target) = &mut blurred.target else {
            blurred.source.blur(usual + extra, None);
            return blurred;
        };
        let variance = usual + extra * TUNING.blur.share_with_tails;
        if extra > 0.0 {
            target.add_tails(TUNING.blur.tail_slope / extra.sqrt());
        }
        target.blur(variance, None);
        blurred.source.blur(variance + INTERPOLATION_VARIANCE, None);
        blurred
    }

    /// Blurs around folds, and more widely in each round.
    pub fn soften_around(&mut self, folds: &Folds<D>, round: usize) {
        let (variance, radius) = TUNING.folds.blur_in(round);
        let mask = self.source.mask_around(folds.places.iter().map(|fold| fold.middle), radius);
        self.source.blur(variance, Some(&mask));
        if let Some(target) = &mut self.target {
            let widening = TUNING.folds.target_widening;
            let mask = target.mask_around(folds.places.iter().map(|fold| fold.image), widening * radius);
            target.blur(widening as f64 * variance, Some(&mask));
        }
    }

    /// The share of the mass that lies elsewhere in the other source, or target if that is more.
    pub fn distance(&self, other: &Self) -> f64 {
        let of_targets = self.target.iter().zip(&other.target).map(|(own, other)| own.distance(other));
        of_targets.fold(self.source.distance(&other.source), f64::max)
    }
}
