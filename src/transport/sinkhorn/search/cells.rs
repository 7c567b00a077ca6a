//! The search's long vectors, and the two loops over them.

use multiversion::multiversion;

use super::history::{Factors, MEMORY, Products};
use crate::numerics::elementary::{exp, ln};
use crate::numerics::pack::{LANES, Pack};

/// What is kept for a pack of cells. Past the last cell the mass is 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cells {
    pub mass: Pack<f32>,
    /// The logarithm of a cell's mass in the plan over its own is offset + log(sum) − drift.
    pub offset: Pack<f32>,
    /// How far the potential has moved since the kernels were built.
    pub drift: Pack<f32>,
    residual: Pack<f32>,
    /// The residual when the kernels were built.
    first_residual: Pack<f32>,
    pub steps: [Pack<f32>; MEMORY],
    falls: [Pack<f32>; MEMORY],
}

/// From the logarithm r of a cell's mass in the plan over its own. Near 0 this is exp(r) − 1, the true
/// gradient, whose sum over a piece is that piece's imbalance. Far from 0 it grows like Sinkhorn's step, r.
#[inline(always)]
fn surplus(logarithm: f32) -> f32 {
    let near = if logarithm > 1.0 { 1.0 } else { logarithm };
    let near = if near < -1.0 { -1.0 } else { near };
    logarithm + near * near * (0.5 + near * (1.0 / 6.0 + near * (1.0 / 24.0)))
}

/// Replaces the sums by the weighted residuals. Returns the products, and the drift's energy.
#[multiversion(targets("x86_64+avx2"))]
pub fn update_residuals(
    cells: &mut [Cells],
    sums: &mut [f32],
    slot: usize,
    is_first: bool,
) -> (Products<Pack<f32>>, Pack<f32>) {
    let (mut products, mut drift_energy) = (Products::<Pack<f32>>::default(), Pack::default());
    for (cells, sums) in cells.iter_mut().zip(sums.as_chunks_mut::<LANES>().0) {
        let residual = (cells.offset + Pack(*sums).map(ln) - cells.drift).map(surplus);
        let (fall, weighted) = (cells.residual - residual, cells.mass * residual);
        (cells.residual, cells.falls[slot], *sums) = (residual, fall, weighted.0);
        if is_first {
            cells.first_residual = residual;
        }
        for slot in 0..MEMORY {
            products.steps[slot] += weighted * cells.steps[slot];
            products.falls[slot] += weighted * cells.falls[slot];
        }
        products.fall_squared += cells.mass * fall * fall;
        products.residual += weighted * residual;
        drift_energy += cells.mass * cells.drift * (cells.first_residual - residual);
    }
    (products, drift_energy)
}

/// Replaces the clusters' part of the step, in `scalings`, by exp(−drift). Returns the largest step and
/// the largest drift.
#[multiversion(targets("x86_64+avx2"))]
pub fn take_step(cells: &mut [Cells], factors: &Factors, slot: usize, scalings: &mut [f32]) -> [f32; 2] {
    let [of_steps, of_falls] = [factors.steps, factors.falls].map(|factors| factors.map(|factor| factor as f32));
    let larger = |largest: Pack<f32>, next: Pack<f32>| {
        let sizes = next.map(f32::abs);
        Pack::from_fn(|lane| if sizes.0[lane] < largest.0[lane] { largest.0[lane] } else { sizes.0[lane] })
    };
    let (mut largest_step, mut largest_drift) = Default::default();
    for (cells, scalings) in cells.iter_mut().zip(scalings.as_chunks_mut::<LANES>().0) {
        let mut step = Pack(*scalings) + cells.residual * factors.residual as f32;
        for slot in 0..MEMORY {
            step += cells.steps[slot] * of_steps[slot] + cells.falls[slot] * of_falls[slot];
        }
        cells.steps[slot] = step;
        cells.drift += step;
        *scalings = cells.drift.map(|drift| exp(-drift)).0;
        (largest_step, largest_drift) = (larger(largest_step, step), larger(largest_drift, cells.drift));
    }
    [largest_step, largest_drift].map(|largest| largest.0.into_iter().fold(0.0, f32::max))
}
