//! What the plan costs beyond the marginals' plans, on one pair of grids whose columns those match.
//!
//! The blur's own cost is taken out as in a Sinkhorn divergence, by each side's plan onto itself. So two sides with the
//! same masses in matched cells have no excess, however coarse the cells are.

use std::sync::Arc;

use super::Masses;
use super::coupling::Column;
use crate::numerics::elementary::ln;
use crate::numerics::parallel;
use crate::numerics::tensor::{Banded, apply_along_axes};
use crate::transport::sinkhorn::{Axis, Grid, Iteration, Level, SinkhornPotential, Support};
use crate::{Observer, Result};

/// ε over the square of a cell's side.
const SHARPNESS: f64 = 0.5;
/// The plan of a side onto itself leaves out weights under e to minus this power.
const CUTOFF: f64 = 12.0;
/// Each halves the error of that plan's potential at least, and the value has its square.
const OWN_STEPS: usize = 5;

/// Solves on ever finer grids, each from the last.
#[derive(Default)]
pub struct Excess<const D: usize> {
    iteration: Iteration,
    coarser: Option<SinkhornPotential<D>>,
}

pub struct Found {
    /// In squared lengths.
    pub excess: f64,
    /// What the iteration may have left.
    pub error: f64,
    /// Those with mass, on the side that has fewer.
    pub cells: usize,
}

impl<const D: usize> Excess<D> {
    pub fn takes(columns: &[Vec<Column>]) -> bool {
        columns.iter().all(|along| along.len() <= Support::<D>::MAX_LENGTH)
    }

    /// `columns` are `side` long, and the map is to settle to `movement` cells.
    pub fn on(
        &mut self,
        sides: [&Masses; 2],
        columns: &[Vec<Column>],
        side: f64,
        movement: f64,
        observer: &mut dyn Observer,
    ) -> Result<Found> {
        let epsilon = SHARPNESS * side * side;
        let blurs: [Banded<f32>; D] = std::array::from_fn(|axis| blur(&columns[axis], epsilon));
        let prepare = |end: usize| {
            let masses = masses_in::<D>(sides[end], end, columns);
            let axis = |axis: usize| Axis::listed(side, columns[axis].iter().map(|own| (own.number, own.centres[end])));
            let grid = Grid::new(std::array::from_fn(axis), &masses);
            let allowance = own_cost(&grid, &blurs) / 2.0 - marginal_potential(&grid, end, columns) / epsilon;
            (Arc::new(grid), allowance)
        };
        let ((source, source_allowance), (target, target_allowance)) = parallel::join(|| prepare(0), || prepare(1));
        let level = Level { source, target, epsilon };
        self.iteration.start(&level, self.coarser.as_ref());
        self.iteration.run(&level, movement, observer)?;
        let gain = self.iteration.confirm(&level, movement, observer)?;
        let excess = -2.0 * epsilon * (self.iteration.value(&level) + source_allowance + target_allowance);
        self.coarser = Some(self.iteration.finish(&level, true).potential);
        let cells = level.source.masses.len().min(level.target.masses.len());
        Ok(Found { excess, error: 2.0 * epsilon * gain, cells })
    }
}

/// The share of one side's mass in each cell.
fn masses_in<const D: usize>(masses: &Masses, end: usize, columns: &[Vec<Column>]) -> Vec<f32> {
    let shares: [Banded; D] = std::array::from_fn(|axis| {
        let edges: Vec<f64> = (0..=masses.shape[axis]).map(|edge| edge as f64).collect();
        Banded::shares(&edges, columns[axis].iter().map(|column| column.ends[end]))
    });
    apply_along_axes(shares.each_ref(), &masses.values).iter().map(|mass| (mass / masses.total) as f32).collect()
}

/// The mean over one side of the potential whose gradient is the marginals' map. The two sides' sum to x·y where
/// that takes x to y.
fn marginal_potential<const D: usize>(grid: &Grid<D>, end: usize, columns: &[Vec<Column>]) -> f64 {
    let along: [Vec<f64>; D] = std::array::from_fn(|axis| {
        let (mut last, mut potential) = ([0.0; 2], 0.0);
        let step = |column: &Column| {
            potential += (column.centres[end] - last[end]) * column.centres[1 - end].midpoint(last[1 - end]);
            last = column.centres;
            potential
        };
        columns[axis].iter().map(step).collect()
    });
    let sums = along.iter().fold(vec![0.0], |faster, slower| {
        slower.iter().flat_map(|slow| faster.iter().map(move |fast| slow + fast)).collect()
    });
    grid.mean(grid.support.pick(&sums).into_iter())
}

/// exp(−cost/ε) between the columns of an axis, where the cost of two is half of what swapping their partners adds.
fn blur(columns: &[Column], epsilon: f64) -> Banded<f32> {
    let row = |(index, own): (usize, &Column)| {
        let [x, y] = own.centres;
        let cost = move |other: &Column| (other.centres[0] - x) * (other.centres[1] - y) / (2.0 * epsilon);
        let first = columns[..index].partition_point(|other| cost(other) > CUTOFF);
        (first, columns[first..].iter().map(cost).take_while(|&cost| cost <= CUTOFF).map(|cost| (-cost).exp()))
    };
    Banded::new(columns.len(), columns.iter().enumerate().map(row))
}

/// The entropic cost of a side onto itself, in units of ε.
fn own_cost<const D: usize>(grid: &Grid<D>, blurs: &[Banded<f32>; D]) -> f64 {
    let blurred = |scalings: &[f32]| {
        let mut weighted = scalings.iter().zip(&grid.masses).map(|(scaling, mass)| scaling * mass);
        grid.support.pick(&apply_along_axes(blurs.each_ref(), &grid.support.spread(&mut weighted)))
    };
    let mut scalings = vec![1.0; grid.masses.len()];
    for _ in 0..OWN_STEPS {
        let sums = blurred(&scalings);
        scalings.iter_mut().zip(sums).for_each(|(scaling, sum)| *scaling = (*scaling / sum).sqrt());
    }
    grid.mean(scalings.iter().zip(blurred(&scalings)).map(|(&scaling, sum)| f64::from(ln(scaling / sum))))
}
