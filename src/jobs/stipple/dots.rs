//! Equal dots on a plain ground.

use crate::Point;
use crate::picture::{Heavy, Picture};

/// Along each side of a pixel. A bit for each sample fills a `u16`.
const SAMPLES: usize = 4;

pub struct Dots<'a> {
    /// In a box with these half-sides, and y up.
    pub sites: &'a [Point<2>],
    pub half_sides: Point<2>,
    /// Columns and rows.
    pub size: [usize; 2],
    /// In pixels.
    pub radius: f64,
    pub heavy: Heavy,
}

impl Dots<'_> {
    /// Of the ground and of the dots.
    pub fn greys(&self) -> [u8; 2] {
        if self.heavy == Heavy::Light { [0, 255] } else { [255, 0] }
    }

    /// In pixels from the top left.
    pub fn centres(&self) -> impl Iterator<Item = [f64; 2]> {
        self.sites.iter().map(|site| self.in_pixels(site))
    }

    pub fn in_pixels(&self, point: &Point<2>) -> [f64; 2] {
        let place = point.component_div(&self.half_sides);
        [(1.0 + place.x) / 2.0 * self.size[0] as f64, (1.0 - place.y) / 2.0 * self.size[1] as f64]
    }

    pub fn draw(&self) -> Picture {
        let ([width, height], radius) = (self.size, self.radius * SAMPLES as f64);
        let mut covered = vec![0_u16; width * height];
        // The samples whose middles lie within reach of a place.
        let within = |middle: f64, reach: f64, pixels: usize| {
            (middle - reach).round() as usize..((middle + reach).round() as usize).min(pixels * SAMPLES)
        };
        for [x, y] in self.centres().map(|centre| centre.map(|along| along * SAMPLES as f64)) {
            for row in within(y, radius, height) {
                let reach = (radius.powi(2) - (row as f64 + 0.5 - y).powi(2)).max(0.0).sqrt();
                for column in within(x, reach, width) {
                    covered[row / SAMPLES * width + column / SAMPLES] |=
                        1 << (row % SAMPLES * SAMPLES + column % SAMPLES);
                }
            }
        }
        let [ground, ink] = self.greys().map(u32::from);
        Picture::from_fn(width, height, |column, row| {
            let samples = covered[row * width + column];
            let grey = ((ink * samples.count_ones() + ground * samples.count_zeros()) / u16::BITS) as u8;
            [grey, grey, grey, 255]
        })
    }
}
