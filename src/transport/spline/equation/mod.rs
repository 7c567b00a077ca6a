//! The equation on one level: its data, and its residual with the coefficients of the derivative.

mod densities;
mod means;
#[cfg(test)]
mod plain;
mod residual;
mod side;
mod target_density;
#[cfg(test)]
mod tests;

pub use self::densities::Densities;
pub use self::means::Means;
pub use self::residual::Residual;
use self::target_density::TargetDensity;
use super::grid::{GUARD, Grid};
use crate::numerics::vector::sum_by;
use crate::transport::Target;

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
