//! Long steps, for potentials that are thousands of ε off, as between spikes. The search cannot take those: its kernels
//! see only a few ε ahead, and across a tear the objective is a staircase with flat treads.
//!
//! A leap balances the pieces, and then takes a few of Newton's steps for the staircase's mean curvature, with the
//! kernels built anew for each. A gap in the source moves when U steps, and a gap in the target when V does. So the two
//! take turns, as in the back-and-forth method of Jacobs and Léger.

mod blocks;
mod dual;
mod pieces;

use self::blocks::Blocks;
use self::dual::{Dual, NOISE};
use super::grid::Level;
use super::transform::Kernel;
use super::tuning::TUNING;
use crate::{Interrupt, Result};

/// A step is shortened at most so often, and is then not taken.
const MOST_TRIALS: usize = 6;

/// Moves the source's potential, and returns whether any step gained `least_gain`. `kernels` are onto the source and
/// onto the target, and are overwritten.
pub fn leap<const D: usize>(
    level: &Level<D>,
    potential: &mut Vec<f64>,
    kernels: [&mut Kernel; 2],
    least_gain: f64,
    interrupt: &Interrupt,
) -> Result<bool> {
    let mut dual = Dual::new(level, kernels, potential);
    let mut has_gained = pieces::balance(&mut dual, least_gain);
    let mut lengths = [1.0; 2];
    for _ in 0..TUNING.steps_of_leap / 2 {
        let before = dual.value;
        for side in [1, 0] {
            interrupt.check()?;
            lengths[side] = f64::min(2.0 * newton_step(&mut dual, side, lengths[side], least_gain), 1.0);
        }
        if before - dual.value < least_gain {
            break;
        }
        has_gained = true;
    }
    [*potential, _] = dual.potentials;
    Ok(has_gained)
}

/// Tries this share of the step first, and returns the last share that it tried.
fn newton_step<const D: usize>(dual: &mut Dual<D>, side: usize, mut length: f64, least_gain: f64) -> f64 {
    let other = dual.potentials[1 - side].clone();
    let balanced = dual.transform(side, &other);
    let excesses = balanced.iter().zip(&dual.potentials[side]).map(|(balanced, own)| (balanced - own).exp_m1());
    let blocks = Blocks::new(dual, side);
    let (steps, slope) = blocks.newton_step(excesses);
    if slope < least_gain {
        dual.potentials[side] = balanced;
        return length;
    }
    let before = dual.value;
    for _ in 0..MOST_TRIALS {
        let moved = balanced.iter().zip(&blocks.of_cells).map(|(own, &block)| own + length * steps[block as usize]);
        dual.set(side, &moved.collect::<Vec<_>>());
        if dual.value < before + NOISE {
            return length;
        }
        // To the least of the parabola through what is known.
        length *= (slope * length / (2.0 * (dual.value - before + slope * length))).clamp(0.1, 0.5);
    }
    dual.set(side, &balanced);
    length
}
