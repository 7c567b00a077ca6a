//! Textures that keep empty parts and tears from being drawn.

use std::sync::OnceLock;

use nalgebra::Vector5;

use super::{Matter, Position};
use crate::numerics::cache::cached;
use crate::numerics::geometry::{flatten, unflatten};
use crate::numerics::tensor::{Banded, apply_along_axes};
use crate::picture::inside::Inside;
use crate::picture::outline::covers;
use crate::picture::pixels::{to_colour, to_pixel};
use crate::picture::pyramid::Pyramid;
use crate::picture::sampling::{Place, between_slices, interpolated};
use crate::picture::{Picture, Source};
use crate::transport::Density;

/// Along each axis of the fill, for a picture and for a volume.
const FILL_CELLS: [usize; 2] = [64, 24];

/// The source's mask fades in the last part of the motion, which is 1 over this, so that pieces meet without
/// a crack. The target's mask fades in as quickly at the start.
const FADE: f32 = 100.0;

/// All slices run from z = −1 up. In a mask, the alpha is how much of each pixel has mass.
pub struct Cutout {
    pub source_mask: Vec<Pyramid>,
    /// The colour of the mass nearby. It shows in place of the picture where that is empty, so that
    /// the ground leaves no seam where two pieces meet.
    pub fill: Vec<Pyramid>,
    /// A triangle that spans a tear has its image where this is empty. With its box's half-sides.
    pub target_mask: Option<(Vec<Pyramid>, Position)>,
    /// In 3D, how much of the space around each of the mesh's nodes has mass, from 0 to 1.
    pub presence: Vec<f32>,
    inside: OnceLock<Inside>,
}

impl Cutout {
    pub fn new(source: &Source, matter: &Matter) -> Self {
        let Matter { density, gapped_target, corners, .. } = matter;
        let own = covers(density.shape(), density.values());
        let mask = |shape, covers: &[u8]| slices(shape, |cell| [0, 0, 0, covers[cell]]);
        let of_target = |density: &Density<3>| {
            (mask(density.shape(), &covers(density.shape(), density.values())), density.half_sides().cast())
        };
        Self {
            source_mask: mask(density.shape(), &own),
            fill: fill(source, density.shape(), &own),
            target_mask: gapped_target.as_ref().map(of_target),
            presence: if corners.shape()[2] > 2 { presence(matter) } else { Vec::new() },
            inside: OnceLock::new(),
        }
    }

    /// How much of the target has mass around a point, from 0 to 1.
    #[inline]
    pub fn target_cover(&self, image: &Position) -> f32 {
        let Some((slices, half_sides)) = &self.target_mask else { return 1.0 };
        let shares = image.component_div(half_sides) / 2.0;
        let place = Place::new(0.5 + shares.x, 0.5 - shares.y);
        between_slices(slices.len(), 0.5 + shares.z, |slice| interpolated(&slices[slice].picture, place)).w / 255.0
    }

    /// How much of a point shows at a time, as far as its image decides.
    #[inline]
    pub fn arrival(&self, image: &Position, time: f32) -> f32 {
        // Before the end, the soft rim of a thin target would spread over much of a wide source.
        faded((self.target_cover(image) * (1.0 + FADE / 4.0 * (1.0 - time))).min(1.0), time)
    }

    /// The same as far as the cover of the source's mask decides.
    #[inline]
    pub fn departure(cover: f32, time: f32) -> f32 {
        faded(cover, 1.0 - time)
    }

    pub(super) fn inside(&self, source: &Source, density: &Density<3>) -> &Inside {
        let shape = density.shape();
        cached(&self.inside, || {
            Inside::of_covers(source.slices(), &source.half_sides(), shape, &covers(shape, density.values()))
        })
    }
}

fn faded(cover: f32, time: f32) -> f32 {
    1.0 - (1.0 - cover) * (FADE * time).min(1.0)
}

/// From cells in a density's order, whose rows run from the bottom up.
pub fn slices([width, height, depth]: [usize; 3], pixel: impl Fn(usize) -> [u8; 4]) -> Vec<Pyramid> {
    let slice = |slice| {
        Picture::from_fn(width, height, |column, row| pixel((slice * height + height - 1 - row) * width + column))
    };
    (0..depth).map(slice).map(Pyramid::new).collect()
}

fn fill(source: &Source, shape: [usize; 3], covers: &[u8]) -> Vec<Pyramid> {
    let (pixels, coarse) = (source.shape(), shape.map(|count| count.min(FILL_CELLS[usize::from(shape[2] > 1)])));
    // Red, green, blue and alpha, with alpha multiplied in, and then the weight.
    let mut sums = vec![Vector5::<f32>::zeros(); coarse.iter().product()];
    let among = |counts: [usize; 3], axis: usize, index: usize| (2 * index + 1) * counts[axis] / (2 * shape[axis]);
    let columns: Vec<_> = (0..shape[0]).map(|index| [pixels, coarse].map(|counts| among(counts, 0, index))).collect();
    for (line, covers) in covers.chunks(shape[0]).enumerate() {
        let [row, slice] = unflatten(line, [shape[1], shape[2]]);
        let own = source.slices()[among(pixels, 2, slice)].picture.row(pixels[1] - 1 - among(pixels, 1, row));
        let first = flatten([0, among(coarse, 1, row), among(coarse, 2, slice)], coarse);
        for (&cover, &[column, bin]) in covers.iter().zip(&columns).filter(|(cover, _)| **cover > 0) {
            // A pixel on the rim has some of the ground's colour.
            sums[first + bin] += to_colour(own[column]).push(1.0) * (f32::from(cover) / 255.0).powi(12);
        }
    }
    let blurs = coarse.map(|count| {
        let weights = |bin: usize| {
            (bin.saturating_sub(2)..(bin + 3).min(count)).map(move |other| 0.1_f64.powi(other.abs_diff(bin) as i32))
        };
        Banded::new(count, (0..count).map(|bin| (bin.saturating_sub(2), weights(bin))))
    });
    // Far from all mass it has the mean colour.
    let overall: Vector5<f32> = sums.iter().sum();
    let blur =
        |channel: usize| apply_along_axes(blurs.each_ref(), &sums.iter().map(|sum| sum[channel]).collect::<Vec<_>>());
    let blurred: Vec<_> = (0..5).map(blur).collect();
    slices(coarse, |bin| {
        let near = Vector5::from_fn(|channel, _| blurred[channel][bin]);
        let sum = if near[4] > 1e-6 { near } else { overall };
        to_pixel(sum.remove_row(4) / sum[4])
    })
}

fn presence(matter: &Matter) -> Vec<f32> {
    let cells = matter.corners.shape().map(|nodes| nodes - 1);
    let covers: Vec<f32> = covers(cells, matter.masses()).into_iter().map(|cover| f32::from(cover) / 255.0).collect();
    let around = |count: usize, node: usize| if node == 0 || node == count { vec![1.0] } else { vec![0.5, 0.5] };
    let means =
        cells.map(|count| Banded::new(count, (0..=count).map(|node| (node.saturating_sub(1), around(count, node)))));
    apply_along_axes(means.each_ref(), &covers)
}
