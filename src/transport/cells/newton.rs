//! Newton's method for the weights that give each Laguerre cell its mass.
//!
//! Raising a weight draws mass across the cell's edges, so the Jacobian is a graph's Laplacian. Across an empty part
//! nothing is drawn, and it would be singular. Each step therefore sees a faint, even ground under the density, and
//! asks each cell to keep the ground that it has. The ground fades while steps succeed, and is no part of the answer.

use super::diagram::{Diagram, Tree, Workspace, edges};
use super::integrals::{Integrals, Sums};
use crate::numerics::laplacian::{self, Link};
use crate::numerics::parallel;
use crate::numerics::vector::{add_scaled, dot, largest};
use crate::{Observer, Point, Progress, Result};

const CELLS_TO_A_TASK: usize = 128;
const MAX_ITERATIONS: usize = 1000;
const LINEAR_TOLERANCE: f64 = 0.02;
/// A step may leave a cell this share of its mass or of its goal, whichever is less.
const LEAST_KEPT: f64 = 0.02;
/// A border that has crossed a gap overshoots, which the next step mends. So squared errors may grow by this factor,
const OVERSHOOT: f64 = 100.0;
/// but only for so many steps after they last halved, lest the steps go round in circles.
const BOLD_STEPS: usize = 20;
const SHORTEST_STEP: f64 = 1e-9;
/// The ground's density over the mean one: at first, and its limits.
const FIRST_GROUND: f64 = 0.1;
const GROUNDS: [f64; 2] = [1e-14, 1.0];

#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub mass: f64,
    pub area: f64,
    /// ∫ x f
    pub moment: Point<2>,
}

/// Between two cells.
#[derive(Clone, Copy)]
struct Border {
    cells: [usize; 2],
    /// The area that crosses it for each unit of weight.
    sweep: f64,
    density: f64,
}

/// Sites and weights, with the cells that they make.
pub struct Tiling {
    pub sites: Vec<Point<2>>,
    pub weights: Vec<f64>,
    pub cells: Vec<Cell>,
    borders: Vec<Border>,
}

pub struct Solver<'a> {
    pub integrals: &'a Integrals,
    tree: Tree,
    pub goals: &'a [f64],
    ground: f64,
    /// The share of a Newton step that is tried first.
    stride: f64,
    /// The squared errors when they last halved, and the iteration at that time.
    record: (f64, usize),
    pub iterations: usize,
}

impl<'a> Solver<'a> {
    pub fn new(integrals: &'a Integrals, sites: &[Point<2>], goals: &'a [f64]) -> Self {
        Self {
            integrals,
            tree: Tree::new(sites),
            goals,
            ground: FIRST_GROUND,
            stride: 1.0,
            record: (f64::INFINITY, 0),
            iterations: 0,
        }
    }

    pub fn tile(&self, sites: Vec<Point<2>>, weights: Vec<f64>) -> Tiling {
        let diagram = Diagram::new(&self.tree, &sites, &weights, self.integrals.half_sides);
        let tasks = parallel::map(sites.len().div_ceil(CELLS_TO_A_TASK), 1, |task| {
            let (mut workspace, mut borders) = (Workspace::default(), Vec::with_capacity(4 * CELLS_TO_A_TASK));
            let places = (task * CELLS_TO_A_TASK..sites.len()).take(CELLS_TO_A_TASK);
            let cells = places.map(|place| {
                let (own, mut sums, mut area) = (diagram.site_at(place), Sums::default(), 0.0);
                for (from, to) in edges(diagram.cell_at(place, &mut workspace)) {
                    let (density, edge) =
                        (self.integrals.add_edge(&from.place, &to.place, &mut sums), to.place - from.place);
                    area += (from.place.x + edge.x / 2.0) * edge.y;
                    if let Some(other) = from.neighbour.filter(|&other| other > own) {
                        let sweep = (edge.norm_squared() / (sites[own] - sites[other]).norm_squared()).sqrt() / 2.0;
                        borders.extend((sweep > 0.0).then_some(Border { cells: [own, other], sweep, density }));
                    }
                }
                (own, Cell { mass: sums.mass.max(0.0), area, moment: self.integrals.moment(&sums) })
            });
            (cells.collect::<Vec<_>>(), borders)
        });
        let (mut cells, mut borders) = (vec![Cell::default(); sites.len()], Vec::with_capacity(3 * sites.len()));
        for (measured, own_borders) in tasks {
            measured.into_iter().for_each(|(site, cell)| cells[site] = cell);
            borders.extend_from_slice(&own_borders);
        }
        Tiling { sites, weights, cells, borders }
    }

    /// The largest error of a cell's mass, as a share of its goal.
    pub fn error(&self, tiling: &Tiling) -> f64 {
        largest(tiling.cells.iter().zip(self.goals).map(|(cell, goal)| cell.mass / goal - 1.0))
    }

    /// Steps until the error is within the tolerance, or it cannot.
    pub fn solve(&mut self, tiling: &mut Tiling, tolerance: f64, observer: &mut dyn Observer) -> Result<()> {
        self.record.0 = f64::INFINITY;
        for _ in 0..MAX_ITERATIONS {
            if self.error(tiling) <= tolerance {
                break;
            }
            let Some(stride) = self.step(tiling, observer)? else { break };
            let change = match stride {
                1.0 => 0.25,
                ..0.2 => 2.0,
                _ => 1.0,
            };
            self.ground = (change * self.ground).clamp(GROUNDS[0], GROUNDS[1]);
        }
        Ok(())
    }

    /// Returns the share of a Newton step that it took, unless none helps.
    pub fn step(&mut self, tiling: &mut Tiling, observer: &mut dyn Observer) -> Result<Option<f64>> {
        let ground = self.ground * self.integrals.mean_density();
        let link = |border: &Border| Link { ends: border.cells, weight: border.sweep * (border.density + ground) };
        let links: Vec<_> = tiling.borders.iter().map(link).collect();
        let lacking: Vec<_> = tiling.cells.iter().zip(self.goals).map(|(cell, goal)| goal - cell.mass).collect();
        let step = laplacian::solve(&links, &lacking, LINEAR_TOLERANCE);
        self.iterations += 1;

        let with_ground = |cell: &Cell| cell.mass + ground * cell.area;
        let goals: Vec<_> = tiling.cells.iter().zip(&lacking).map(|(cell, lack)| with_ground(cell) + lack).collect();
        let squares_now = dot(&lacking, &lacking);
        if squares_now < self.record.0 / 2.0 {
            self.record = (squares_now, self.iterations);
        }
        let growth = if self.iterations <= self.record.1 + BOLD_STEPS { OVERSHOOT } else { 1.0 };
        while self.stride > SHORTEST_STEP {
            let (stride, mut weights) = (self.stride, tiling.weights.clone());
            add_scaled(&mut weights, stride, &step);
            let trial = self.tile(tiling.sites.clone(), weights);
            let (mut is_alive, mut squares) = (true, 0.0);
            for ((before, after), goal) in tiling.cells.iter().zip(&trial.cells).zip(&goals) {
                is_alive &= with_ground(after) > LEAST_KEPT * with_ground(before).min(*goal);
                squares += (with_ground(after) - goal).powi(2);
            }
            if is_alive && squares < growth * squares_now {
                (*tiling, self.stride) = (trial, (2.0 * stride).min(1.0));
                let residual = self.error(tiling);
                Progress { iteration: self.iterations, round: 1, residual, step: stride }.tell(observer)?;
                return Ok(Some(stride));
            }
            self.stride /= 2.0;
        }
        self.stride = 1.0;
        Ok(None)
    }
}
