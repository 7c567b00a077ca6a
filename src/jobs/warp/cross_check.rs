//! A second opinion on the distance. A map's own cost is too low where a cell's mass is torn in two or spread from a
//! spike, and too high where a faint, far piece gets too much. The distance alone has neither fault.

use super::carried::Transport;
use crate::transport::distance::{Distance, Goal, distance};
use crate::transport::{Masses, Target};
use crate::{Lattice, Point, Unobserved};

/// The grids take about as long as the map did, at most. The least error is a hundredth of one of its cells.
const GOALS: [Goal; 2] = [
    Goal { tolerance: 0.003, least_error: 1e-4, most_cells: 80_000 },
    Goal { tolerance: 0.003, least_error: 1e-4, most_cells: 150_000 },
];
/// Enough where the check cannot replace the map's own distance, and only decides whether that gets a note.
const COMPARING_TOLERANCE: f64 = 0.006;
/// The pixels along a side with which a disc and a ball are drawn for it: the spline's cells, within these limits.
const ROUND_PIXELS: [[usize; 2]; 2] = [[128, 256], [64, 64]];

/// The distance between the density and the target, without a look at the map. `None` if that broke down.
pub fn distance_of<const D: usize>(transport: &Transport<D>, is_only_compared: bool) -> Option<Distance> {
    let [least, most] = ROUND_PIXELS[D - 2];
    let round_pixels = transport.spline_cells.map_or(most, |cells| cells.clamp(least, most));
    let sides = [&Masses::from(&transport.density), &masses_of(&transport.target, round_pixels)];
    let goal = if is_only_compared { Goal { tolerance: COMPARING_TOLERANCE, ..GOALS[D - 2] } } else { GOALS[D - 2] };
    distance(sides, &goal, &mut Unobserved).ok()
}

fn masses_of<const D: usize>(target: &Target<D>, round_pixels: usize) -> Masses {
    if let Some(density) = target.density() {
        return density.into();
    }
    let pixels = if target.is_round() { round_pixels } else { 1 };
    let sides = target.reach() * 2.0 / pixels as f64;
    // Only the pixels near the rim are partly covered.
    let cover = |centre: Point<D>| match centre.component_div(target.reach()).norm_squared() - 1.0 {
        beyond if beyond.abs() > 8.0 / pixels as f64 => f64::from(beyond < 0.0),
        _ => target.cover(&centre, &sides),
    };
    let covers = Lattice::centres(target.reach(), [pixels; D]).points().map(cover).collect();
    Masses::new(&[pixels; D], covers).expect("a target has mass").centred(target.reach().as_slice())
}
