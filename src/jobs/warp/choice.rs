//! Which solver suits a problem. docs/accuracy.md has the measurements behind the limits.

use super::{Settings, Solver, Summary};
use crate::transport::{Density, Target};
use crate::{Error, Lattice, Result};

/// The most by which the heavy parts may outweigh the faint ones for the spline to be tried. In the source
/// that is contrast 100 with paint, and in the target contrast 10.
const SOURCE_SPREAD: f64 = 200.0;
const TARGET_SPREAD: f64 = 12.0;
/// The most by which a pixel of the target may outweigh its neighbour. Only the finest grid would show such a spike.
const TARGET_STEP: f64 = 30.0;
/// Between pictures that differ in less of their mass than this, in 2D and 3D, edges meet edges, and the spline copes.
const ALIKE: [f64; 2] = [0.05, 0.002];
/// A spline that had to move more of the mass than this by blurring is far less accurate than Sinkhorn's map.
/// Up to here it is kept, since mending its folds has taken several times as long as Sinkhorn's solver would.
const MOST_BLUR: f64 = 0.01;
/// Onto a picture, the spline seldom converges if either box is this many times as long as wide.
const MOST_ASPECT: f64 = 32.0;

/// For the modes in which the picture is the mass: `Spline` or `Sinkhorn`.
pub fn choose<const D: usize>(settings: &Settings, source: &Density<D>, target: &Target<D>) -> Result<Solver> {
    let needs_sinkhorn = match (source.has_empty_parts(), target.has_empty_parts()) {
        _ if settings.blur.is_some() => Some("takes no blur"),
        (true, _) => Some("needs mass everywhere, and a part of the picture is empty"),
        (_, true) => Some("needs mass everywhere, and a part of the target is empty"),
        _ => None,
    };
    let is_gentle =
        || spread(source) <= SOURCE_SPREAD && target.density().is_none_or(|own| is_gentle_onto(source, own));
    match (settings.solver, needs_sinkhorn) {
        (Solver::Spline, Some(lack)) => {
            Err(Error::setting("solver", format!("the spline {lack}; use sinkhorn or auto")))
        }
        (Solver::Auto, None) if is_gentle() => Ok(Solver::Spline),
        (Solver::Auto, _) => Ok(Solver::Sinkhorn),
        (chosen, _) => Ok(chosen),
    }
}

fn is_gentle_onto<const D: usize>(source: &Density<D>, target: &Density<D>) -> bool {
    let is_long = |own: &Density<D>| own.half_sides().max() > MOST_ASPECT * own.half_sides().min();
    let is_soft = || match D {
        2 => spread(target) <= TARGET_SPREAD && !has_hard_step(target),
        // The spline's cells in 3D are so large that any small bright part of the target makes it fold.
        _ => whole_spread(target) <= TARGET_SPREAD,
    };
    !is_long(source) && !is_long(target) && (is_soft() || difference(source, target) < ALIKE[D - 2])
}

/// Whether the spline is given up if it stumbles on hard edges after all. Onto an even target
/// it stays the better one up to contrast 100, however it fares.
pub fn is_on_trial<const D: usize>(settings: &Settings, target: &Target<D>) -> bool {
    settings.solver == Solver::Auto && (target.density().is_some() || settings.contrast > SOURCE_SPREAD)
}

pub fn has_passed(spline: &Summary) -> bool {
    spline.converged && spline.extra_blur <= MOST_BLUR
}

fn has_hard_step<const D: usize>(density: &Density<D>) -> bool {
    let (values, width) = (density.values(), density.shape()[0]);
    let is_hard = |(a, b): (&f64, &f64)| *a > TARGET_STEP * b || *b > TARGET_STEP * a;
    values.chunks(width).any(|row| row.iter().zip(&row[1..]).any(is_hard))
        || values.iter().zip(&values[width..]).any(is_hard)
}

/// The greatest density over the least.
fn whole_spread<const D: usize>(density: &Density<D>) -> f64 {
    let values = || density.values().iter().copied();
    values().fold(0.0, f64::max) / values().fold(f64::INFINITY, f64::min)
}

/// The density above which a tenth of the mass lies, over that under which a twentieth of the box lies.
fn spread<const D: usize>(density: &Density<D>) -> f64 {
    const SAMPLES: usize = 2048;
    // Steps of the golden ratio fall in with no pattern of the picture.
    let (values, golden) = (density.values(), (5.0_f64.sqrt() - 1.0) / 2.0);
    let mut samples: Vec<f64> =
        (0..SAMPLES).map(|step| values[((step as f64 * golden).fract() * values.len() as f64) as usize]).collect();
    samples.sort_unstable_by(f64::total_cmp);
    let mut left = 0.1 * samples.iter().sum::<f64>();
    let ends_tenth = |sample: &&f64| {
        left -= **sample;
        left <= 0.0
    };
    samples.iter().rev().find(ends_tenth).unwrap_or(&samples[0]) / samples[SAMPLES / 20]
}

/// The share of the mass that lies in other parts of the box.
fn difference<const D: usize>(source: &Density<D>, target: &Density<D>) -> f64 {
    let [source, target] = [source, target].map(|own| own.masses(&Lattice::corners(own.half_sides(), [32; D])));
    source.iter().zip(target).map(|(source, target)| (source - target).abs()).sum::<f64>() / 2.0
}
