//! One side's cells in small blocks, and how much mass flows between those when their potentials differ.

use super::dual::Dual;
use crate::numerics::groups::Groups;
use crate::numerics::laplacian::{self, Link};
use crate::numerics::vector::{add_scaled, dot};
use crate::transport::sinkhorn::tuning::TUNING;

/// The share of the surpluses that a step may leave. The links are only estimates.
const LINEAR_TOLERANCE: f64 = 0.05;
/// A piece without links is held as if its surplus had to diffuse over this many of the grid's lengths.
const TETHER_LENGTH: f64 = 3.0;

/// The mass that changes sides between two neighbours when one's potential rises by 1. A whole cell does when it
/// rises by twice the distance between them or between their partners.
fn flow<const D: usize>(dual: &Dual<D>, side: usize, cells: [u32; 2]) -> f64 {
    let [a, b] = cells.map(|cell| dual.level.grid(side).masses[cell as usize]);
    let distance = dual.distance(side, cells).max(dual.distance(1 - side, dual.partners_of(side, cells)));
    f64::from(a.min(b)) / (2.0 * distance.max(0.5))
}

/// No block reaches across a tear or a gap.
pub struct Blocks<'a> {
    pub of_cells: Vec<u32>,
    cell_masses: &'a [f32],
    masses: Vec<f64>,
    links: Vec<Link>,
}

impl<'a> Blocks<'a> {
    pub fn new<const D: usize>(dual: &Dual<'a, D>, side: usize) -> Self {
        let grid = dual.level.grid(side);
        let mut groups = Groups::new(grid.masses.len());
        for axis in 0..D {
            grid.for_each_neighbours(axis, |cells, column| {
                let is_whole = || dual.distance(1 - side, dual.partners_of(side, cells)) < TUNING.tear.into();
                if !(column + 1).is_multiple_of(TUNING.block) && is_whole() {
                    groups.join(cells);
                }
            });
        }
        let (of_cells, count) = groups.numbered();
        let mut masses = vec![0.0; count];
        of_cells.iter().zip(&grid.masses).for_each(|(&block, &mass)| masses[block as usize] += f64::from(mass));

        // Neighbours on the other side link their partners, which is how pieces that lie apart here push each other.
        let mut neighbours = vec![Vec::<(u32, f64)>::new(); count];
        for (linked, axis) in (0..2).flat_map(|linked| (0..D).map(move |axis| (linked, axis))) {
            dual.level.grid(linked).for_each_next(axis, |cells| {
                let own = if linked == side { cells } else { dual.partners_of(linked, cells) };
                let [a, b] = own.map(|cell| of_cells[cell as usize]);
                if a != b {
                    let (list, flow) = (&mut neighbours[a.min(b) as usize], flow(dual, linked, cells));
                    match list.iter_mut().rfind(|known| known.0 == a.max(b)) {
                        Some(known) => known.1 += flow,
                        None => list.push((a.max(b), flow)),
                    }
                }
            });
        }
        let mut links = Vec::new();
        for (block, list) in neighbours.iter().enumerate() {
            let link =
                |&(other, flow): &(u32, f64)| Link { ends: [block, other as usize], weight: TUNING.link_share * flow };
            links.extend(list.iter().map(link));
        }
        let span = grid.axes.iter().map(|axis| axis.span() as f64).fold(1.0, f64::max);
        tether(&mut links, &mut masses, (TETHER_LENGTH * span).powi(-2));
        Self { of_cells, cell_masses: &grid.masses, masses, links }
    }

    /// From the share by which each cell has too much mass in the plan: each block's step, and the rate at which
    /// the objective falls along it.
    pub fn newton_step(&self, excesses: impl Iterator<Item = f64>) -> (Vec<f64>, f64) {
        let mut surpluses = vec![0.0; self.masses.len()];
        for ((&block, &mass), excess) in self.of_cells.iter().zip(self.cell_masses).zip(excesses) {
            // No cell can have more than all the mass.
            surpluses[block as usize] += (f64::from(mass) * excess).min(1.0);
        }
        let round_off = surpluses.iter().sum::<f64>() / self.masses.iter().sum::<f64>();
        add_scaled(&mut surpluses, -round_off, &self.masses);
        let mut steps = laplacian::solve(&self.links, &surpluses, LINEAR_TOLERANCE);
        let mean = dot(&steps, &self.masses);
        steps.iter_mut().for_each(|step| *step -= mean);
        let slope = dot(&steps, &surpluses);
        (steps, slope)
    }
}

/// Ties all nodes together, each by a share of its mass, which bounds the step of a piece that has no other link.
/// The ties meet in a tree of new nodes without mass, since one node with all of them would be slow to eliminate.
fn tether(links: &mut Vec<Link>, masses: &mut Vec<f64>, share: f64) {
    const BRANCHES: usize = 8;
    let mut held = masses.clone();
    while held.len() > 1 {
        let (first, next) = (masses.len() - held.len(), masses.len());
        let tie =
            |(node, mass): (usize, &f64)| Link { ends: [first + node, next + node / BRANCHES], weight: share * mass };
        links.extend(held.iter().enumerate().map(tie));
        held = held.chunks(BRANCHES).map(|masses| masses.iter().sum()).collect();
        masses.resize(next + held.len(), 0.0);
    }
}
