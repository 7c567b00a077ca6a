//! The data of the equation on one level.

use super::folds::Folds;
use super::grid::{GUARD, Grid};
use super::means::Means;
use super::target_density::TargetDensity;
use crate::transport::Target;
use crate::vector::sum_by;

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
        // A cell's image is longer where g is lower, and must not step over g's edges. That takes
        // long tails on their light sides more than it takes a wide blur.
        if extra > 0.0 {
            target.add_tails(3.0 / extra.sqrt());
        }
        target.blur(usual + extra / 4.0, None);
        blurred.source.blur(usual + extra / 4.0 + INTERPOLATION_VARIANCE, None);
        blurred
    }

    /// Blurs around folds, and more widely in each round.
    pub fn soften_around(&mut self, folds: &Folds<D>, round: usize) {
        let (variance, radius) = ((round * (round + 12)) as f64 / 26.0, 2 + round);
        let mask = self.source.mask_around(folds.places.iter().map(|fold| fold.middle), radius);
        self.source.blur(variance, Some(&mask));
        // The map can stretch a cell over several of the target's.
        if let Some(target) = &mut self.target {
            let mask = target.mask_around(folds.places.iter().map(|fold| fold.image), 2 * radius);
            target.blur(2.0 * variance, Some(&mask));
        }
    }

    /// The share of the mass that lies elsewhere in the other source, or target if that is more.
    pub fn distance(&self, other: &Self) -> f64 {
        let of_targets = self.target.iter().zip(&other.target).map(|(own, other)| own.distance(other));
        of_targets.fold(self.source.distance(&other.source), f64::max)
    }
}

/// What a map is measured against.
pub struct Equation<'a, const D: usize> {
    pub target: &'a Target<D>,
    /// g, unless it is constant.
    pub target_density: Option<TargetDensity<'a, D>>,
    /// The source's share of the mass under each B-spline.
    pub load: Vec<f64>,
    /// Factors on the Hessian's diagonal that undo the stretch from the source's box to the target's.
    pub scales: [f64; D],
}

impl<'a, const D: usize> Equation<'a, D> {
    pub fn new(grid: &Grid<D>, densities: &'a Densities<D>, target: &'a Target<D>) -> Self {
        let nodes = grid.knots[0].nodes();
        let mut load = grid.zeros();
        let total = grid.sum_lines(&mut load, |line, masses| {
            let (means, volume) = (&densities.source.values[line * nodes..][..nodes], grid.line_volume(line));
            masses[GUARD..]
                .iter_mut()
                .zip(means)
                .zip(&grid.volumes[0][GUARD..])
                .for_each(|((mass, mean), own)| *mass = mean * own * volume);
            sum_by(masses, |mass| mass)
        });
        grid.for_each_line(&mut load, |_, masses| masses.iter_mut().for_each(|mass| *mass *= total.recip()));
        let half_sides = grid.knots.each_ref().map(|knots| knots.edges()[knots.cells()]).into();
        let target_density = densities.target.as_ref().map(TargetDensity::new);
        Self { target, target_density, load, scales: target.squeeze_from(&half_sides).into() }
    }
}
