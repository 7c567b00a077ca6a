//! Filtered look-ups in a picture, for a map that may shrink it a hundredfold along any direction.

use std::sync::OnceLock;

use nalgebra::Vector2;
use rayon::prelude::*;

use super::Picture;
use super::pixels::{Colour, to_colour, to_pixel};

/// The most look-ups along the long axis of a pixel's footprint.
const MAX_TAPS: f32 = 8.0;

/// A position or step in the picture, in units of its width and height, from the top left.
pub type Place = Vector2<f32>;

#[derive(Debug)]
pub struct Texture {
    pub picture: Picture,
    /// Each half the size of the one before, made when first needed.
    halvings: OnceLock<Vec<Picture>>,
}

/// How to average over the part of the picture that one pixel covers.
#[derive(Clone, Copy, Default)]
pub struct Footprint {
    level: f32,
    taps: u32,
    step: Place,
}

impl Texture {
    pub fn new(picture: Picture) -> Self {
        Self { picture, halvings: OnceLock::new() }
    }

    /// Must be called before `sample`.
    pub fn prepare(&self) {
        let halve = |picture: &Picture| (picture.pixels().len() > 1).then(|| halved(picture));
        crate::cache::cached(&self.halvings, || std::iter::successors(halve(&self.picture), halve).collect());
    }

    /// For a pixel whose sides span these two steps.
    pub fn footprint(&self, sides: [Place; 2]) -> Footprint {
        let size = Place::new(self.picture.width() as f32, self.picture.height() as f32);
        let [a, b] = sides.map(|side| side.component_mul(&size));
        // The axes of the ellipse that the pixel's circle becomes.
        let (xx, xy, yy) = (a.x * a.x + b.x * b.x, a.x * a.y + b.x * b.y, a.y * a.y + b.y * b.y);
        let (mean, spread) = ((xx + yy) / 2.0, (((xx - yy) / 2.0).powi(2) + xy * xy).sqrt());
        if mean + spread <= 1.0 {
            return Footprint { level: 0.0, taps: 1, step: Place::zeros() };
        }
        let (long, short) = ((mean + spread).sqrt(), (mean - spread).max(1.0).sqrt());
        let direction = if xx >= yy { Place::new(mean + spread - yy, xy) } else { Place::new(xy, mean + spread - xx) };
        let taps = (long / short + 0.7).clamp(1.0, MAX_TAPS) as u32;
        let step = direction.component_div(&size) * (long / taps as f32 / direction.norm().max(1e-12));
        // Linear interpolation blurs already, so the level errs on the sharp side.
        Footprint { level: ((long / taps as f32).max(short).log2() - 0.5).max(0.0), taps, step }
    }

    #[inline]
    pub fn sample(&self, place: Place, footprint: &Footprint) -> Colour {
        let halvings = self.halvings.get().map_or(&[][..], Vec::as_slice);
        let along_taps = |level: usize| {
            let picture = level.min(halvings.len()).checked_sub(1).map_or(&self.picture, |index| &halvings[index]);
            let first = place - footprint.step * ((footprint.taps - 1) as f32 / 2.0);
            (0..footprint.taps)
                .fold(Colour::zeros(), |sum, tap| sum + interpolated(picture, first + footprint.step * tap as f32))
        };
        let level = footprint.level as usize;
        let (finer, share) = (along_taps(level), footprint.level - level as f32);
        (if share > 0.0 { finer.lerp(&along_taps(level + 1), share) } else { finer }) * (footprint.taps as f32).recip()
    }
}

/// The two entries of an axis with `count` of them that lie around a position from 0 to 1, and the
/// second one's share.
#[inline(always)]
pub fn neighbours(position: f32, count: usize) -> ([usize; 2], f32) {
    let place = (position * count as f32 - 0.5).max(0.0);
    let first = (place as u32).min(count as u32 - 1);
    ([first as usize, (first as usize + 1).min(count - 1)], (place - first as f32).min(1.0))
}

#[inline(always)]
fn interpolated(picture: &Picture, place: Place) -> Colour {
    let ((columns, right), (rows, down)) =
        (neighbours(place.x, picture.width()), neighbours(place.y, picture.height()));
    let on_row = |row: &[[u8; 4]]| to_colour(row[columns[0]]) * (1.0 - right) + to_colour(row[columns[1]]) * right;
    on_row(picture.row(rows[0])) * (1.0 - down) + on_row(picture.row(rows[1])) * down
}

fn halved(picture: &Picture) -> Picture {
    let (width, height) = (picture.width().div_ceil(2), picture.height().div_ceil(2));
    let mut pixels = vec![[0; 4]; width * height];
    pixels.par_chunks_mut(width).enumerate().with_min_len(16).for_each(|(row, pixels)| {
        for (column, pixel) in pixels.iter_mut().enumerate() {
            let middle = Place::new((column as f32 + 0.5) / width as f32, (row as f32 + 0.5) / height as f32);
            *pixel = to_pixel(interpolated(picture, middle));
        }
    });
    Picture::new(width, height, pixels.into_flattened()).expect("the size fits the pixels")
}
