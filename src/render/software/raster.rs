//! Triangles to pixels, in parallel bands. A pixel gets one sample where it lies within a surface,
//! and sixteen where surfaces end or meet.

use std::ops::Range;

use nalgebra::{SVector, Vector2, Vector3};
use rayon::prelude::*;

use crate::picture::Picture;
use crate::picture::pixels::{Colour, to_pixel};

const BAND_ROWS: usize = 32;
const SUBSAMPLES: usize = 4;
/// Triangles overlap by this share of their size, so that round-off leaves no seam.
const OVERLAP: f32 = 1e-3;

/// What varies over a triangle: the point of the source, the light that falls on it, a number to colour
/// it by, and the x and y of its image.
pub type Attributes = SVector<f32, 7>;

/// Their places. The source point, scaled to [0, 1]³ with y from the top down, comes first.
pub const LIGHT: usize = 3;
pub const FIELD: usize = 4;
pub const IMAGE: usize = 5;
/// A solid needs no image. In its place is the share of white that the lamp's reflection adds.
pub const GLEAM: usize = 5;

#[derive(Clone, Copy)]
pub struct Vertex {
    /// Column, row and nearness.
    pub screen: Vector3<f32>,
    pub attributes: Attributes,
}

#[derive(Default)]
pub struct Surfaces {
    pub vertices: Vec<Vertex>,
    /// The corners, and the number of the smooth surface that the triangle belongs to.
    pub triangles: Vec<([u32; 3], u8)>,
}

pub trait Shader: Sync {
    type Filter: Copy;

    /// For a triangle whose attributes change by these steps from one column and row to the next.
    fn filter(&self, steps: &[Attributes; 2]) -> Self::Filter;

    fn shade(&self, at: &Attributes, filter: &Self::Filter) -> Colour;
}

/// A triangle in the form that finds its samples.
struct Facet {
    origin: Vector3<f32>,
    /// The gradients of the second and third barycentric coordinates.
    gradients: [Vector2<f32>; 2],
    rises: [f32; 2],
    columns: Range<usize>,
    rows: Range<usize>,
    triangle: u32,
}

/// The nearest facet that covers a sample.
#[derive(Clone, Copy)]
struct Hit {
    facet: u32,
    nearness: f32,
}

const MISS: Hit = Hit { facet: u32::MAX, nearness: f32::NEG_INFINITY };

impl Facet {
    #[inline(always)]
    fn try_to_cover(&self, number: usize, x: f32, y: f32, hit: &mut Hit) {
        let offset = Vector2::new(x - self.origin.x, y - self.origin.y);
        let (second, third) = (self.gradients[0].dot(&offset), self.gradients[1].dot(&offset));
        let nearness = self.origin.z + second * self.rises[0] + third * self.rises[1];
        if (second >= -OVERLAP) & (third >= -OVERLAP) & (second + third <= 1.0 + OVERLAP) & (nearness > hit.nearness) {
            *hit = Hit { facet: number as u32, nearness };
        }
    }
}

impl Surfaces {
    pub fn draw(&self, size: usize, shader: &impl Shader) -> Picture {
        let mut bins = vec![Vec::new(); size.div_ceil(BAND_ROWS)];
        for (number, (corners, _)) in self.triangles.iter().enumerate() {
            let rows = span(corners.map(|corner| self.vertices[corner as usize].screen.y), 1.0, size);
            bins[rows.start / BAND_ROWS..rows.end.div_ceil(BAND_ROWS)]
                .iter_mut()
                .for_each(|bin| bin.push(number as u32));
        }
        let mut pixels = vec![[0; 4]; size * size];
        pixels.par_chunks_mut(size * BAND_ROWS).zip(&bins).enumerate().for_each(|(band, (pixels, bin))| {
            Band::new(self, bin, size, band * BAND_ROWS..band * BAND_ROWS + pixels.len() / size).shade(shader, pixels);
        });
        Picture::new(size, size, pixels.into_flattened()).expect("the size fits the pixels")
    }

    fn corners(&self, triangle: u32) -> [&Vertex; 3] {
        self.triangles[triangle as usize].0.map(|corner| &self.vertices[corner as usize])
    }

    fn facet(&self, triangle: u32, size: usize) -> Option<Facet> {
        let corners = self.corners(triangle).map(|vertex| vertex.screen);
        let (a, b) = (corners[1] - corners[0], corners[2] - corners[0]);
        let area = a.x * b.y - a.y * b.x;
        (area.abs() > 1e-9).then(|| Facet {
            origin: corners[0],
            gradients: [Vector2::new(b.y, -b.x) / area, Vector2::new(-a.y, a.x) / area],
            rises: [a.z, b.z],
            columns: span(corners.map(|corner| corner.x), 0.0, size),
            rows: span(corners.map(|corner| corner.y), 0.0, size),
            triangle,
        })
    }
}

/// The pixels that lie within `margin` of some coordinates.
fn span([a, b, c]: [f32; 3], margin: f32, size: usize) -> Range<usize> {
    let end = ((a.max(b).max(c) + margin + 1.0) as usize).min(size);
    ((a.min(b).min(c) - margin) as usize).min(end)..end
}

struct Band<'a> {
    drawn: &'a Surfaces,
    facets: Vec<Facet>,
    size: usize,
    rows: Range<usize>,
    /// At the pixels' centres, with a frame of one pixel.
    hits: Vec<Hit>,
}

impl<'a> Band<'a> {
    fn new(drawn: &'a Surfaces, triangles: &[u32], size: usize, rows: Range<usize>) -> Self {
        let mut facets = Vec::with_capacity(triangles.len());
        facets.extend(triangles.iter().filter_map(|&triangle| drawn.facet(triangle, size)));
        let mut hits = vec![MISS; (size + 2) * (rows.len() + 2)];
        for (number, facet) in facets.iter().enumerate() {
            for row in facet.rows.start.max(rows.start.saturating_sub(1))..facet.rows.end.min(rows.end + 1) {
                let hits = &mut hits[(row + 1 - rows.start) * (size + 2) + 1..][facet.columns.clone()];
                hits.iter_mut()
                    .zip(facet.columns.clone())
                    .for_each(|(hit, column)| facet.try_to_cover(number, column as f32 + 0.5, row as f32 + 0.5, hit));
            }
        }
        Self { drawn, facets, size, rows, hits }
    }

    /// For each row, the columns where surfaces end or meet, with their subsamples.
    fn rims(&self) -> Vec<Vec<(usize, [Hit; SUBSAMPLES * SUBSAMPLES])>> {
        let surface = |hit: &Hit| {
            self.facets.get(hit.facet as usize).map_or(u8::MAX, |facet| self.drawn.triangles[facet.triangle as usize].1)
        };
        let surfaces: Vec<u8> = self.hits.iter().map(surface).collect();
        let rim_of_row = |row: usize| {
            let [above, own, below] =
                [0, 1, 2].map(|line| surfaces[(row + line) * (self.size + 2)..][..self.size + 2].windows(3));
            let is_mixed = |((above, own), below): ((&[u8], &[u8]), &[u8])| {
                above != own || below != own || own[0] != own[1] || own[1] != own[2]
            };
            above
                .zip(own)
                .zip(below)
                .enumerate()
                .filter(|&(_, around)| is_mixed(around))
                .map(|(column, _)| (column, [MISS; _]))
                .collect()
        };
        let mut rims: Vec<Vec<_>> = (0..self.rows.len()).map(rim_of_row).collect();

        let offset = |subsample: usize| (subsample as f32 + 0.5) / SUBSAMPLES as f32;
        for (number, facet) in self.facets.iter().enumerate() {
            for row in facet.rows.start.max(self.rows.start)..facet.rows.end.min(self.rows.end) {
                let rim = &mut rims[row - self.rows.start];
                let first = rim.partition_point(|&(column, _)| column < facet.columns.start);
                for (column, hits) in rim[first..].iter_mut().take_while(|(column, _)| *column < facet.columns.end) {
                    for (index, hit) in hits.iter_mut().enumerate() {
                        facet.try_to_cover(
                            number,
                            *column as f32 + offset(index % SUBSAMPLES),
                            row as f32 + offset(index / SUBSAMPLES),
                            hit,
                        );
                    }
                }
            }
        }
        rims
    }

    fn shade<S: Shader>(&self, shader: &S, pixels: &mut [[u8; 4]]) {
        let mut prepared = vec![None; self.facets.len()];
        let mut colour = |hit: &Hit, x: f32, y: f32| {
            let Some(facet) = self.facets.get(hit.facet as usize) else { return Colour::zeros() };
            let (start, steps, filter) = prepared[hit.facet as usize].get_or_insert_with(|| {
                let [start, second, third] = self.drawn.corners(facet.triangle).map(|vertex| vertex.attributes);
                let steps = [0, 1].map(|axis| {
                    (second - start) * facet.gradients[0][axis] + (third - start) * facet.gradients[1][axis]
                });
                (start, steps, shader.filter(&steps))
            });
            shader.shade(&(*start + steps[0] * (x - facet.origin.x) + steps[1] * (y - facet.origin.y)), filter)
        };
        for ((row, pixels), rim) in self.rows.clone().zip(pixels.chunks_mut(self.size)).zip(self.rims()) {
            let hits = &self.hits[(row + 1 - self.rows.start) * (self.size + 2) + 1..];
            for (column, (pixel, hit)) in
                pixels.iter_mut().zip(hits).enumerate().filter(|(_, (_, hit))| hit.facet != MISS.facet)
            {
                *pixel = to_pixel(colour(hit, column as f32 + 0.5, row as f32 + 0.5));
            }
            for (column, hits) in rim {
                let at = |pixel: usize, subsample: usize| pixel as f32 + (subsample as f32 + 0.5) / SUBSAMPLES as f32;
                let colours = hits
                    .iter()
                    .enumerate()
                    .map(|(index, hit)| colour(hit, at(column, index % SUBSAMPLES), at(row, index / SUBSAMPLES)));
                pixels[column] = to_pixel(colours.sum::<Colour>() / hits.len() as f32);
            }
        }
    }
}
