//! Pieces that lie apart and are out of balance. Their potentials have to move far before any mass does, and no
//! derivative tells how far. But between whole pieces that is a small transport problem, which is solved exactly.

use super::dual::{Dual, NOISE};
use crate::numerics::groups::Groups;
use crate::numerics::vector::{descending_order, dot, normalise};
use crate::transport::points::exact_prices;
use crate::transport::sinkhorn::tuning::TUNING;

/// On each side. Past this the lightest count as one, since the exact plan takes the cube of their number.
const MOST_PIECES: usize = 512;
/// Cells that are fewer cells apart than this touch.
const TOUCHING: f64 = 2.5;
/// Shares of the mean cell's mass that no piece reaches across. A faint ground does not join what stands on it.
const FAINTNESSES: [f32; 2] = [3e-2, 1e-3];
/// Of solving, and looking for cells that come closer than was known.
const MOST_ROUNDS: usize = 8;

struct Pieces {
    of_cells: Vec<u32>,
    masses: Vec<f64>,
    /// A cell of each.
    samples: Vec<u32>,
}

impl Pieces {
    fn new<const D: usize>(dual: &Dual<D>, side: usize) -> Self {
        let grid = dual.level.grid(side);
        let limits = FAINTNESSES.map(|share| share / grid.masses.len() as f32);
        let faintness = |cell: u32| limits.map(|limit| grid.masses[cell as usize] < limit);
        let mut groups = Groups::new(grid.masses.len());
        for axis in 0..D {
            grid.for_each_next(axis, |cells| {
                if faintness(cells[0]) == faintness(cells[1]) && dual.distance(side, cells) < TOUCHING {
                    groups.join(cells);
                }
            });
        }
        let (groups, count) = groups.numbered();
        let all = Self::gathered(groups, count, &grid.masses);
        if count <= MOST_PIECES {
            return all;
        }
        let mut ranks = vec![0; count];
        for (rank, piece) in descending_order(&all.masses).into_iter().enumerate() {
            ranks[piece] = rank.min(MOST_PIECES - 1) as u32;
        }
        Self::gathered(all.of_cells.iter().map(|&piece| ranks[piece as usize]).collect(), MOST_PIECES, &grid.masses)
    }

    fn gathered(of_cells: Vec<u32>, count: usize, cell_masses: &[f32]) -> Self {
        let (mut masses, mut samples) = (vec![0.0; count], vec![0; count]);
        for (cell, (&piece, &mass)) in (0..).zip(of_cells.iter().zip(cell_masses)) {
            masses[piece as usize] += f64::from(mass);
            samples[piece as usize] = cell;
        }
        normalise(&mut masses);
        Self { of_cells, masses, samples }
    }
}

/// For each piece of the source and each of the target, how far their potentials may fall until the kernels see mass
/// pass between them. Only some pairs of cells are looked at, so these are upper bounds.
struct Slacks {
    pieces: [Pieces; 2],
    by_rows: Vec<f64>,
}

impl Slacks {
    fn new<const D: usize>(dual: &Dual<D>, pieces: [Pieces; 2]) -> Self {
        let samples = pieces.each_ref().map(|own| own.samples.clone());
        let mut slacks = Self { by_rows: vec![f64::INFINITY; samples[0].len() * samples[1].len()], pieces };
        for &from in &samples[0] {
            samples[1].iter().for_each(|&to| _ = slacks.look_at(dual, 0, [from, to]));
        }
        slacks.look_at_partners(dual);
        // Where pieces meet, a cell is close to its neighbour's partner.
        for (side, axis) in (0..2).flat_map(|side| (0..D).map(move |axis| (side, axis))) {
            dual.level.grid(side).for_each_next(axis, |cells| {
                let partners = dual.partners_of(side, cells);
                slacks.look_at(dual, side, [cells[0], partners[1]]);
                slacks.look_at(dual, side, [cells[1], partners[0]]);
            });
        }
        slacks
    }

    /// Takes a cell of one side and one of the other, and returns by how much that lowers their pieces' slack.
    fn look_at<const D: usize>(&mut self, dual: &Dual<D>, side: usize, cells: [u32; 2]) -> f64 {
        let [from, to] = [cells[side], cells[1 - side]].map(|cell| cell as usize);
        let [row, column] = [self.pieces[0].of_cells[from], self.pieces[1].of_cells[to]].map(|piece| piece as usize);
        let known = &mut self.by_rows[row * self.pieces[1].masses.len() + column];
        if *known == 0.0 {
            return 0.0;
        }
        let Dual { level, points, potentials, .. } = dual;
        let heavier = f64::from(level.source.log_masses[from].max(level.target.log_masses[to]));
        let slack = potentials[0][from] + potentials[1][to] - points[0][from].dot(&points[1][to]) / level.epsilon;
        let least = known.min((slack - heavier - TUNING.cutoff).max(0.0));
        std::mem::replace(known, least) - least
    }

    /// Returns the most by which a slack fell.
    fn look_at_partners<const D: usize>(&mut self, dual: &Dual<D>) -> f64 {
        let pairs = (0..2).flat_map(|side| (0..).zip(&dual.partners[side]).map(move |(cell, &to)| (side, [cell, to])));
        pairs.map(|(side, cells)| self.look_at(dual, side, cells)).fold(0.0, f64::max)
    }
}

/// Moves the pieces' potentials until each one's surplus has a way out. Returns whether that gained `least_gain`.
pub fn balance<const D: usize>(dual: &mut Dual<D>, least_gain: f64) -> bool {
    let pieces = [0, 1].map(|side| Pieces::new(dual, side));
    if pieces.iter().any(|own| own.masses.len() == 1) {
        return false;
    }
    let mut slacks = Slacks::new(dual, pieces);
    let (start, before) = (dual.potentials.clone(), dual.value);
    let mut best = (before, start[0].clone());
    for round in 0..MOST_ROUNDS {
        let masses = slacks.pieces.each_ref().map(|own| &own.masses[..]);
        let prices = exact_prices(masses, slacks.by_rows.clone());
        let promised = dot(masses[0], &prices[0]) + dot(masses[1], &prices[1]);
        if promised < least_gain.max(NOISE) {
            if round == 0 {
                return false;
            }
            break;
        }
        let mean = dot(masses[0], &prices[0]);
        let moved =
            start[0].iter().zip(&slacks.pieces[0].of_cells).map(|(own, &piece)| own + mean - prices[0][piece as usize]);
        dual.set(0, &moved.collect::<Vec<_>>());
        // The new partners show which cells come closest. Their slacks are those from before the move.
        let reached = std::mem::replace(&mut dual.potentials, start.clone());
        if dual.value < best.0 {
            let [potential, _] = reached;
            best = (dual.value, potential);
        }
        if slacks.look_at_partners(dual) < 1.0 || before - best.0 > 0.9 * promised {
            break;
        }
    }
    dual.set(0, &best.1);
    before - best.0 >= least_gain
}
