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

pub fn draw(frame: &Frame, matter: &Matter, size: usize) -> Picture {
    let (mesh, cells) = (frame.mesh, size.min(MOST_CELLS[usize::from(frame.mesh.is_solid())]));
    let on_grid = |node: usize| frame.on_screen(&frame.place_of(node)).xy() * (cells as f32 / size as f32);
    let places: Vec<Vector2<f32>> = (0..mesh.before.len()).map(on_grid).collect();
    let sums = if mesh.is_solid() {
        BentMesh { nodes: mesh.shape, places: &places }.spread(&frame.before_cut(matter.masses()), [cells; 2])
    } else {
        BentMesh { nodes: [mesh.shape[0], mesh.shape[1]], places: &places }.spread(matter.masses(), [cells; 2])
    };
    as_picture(
        &blurred(&sums, cells, frame.time * BLUR * cells as f32 / MOST_CELLS[0] as f32),
        cells,
        matter.weighing.heavy,
        size,
    )
}

/// The mean of a plan piles mass up along a seam, within the plan's blur. This puts that blur back.
fn blurred(masses: &[f32], cells: usize, deviation: f32) -> Vec<f32> {
    const REACH: usize = 4;
    let row = |cell: usize| {
        let others = cell.saturating_sub(REACH)..(cell + REACH + 1).min(cells);
        let weights = others
            .clone()
            .map(move |other| (-(other.abs_diff(cell) as f64 / f64::from(deviation.max(0.2))).powi(2) / 2.0).exp());
        let total: f64 = weights.clone().sum();
        (others.start, weights.map(move |weight| weight / total))
    };
    apply_along_axes([&Banded::new(cells, (0..cells).map(row)); 2], masses)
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
    let scale = 255.0 / white(masses);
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

fn white(masses: &[f32]) -> f32 {
    const BINS: usize = 4096;
    let greatest = masses.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    let mut bins = [0.0; BINS + 1];
    masses.iter().for_each(|mass| bins[(mass / greatest * BINS as f32).ceil() as usize] += mass);
    let mut left = GLARE * bins.iter().sum::<f32>();
    let is_past_glare = |mass: &f32| {
        left -= mass;
        left < 0.0
    };
    greatest * bins.iter().rposition(is_past_glare).unwrap_or(BINS) as f32 / BINS as f32
}
