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

/// The distance between the density and the target, without a look at the map. `None` if that broke down.
pub fn distance_of<const D: usize>(transport: &Transport<D>) -> Option<Distance> {
    let sides = [&Masses::from(&transport.density), &masses_of(&transport.target)];
    distance(sides, &GOALS[D - 2], &mut Unobserved).ok()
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
