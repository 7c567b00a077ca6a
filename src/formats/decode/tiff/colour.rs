//! TIFF's colour models.

use tiff::tags::Tag;

use super::file::{File, refusal};
use crate::Result;
use crate::formats::raster::Number;

#[derive(Clone, Copy, PartialEq)]
pub enum Colour {
    Grey,
    /// Grey with 0 as white.
    Negative,
    Rgb,
    Palette,
    Cmyk,
    YCbCr,
}

impl Colour {
    pub fn read(file: &mut File, number: Number, is_jpeg: bool) -> Result<Self> {
        let is_short = matches!(number, Number::Unsigned(1 | 2));
        let name = match file.number(Tag::PhotometricInterpretation, 1)? {
            0 => return Ok(Self::Negative),
            1 | 4 => return Ok(Self::Grey),
            2 => return Ok(Self::Rgb),
            3 if is_short => return Ok(Self::Palette),
            5 if is_short => return Ok(Self::Cmyk),
            6 if !is_jpeg && file.numbers(Tag::ChromaSubsampling)? != [1, 1] => "subsampled YCbCr outside a JPEG",
            6 if is_short => return Ok(Self::YCbCr),
            8..=10 => "Lab",
            _ => "an unusual model",
        };
        Err(refusal(format!("has its colours as {name}, which is not read; save it as RGB")))
    }

    /// Without alpha.
    pub fn samples(self) -> u64 {
        match self {
            Self::Grey | Self::Negative | Self::Palette => 1,
            Self::Rgb | Self::YCbCr => 3,
            Self::Cmyk => 4,
        }
    }

    pub fn is_converted(self) -> bool {
        matches!(self, Self::Palette | Self::Cmyk | Self::YCbCr)
    }
}
