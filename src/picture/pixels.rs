use crate::numerics::parallel;
use crate::{Error, Result};

/// sRGB pixels of four bytes each: red, green, blue and alpha, which is not multiplied in. Rows
/// run from the top down.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    height: usize,
    rgba: Vec<u8>,
}

impl Picture {
    /// The picture with these pixels.
    ///
    /// # Errors
    /// If it has no pixels, or not four bytes for each.
    pub fn new(width: usize, height: usize, rgba: Vec<u8>) -> Result<Self> {
        if width == 0 || height == 0 {
            return Err(Error::Picture(format!("it has no pixels ({width}×{height})")));
        }
        if width.checked_mul(height).and_then(|pixels| pixels.checked_mul(4)) != Some(rgba.len()) {
            return Err(Error::Picture(format!("{} bytes do not make {width}×{height} pixels", rgba.len())));
        }
        Ok(Self { width, height, rgba })
    }

    /// `pixel` is given the column and the row.
    pub(crate) fn from_fn(width: usize, height: usize, pixel: impl Fn(usize, usize) -> [u8; 4]) -> Self {
        let mut pixels = Vec::with_capacity(width * height);
        (0..height).for_each(|row| pixels.extend((0..width).map(|column| pixel(column, row))));
        Self { width, height, rgba: pixels.into_flattened() }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The pixels, row after row.
    pub fn pixels(&self) -> &[[u8; 4]] {
        self.rgba.as_chunks().0
    }

    /// The bytes, row after row.
    pub fn into_rgba(self) -> Vec<u8> {
        self.rgba
    }

    /// Replaces each pixel by what `colour` makes of its column, its row and its colour.
    pub(crate) fn repaint(&mut self, colour: impl Fn(usize, usize, Colour) -> Colour + Sync) {
        parallel::for_each_line(self.rgba.as_chunks_mut().0, self.width, |row, pixels| {
            for (column, pixel) in pixels.iter_mut().enumerate() {
                *pixel = to_pixel(colour(column, row, to_colour(*pixel)));
            }
        });
    }

    pub(crate) fn row(&self, row: usize) -> &[[u8; 4]] {
        &self.pixels()[row * self.width..][..self.width]
    }
}

/// Red, green, blue and alpha from 0 to 255, with alpha multiplied in, so that colours can be averaged.
pub(crate) type Colour = nalgebra::Vector4<f32>;

#[inline(always)]
pub(crate) fn to_colour(pixel: [u8; 4]) -> Colour {
    Colour::from([pixel[0], pixel[1], pixel[2], 255].map(f32::from)) * (f32::from(pixel[3]) * (1.0 / 255.0))
}

#[inline(always)]
pub(crate) fn opaque([red, green, blue]: [u8; 3]) -> Colour {
    to_colour([red, green, blue, u8::MAX])
}

/// One colour laid on another.
#[inline(always)]
pub(crate) fn over(own: Colour, under: Colour) -> Colour {
    own + under * (1.0 - own.w / 255.0)
}

#[inline(always)]
pub(crate) fn to_pixel(colour: Colour) -> [u8; 4] {
    let scale = 255.0 / colour.w.max(1e-3);
    [colour.x * scale, colour.y * scale, colour.z * scale, colour.w].map(|channel| (channel + 0.5) as u8)
}
