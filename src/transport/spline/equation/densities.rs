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
    /// Whether the target is even, and the source's contrast low.
    pub fn are_gentle(&self) -> bool {
        self.target.is_none() && self.source.contrast() <= TUNING.gentle_contrast
    }

    pub fn coarsened(&self) -> Self {
        Self { source: self.source.coarsened(), target: self.target.as_ref().map(Means::coarsened) }
    }

    /// Both blurred by a usual and an extra variance, in squared cells. Without an extra one, they are blurred only
    /// where a fold threatens, which in 3D is everywhere unless they are gentle.
    pub fn blurred(&self, usual: f64, extra: f64) -> Self {
        let blurred = |means: &Means<D>, share_of_extra: f64| {
            if extra == 0.0 && (D == 2 || self.are_gentle()) {
                let rises =
                    if self.target.is_some() { TUNING.blur.rises_with_target } else { TUNING.blur.rises[D - 2] };
                return means.softened(usual, rises);
            }
            let mut blurred = means.clone();
            blurred.blur(usual + share_of_extra * extra, None);
            blurred
        };
        let Some(target) = &self.target else { return Self { source: blurred(&self.source, 1.0), target: None } };
        let [mut source, mut target] = [blurred(&self.source, TUNING.blur.share_with_tails), target.clone()];
        source.blur(INTERPOLATION_VARIANCE, None);
        if extra > 0.0 {
            target.add_tails(TUNING.blur.tail_slope / extra.sqrt());
        }
        Self { source, target: Some(blurred(&target, TUNING.blur.share_with_tails)) }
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
