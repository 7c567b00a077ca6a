//! A picture with its ever smaller copies, which outlive any one map of it.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::Picture;
use super::pixels::to_pixel;
use super::sampling::{Place, interpolated};
use crate::numerics::cache::cached;

#[derive(Debug)]
pub struct Pyramid {
    pub picture: Picture,
    halvings: OnceLock<Vec<Picture>>,
}

impl Pyramid {
    pub fn new(picture: Picture) -> Self {
        Self { picture, halvings: OnceLock::new() }
    }

    /// Each half the size of the one before, down to one pixel. They are made when first needed.
    pub fn halvings(&self) -> &[Picture] {
        let halve = |picture: &Picture| (picture.pixels().len() > 1).then(|| halved(picture));
        cached(&self.halvings, || std::iter::successors(halve(&self.picture), halve).collect()).as_slice()
    }

    /// The largest copy with no side longer than `most`.
    pub fn within(&self, most: usize) -> &Picture {
        let fits = |picture: &&Picture| picture.width().max(picture.height()) <= most.max(1);
        Some(&self.picture).filter(fits).or_else(|| self.halvings().iter().find(fits)).expect("the last is one pixel")
    }
}

/// The columns, rows and slices of a stack that is not empty.
pub fn shape_of(slices: &[Pyramid]) -> [usize; 3] {
    [slices[0].picture.width(), slices[0].picture.height(), slices.len()]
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
