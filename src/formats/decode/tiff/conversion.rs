//! A page's samples as grey, or as red, green and blue.

use tiff::tags::Tag;

use super::colour::Colour;
use super::file::{File, refusal};
use super::page::Page;
use crate::Result;
use crate::formats::raster::Number;

impl Page {
    /// Of the converted samples.
    pub fn channels(&self) -> usize {
        if self.colour.is_converted() { 3 + usize::from(self.has_alpha) } else { self.kept() }
    }

    /// The converted samples' kind of number, and their white. Those of under eight bits are stretched to eight.
    pub fn depth(&self, file: &mut File) -> Result<(Number, Option<f64>)> {
        Ok(match self.number {
            Number::Unsigned(2) if self.colour == Colour::Palette => (self.number, Some(65535.0)),
            Number::BYTE if self.colour == Colour::Palette && is_deep(&file.numbers(Tag::ColorMap)?) => {
                (Number::Unsigned(2), Some(65535.0))
            }
            Number::BYTE => (self.number, Some(255.0)),
            Number::Unsigned(2) => (self.number, Some(self.greatest())),
            _ => (self.number, None),
        })
    }

    fn greatest(&self) -> f64 {
        2_f64.powi(self.bits as i32) - 1.0
    }

    /// Appends the page's samples as grey or RGB, with their alpha. `white` is that of the first page's depth.
    pub fn convert(&self, file: &mut File, samples: &[u8], white: f64, converted: &mut Vec<u8>) -> Result<()> {
        if !self.colour.is_converted() && self.bits >= 8 {
            converted.extend_from_slice(samples);
            return Ok(());
        }
        let palette = file.numbers(Tag::ColorMap)?;
        if self.colour == Colour::Palette && palette.len() != 3 << self.bits {
            return Err(refusal("is damaged: its palette does not fit its samples"));
        }
        let palette_white = white_of(&palette);
        let ycbcr = YCbCr::read(file, self.greatest());
        let (bytes, greatest) = (self.number.bytes(), self.greatest());
        let mut push = |tone: f64| match white {
            ..256.0 => converted.push((white * tone + 0.5) as u8),
            _ => converted.extend(((white * tone.min(1.0) + 0.5) as u16).to_ne_bytes()),
        };
        for pixel in samples.chunks_exact(self.kept() * bytes) {
            let sample = |index: usize| self.number.read(&pixel[index * bytes..][..bytes], cfg!(target_endian = "big"));
            let tone = |index: usize| sample(index) / greatest;
            let entry = |channel: usize| palette[(channel << self.bits) + sample(0) as usize] as f64 / palette_white;
            match self.colour {
                Colour::Palette => (0..3).map(entry).for_each(&mut push),
                Colour::Cmyk => (0..3).for_each(|channel| push((1.0 - tone(channel)) * (1.0 - tone(3)))),
                Colour::YCbCr => ycbcr.to_rgb([0, 1, 2].map(sample)).into_iter().for_each(&mut push),
                _ => (0..self.colour.samples() as usize).map(tone).for_each(&mut push),
            }
            if self.has_alpha {
                push(tone(self.kept() - 1));
            }
        }
        Ok(())
    }
}

/// A palette has sixteen bits, but some programs write eight into the low byte, and some into the high one.
fn white_of(palette: &[u64]) -> f64 {
    match palette.iter().fold(0, |bits, entry| bits | entry) {
        ..256 => 255.0,
        bits if bits & 255 == 0 => 65280.0,
        _ => 65535.0,
    }
}

/// Whether eight bits do not hold a palette's entries.
fn is_deep(palette: &[u64]) -> bool {
    white_of(palette) == 65535.0 && palette.iter().any(|entry| entry % 257 != 0)
}

struct YCbCr {
    /// Those of red, green and blue in the luma.
    weights: [f64; 3],
    /// For each sample, the codes of none and of the most.
    ends: [f64; 6],
}

impl YCbCr {
    fn read(file: &mut File, greatest: f64) -> Self {
        let middle = (greatest + 1.0) / 2.0;
        let ends = file.ratios(Tag::Unknown(532)).try_into();
        Self {
            weights: file.ratios(Tag::Unknown(529)).try_into().unwrap_or([0.299, 0.587, 0.114]),
            ends: ends.unwrap_or([0.0, greatest, middle, greatest, middle, greatest]),
        }
    }

    fn to_rgb(&self, samples: [f64; 3]) -> [f64; 3] {
        let share = |own: usize| (samples[own] - self.ends[2 * own]) / (self.ends[2 * own + 1] - self.ends[2 * own]);
        let ([luma, blueness, redness], [in_red, in_green, in_blue]) = ([0, 1, 2].map(share), self.weights);
        let (red, blue) = (luma + redness * (1.0 - in_red), luma + blueness * (1.0 - in_blue));
        [red, (luma - in_red * red - in_blue * blue) / in_green, blue]
    }
}
