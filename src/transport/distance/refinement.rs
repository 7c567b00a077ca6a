//! From the excesses on ever finer grids to a distance and its error. docs/accuracy.md has the record of the estimate.

use super::coupling::Coupling;
use super::excess::Found;
use super::mismatch::Mismatch;

/// The excess mostly rises as the cells halve, each time by a half to a quarter as much as before. So this share of
/// the last rise is still to come.
const STILL_TO_COME: f64 = 0.4;
/// The error's shares of the last change and of the one before. The second counts where the last is small by chance.
const SHARES_OF_CHANGES: [f64; 2] = [0.5, 0.1];
/// What detail within the cells may cost, in cells squared, if the two sides have nothing in common.
const HIDDEN: f64 = 0.1;
/// How much more it may cost for each factor of e by which a stray share of the mass is small. The blur carries a
/// share δ over a gap of √log(1/δ) cells for nothing.
const HIDDEN_IN_GAPS: f64 = 3.0;
/// A cell's mass lies off its point, which costs this share of a cell times the way that it goes beyond the marginals' map.
const OFF_CENTRE: f64 = 0.05;
/// The kernels' weights have 16 bits. In cells squared.
const ROUND_OFF: f64 = 2e-4;
/// Bounds that are closer than this share of the masses' extent are as close as round-off lets them be.
const EXACT: f64 = 1e-6;

/// A value between two others.
pub struct SquaredDistance([f64; 3]);

impl SquaredDistance {
    /// With the error.
    pub fn root(&self) -> (f64, f64) {
        let [least, value, most] = self.0.map(f64::sqrt);
        (value, (value - least).max(most - value))
    }
}

pub struct Refinement {
    /// No plan costs less than the marginals' plans together. And they carry all but the misplaced mass, whose
    /// excess is at most twice their areas.
    marginal_cost: f64,
    greatest_excess: f64,
    area: f64,
    /// In cells squared.
    hidden: f64,
    /// In cells.
    off_centre: f64,
    /// Each grid's side of a cell, and what it gave.
    grids: Vec<(f64, Found)>,
}

impl Refinement {
    pub fn new(couplings: &[Coupling], Mismatch { misplaced, squared }: Mismatch) -> Self {
        let area = couplings.iter().map(Coupling::area).sum();
        // The two are equal if the misplaced mass lands where the other side has none.
        let in_gaps = if squared > 0.0 { (squared / misplaced).powi(2) * -misplaced.min(1.0).ln() } else { 0.0 };
        Self {
            marginal_cost: couplings.iter().map(|coupling| coupling.cost).sum(),
            greatest_excess: 2.0 * misplaced * area,
            area,
            hidden: HIDDEN * squared * (1.0 + HIDDEN_IN_GAPS * in_gaps),
            off_centre: OFF_CENTRE * squared,
            grids: Vec::new(),
        }
    }

    pub fn add(&mut self, side: f64, found: Found) {
        self.grids.push((side, found));
    }

    /// As between a picture and its moved copy, or between products of one profile for each axis.
    pub fn is_exact(&self) -> bool {
        self.greatest_excess <= EXACT * EXACT * self.area
    }

    pub fn is_sketchy(&self, fewest_cells: usize) -> bool {
        self.grids.last().is_some_and(|(_, last)| last.cells < fewest_cells)
    }

    pub fn estimate(&self) -> SquaredDistance {
        let (excess, error) = match &self.grids[..] {
            [.., (_, first), (_, second), (side, last)] => {
                let changes = [last.excess - second.excess, second.excess - first.excess];
                let seen = (SHARES_OF_CHANGES[0] * changes[0].abs()).max(SHARES_OF_CHANGES[1] * changes[1].abs());
                let unseen = ((self.hidden + ROUND_OFF) * side + self.off_centre * last.excess.abs().sqrt()) * side;
                (last.excess + STILL_TO_COME * changes[0].max(0.0), seen + unseen + last.error)
            }
            _ => (0.0, f64::INFINITY),
        };
        // An excess beyond its bounds is off by at least that much.
        let bounded = excess.clamp(0.0, self.greatest_excess);
        let error = error.max((excess - bounded).abs());
        let excesses = [bounded - error, bounded, bounded + error];
        SquaredDistance(excesses.map(|excess| self.marginal_cost + excess.clamp(0.0, self.greatest_excess)))
    }
}
