//! Minimises Σ μU + Σ νV(U) over the source's potential U, by L-BFGS in a trust region. The negative
//! gradient, in the inner product that the masses weight, is the residual: about Sinkhorn's own step.

mod cells;
mod clusters;
mod history;
mod preconditioner;

use self::cells::{Cells, take_step, update_residuals};
pub use self::clusters::Clusters;
use self::history::{Factors, History, Products};
use self::preconditioner::Preconditioner;
use super::tuning::TUNING;
use crate::numerics::pack::{LANES, Pack};
use crate::numerics::parallel;

/// About how many cells a thread takes at once.
const PART_CELLS: usize = 2048;

#[derive(Clone, Debug, Default)]
pub struct Search {
    cells: Vec<Cells>,
    count: usize,
    history: History,
    preconditioner: Option<Preconditioner>,
    /// Its root mean square.
    residual: f64,
    /// The last step's product with the residual before it.
    promised: f64,
    /// The last step's largest entry, and the most that the next one's may be.
    length: f32,
    radius: f32,
    pub largest_drift: f32,
}

/// What a step did. Movements are root mean squares, in cells.
pub struct Outcome {
    pub residual: f64,
    /// How far the step moved the map.
    pub movement: f64,
    /// How far all steps since the kernels were built have moved it.
    pub drift_movement: f64,
}

impl Search {
    /// The length of the vectors that it takes and gives.
    pub fn padded(&self) -> usize {
        LANES * self.cells.len()
    }

    pub fn start(&mut self, masses: &[f32]) {
        let mut cells = std::mem::take(&mut self.cells);
        cells.clear();
        cells.resize(masses.len().div_ceil(LANES), Cells::default());
        cells
            .iter_mut()
            .zip(masses.chunks(LANES))
            .for_each(|(cells, masses)| cells.mass.0[..masses.len()].copy_from_slice(masses));
        *self = Self { cells, count: masses.len(), radius: TUNING.radii[1], ..Self::default() };
    }

    /// [`Self::observe`] must come before the next step.
    pub fn precondition(&mut self, clusters: Clusters) {
        self.preconditioner = Some(Preconditioner::new(clusters));
        self.history.forget();
    }

    /// How far the potential has moved at each cell since the kernels were built.
    pub fn drifts(&self) -> impl Iterator<Item = f32> {
        self.cells.iter().flat_map(|cells| cells.drift.0)
    }

    /// Adds the drift to the potential.
    pub fn settle(&mut self, potential: &mut [f64]) {
        for (cells, potential) in self.cells.iter_mut().zip(potential.chunks_mut(LANES)) {
            let drift = std::mem::take(&mut cells.drift);
            potential.iter_mut().zip(drift.0).for_each(|(potential, drift)| *potential += f64::from(drift));
        }
        self.largest_drift = 0.0;
    }

    pub fn set_offsets(&mut self, tops: &[f64], potential: &[f64]) {
        for (cells, (tops, potential)) in self.cells.iter_mut().zip(tops.chunks(LANES).zip(potential.chunks(LANES))) {
            let offsets = cells.offset.0.iter_mut().zip(tops.iter().zip(potential));
            offsets.for_each(|(offset, (top, potential))| *offset = (top - potential) as f32);
        }
    }

    /// Takes the sums that the kernels gave, and uses them up.
    pub fn observe(&mut self, sums: &mut [f32]) -> Outcome {
        sums[self.count..].fill(1.0);
        let (newest, is_first) = (self.history.newest(), self.largest_drift == 0.0);
        let parts = in_parts(&mut self.cells, sums, |_, cells, sums| {
            update_residuals(cells, sums, newest.unwrap_or(0), is_first)
        });
        let total = |of: &dyn Fn(&Products<Pack<f32>>) -> Pack<f32>| {
            parts.iter().map(|part| f64::from(of(&part.0).sum())).sum()
        };
        let mut products: Products = Products {
            steps: std::array::from_fn(|slot| total(&|part| part.steps[slot])),
            falls: std::array::from_fn(|slot| total(&|part| part.falls[slot])),
            residual: total(&|part| part.residual),
            fall_squared: total(&|part| part.fall_squared),
        };
        let before = std::mem::replace(&mut self.residual, products.residual.sqrt());
        if let Some(preconditioner) = &mut self.preconditioner {
            preconditioner.observe(sums, newest.unwrap_or(0), &mut products);
        }
        let energy = self.history.observe(products, self.promised);
        if newest.is_some() {
            self.fit_radius(energy, before);
        }
        // A slope s of the potential, per cell, has the energy s²/2 and moves the map by s/2 cells.
        let movement = |energy: f64| (energy.abs() / 2.0).sqrt();
        let drift_movement = movement(parts.iter().map(|part| f64::from(part.1.sum())).sum());
        Outcome { residual: self.residual, movement: movement(energy), drift_movement }
    }

    /// A step that ends at the minimum along its line has the energy that it promised.
    fn fit_radius(&mut self, energy: f64, residual_before: f64) {
        let [least, _, greatest] = TUNING.radii;
        if energy > 2.0 * self.promised || self.residual > 1.5 * residual_before {
            self.radius = (self.length / 2.0).max(least);
        } else if energy < self.promised && self.length >= self.radius && self.residual < TUNING.calm_residual {
            self.radius = (2.0 * self.radius).min(greatest);
        }
    }

    /// Moves the potential, and sets `scalings` to exp(−drift). Without a preconditioner the step is Sinkhorn's.
    pub fn step(&mut self, scalings: &mut [f32]) {
        let preconditioner = self.preconditioner.as_mut().filter(|_| self.residual < TUNING.wild_residual);
        let Some(preconditioner) = preconditioner else {
            self.history.forget();
            self.promised = self.residual.powi(2);
            let slot = self.history.next_slot();
            return self.advance(&Factors { residual: 1.0, ..Factors::default() }, false, slot, scalings);
        };
        let (factors, promised) = self.history.step();
        preconditioner.find_steps(&factors);
        let slot = self.history.next_slot();
        self.promised = promised;
        self.advance(&factors, true, slot, scalings);
        if self.length > self.radius {
            let mut shortened = Factors::default();
            shortened.steps[slot] = (self.radius / self.length).into();
            self.promised *= shortened.steps[slot];
            self.cells.iter_mut().for_each(|cells| cells.drift = cells.drift - cells.steps[slot]);
            self.advance(&shortened, false, slot, scalings);
            self.length = self.radius;
        }
    }

    fn advance(&mut self, factors: &Factors, with_clusters: bool, slot: usize, scalings: &mut [f32]) {
        let preconditioner = self.preconditioner.as_ref().filter(|_| with_clusters);
        let parts = in_parts(&mut self.cells, scalings, |first, cells, scalings| {
            match preconditioner {
                Some(preconditioner) => preconditioner.write_steps(first, scalings),
                None => scalings.fill(0.0),
            }
            take_step(cells, factors, slot, scalings)
        });
        [self.length, self.largest_drift] = [0, 1].map(|kind| parts.iter().map(|part| part[kind]).fold(0.0, f32::max));
    }
}

/// `work` is given the number of a part's first cell, and its share of both lists.
fn in_parts<T: Default + Send>(
    cells: &mut [Cells],
    numbers: &mut [f32],
    work: impl Fn(usize, &mut [Cells], &mut [f32]) -> T + Sync,
) -> Vec<T> {
    // An even number of parts of the same size suits two threads.
    let count = if numbers.len() < PART_CELLS { 1 } else { 2 * numbers.len().div_ceil(2 * PART_CELLS) };
    let packs = cells.len().div_ceil(count);
    let parts = cells.chunks_mut(packs).zip(numbers.chunks_mut(packs * LANES));
    let mut parts: Vec<_> = parts.map(|(cells, numbers)| (cells, numbers, T::default())).collect();
    parallel::for_each_chunk(&mut parts, 1, |index, part| {
        let (cells, numbers, result) = &mut part[0];
        *result = work(index * packs * LANES, cells, numbers);
    });
    parts.into_iter().map(|part| part.2).collect()
}
