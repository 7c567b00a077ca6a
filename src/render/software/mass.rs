//! The mass itself, as brightness or ink.

use nalgebra::Vector2;

use super::frame::Frame;
use crate::numerics::parallel;
use crate::numerics::spread::BentMesh;
use crate::numerics::tensor::{Banded, apply_along_axes};
use crate::picture::sampling::neighbours;
use crate::picture::{Heavy, Picture, Weighing};
use crate::render::View;
use crate::render::scene::{Matter, at_rest};
use crate::transport::Density;

/// The most cells along the frame's side in which mass is gathered, in 2D and 3D. The mesh has no finer detail.
const MOST_CELLS: [usize; 2] = [512, 192];
/// So much of the mass may be brighter than white, lest a few piled-up cells darken the rest.
const GLARE: f32 = 0.03;
/// At the end of the motion, in those cells.
const BLUR: f32 = 1.6;
/// As shares of the frame: the lengths between which a cell turns into a needle, and the blur that evens needles out.
const NEEDLES: [f32; 2] = [0.012, 0.025];
const SCAR_BLUR: f32 = 0.025;
/// Mass is evened out in full where needles hold 1 over this of it.
const SCAR_GAIN: f32 = 4.0;

pub fn draw(frame: &Frame, matter: &Matter, size: usize) -> Picture {
    let (mesh, cells) = (frame.mesh, size.min(MOST_CELLS[usize::from(frame.mesh.is_solid())]));
    let on_grid = |node: usize| frame.on_screen(&frame.place_of(node)).xy() * (cells as f32 / size as f32);
    let places: Vec<Vector2<f32>> = (0..mesh.before.len()).map(on_grid).collect();
    // The mean of a plan piles mass up along a seam, within the plan's blur. This puts that blur back.
    let deviation = frame.time * BLUR * cells as f32 / MOST_CELLS[0] as f32;
    let masses = if mesh.is_solid() {
        let bent = BentMesh { nodes: mesh.shape, places: &places };
        blurred(&bent.spread(&frame.before_cut(matter.masses()), [cells; 2]), cells, deviation)
    } else {
        let bent = BentMesh { nodes: [mesh.shape[0], mesh.shape[1]], places: &places };
        let sharp = blurred(&bent.spread(matter.masses(), [cells; 2]), cells, deviation);
        if matter.only_closes() { without_scars(sharp, &bent, matter.masses(), cells) } else { sharp }
    };
    as_picture(&masses, cells, matter.weighing.heavy, size)
}

fn blurred(masses: &[f32], cells: usize, deviation: f32) -> Vec<f32> {
    apply_along_axes([&Banded::blur(cells, deviation.into()); 2], masses)
}

/// Where a hole closes, the cells on its rim are drawn out into needles, along which the map has no detail. Their
/// mass would show as a star, so it is evened out over their length. A cell that spans a tear is as long, and must not be.
fn without_scars(sharp: Vec<f32>, bent: &BentMesh<2, 2>, masses: &[f64], cells: usize) -> Vec<f32> {
    let [short, long] = NEEDLES.map(|share| share * cells as f32);
    let in_needle = |(cell, &mass): (usize, &f64)| {
        if mass > 0.0 {
            mass * f64::from((bent.longest_edge(cell) - short) / (long - short)).clamp(0.0, 1.0)
        } else {
            0.0
        }
    };
    let needles: Vec<f64> = masses.iter().enumerate().map(in_needle).collect();
    if needles.iter().all(|&mass| mass == 0.0) {
        return sharp;
    }
    let [even, needles] =
        [&sharp, &bent.spread(&needles, [cells; 2])].map(|own| blurred(own, cells, SCAR_BLUR * cells as f32));
    let healed = |((own, even), needles): ((&f32, f32), f32)| {
        own + (even - own) * (SCAR_GAIN * needles / even.max(f32::MIN_POSITIVE)).min(1.0)
    };
    sharp.iter().zip(even).zip(needles).map(healed).collect()
}

/// A density on [−1, 1]ᵈ, with equally many cells along all axes. The view must have been checked.
pub fn draw_density<const D: usize>(density: &Density<D>, heavy: Heavy, view: &View) -> Picture {
    let cells = density.shape()[0];
    if D == 2 {
        let masses: Vec<f32> = density.values().chunks(cells).rev().flatten().map(|&mass| mass as f32).collect();
        return as_picture(&masses, cells, heavy, view.size);
    }
    let (mesh, matter) = at_rest(density, Weighing { heavy, ..Weighing::default() });
    draw(&Frame::new(&mesh, None, &View { time: 0.0, ..*view }), &matter, view.size)
}

/// From a square of masses with rows from the top down.
fn as_picture(masses: &[f32], cells: usize, heavy: Heavy, size: usize) -> Picture {
    let scale = 255.0 / white(masses, GLARE);
    let around: Vec<_> = (0..size).map(|pixel| neighbours((pixel as f32 + 0.5) / size as f32, cells)).collect();
    let mut pixels = vec![[0; 4]; size * size];
    parallel::for_each_line(&mut pixels, size, |row, pixels| {
        let (rows, down) = around[row];
        for (pixel, &([left, right], across)) in pixels.iter_mut().zip(&around) {
            let [upper, lower] =
                rows.map(|row| masses[row * cells + left] * (1.0 - across) + masses[row * cells + right] * across);
            let tone = (scale * (upper * (1.0 - down) + lower * down) + 0.5) as u8;
            let grey = if heavy == Heavy::Light { tone } else { u8::MAX - tone };
            *pixel = [grey, grey, grey, u8::MAX];
        }
    });
    Picture::new(size, size, pixels.into_flattened()).expect("the size fits the pixels")
}

/// The density that the share `glare` of the mass exceeds.
pub fn white(masses: &[f32], glare: f32) -> f32 {
    const BINS: usize = 4096;
    let greatest = masses.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    let mut bins = [0.0; BINS + 1];
    masses.iter().for_each(|mass| bins[(mass / greatest * BINS as f32).ceil() as usize] += mass);
    let mut left = glare * bins.iter().sum::<f32>();
    let is_past_glare = |mass: &f32| {
        left -= mass;
        left < 0.0
    };
    greatest * bins.iter().rposition(is_past_glare).unwrap_or(BINS) as f32 / BINS as f32
}
