//! A second opinion on the distance. A map's own cost is too low where a cell's mass is torn in two or spread from a
//! spike, and too high where a faint, far piece gets too much. The distance alone has neither fault.

use super::carried::Transport;
use crate::transport::distance::{Distance, Goal, distance};
use crate::transport::{Masses, Target};
use crate::{Lattice, Unobserved};

/// The grids take about as long as the map did, at most. The least error is a hundredth of one of its cells.
const GOALS: [Goal; 2] = [
    Goal { tolerance: 0.003, least_error: 1e-4, most_cells: 80_000 },
    Goal { tolerance: 0.003, least_error: 1e-4, most_cells: 150_000 },
];
/// The pixels along a side with which a disc and a ball are drawn for it.
const ROUND_PIXELS: [usize; 2] = [256, 64];
/// A map whose distance is within the estimate, and within this share, is mostly the more accurate of the two.
const AGREEMENT: f64 = 0.002;

/// The distance between the density and the target, which is `of_map` if nothing speaks against that.
pub fn checked<const D: usize>(transport: &Transport<D>, of_map: f64) -> Distance {
    let sides = [&Masses::from(&transport.density), &masses_of(&transport.target)];
    let Ok(found) = distance(sides, &GOALS[D - 2], &mut Unobserved) else {
        return Distance { value: of_map, error: f64::INFINITY };
    };
    let apart = (of_map - found.value).abs();
    if apart <= found.error.min(AGREEMENT * found.value) { Distance { value: of_map, ..found } } else { found }
}

fn masses_of<const D: usize>(target: &Target<D>) -> Masses {
    if let Some(density) = target.density() {
        return density.into();
    }
    let pixels = if target.is_round() { ROUND_PIXELS[D - 2] } else { 1 };
    let sides = target.reach() * 2.0 / pixels as f64;
    let covers =
        Lattice::centres(target.reach(), [pixels; D]).points().map(|centre| target.cover(&centre, &sides)).collect();
    Masses::new(&[pixels; D], covers).expect("a target has mass").centred(target.reach().as_slice())
}
