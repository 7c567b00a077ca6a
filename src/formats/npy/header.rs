//! The header of a `.npy` file: a Python dictionary of three keys.
//!
//! The crates that read it bring a parser for all of Python's literals, which is slow to compile and takes time
//! exponential in the depth of brackets.

use crate::formats::raster::Number;
use crate::{Error, Result};

/// The most values in an array, which then takes 600 MB.
pub const MAX_VALUES: u64 = 1 << 26;
const MAGIC: &[u8] = b"\x93NUMPY";
/// The data start at a multiple of so many bytes.
const ALIGNMENT: usize = 64;
/// That of a plain array has about a hundred bytes, and NumPy itself reads no more than this.
const MAX_LENGTH: u32 = 10_000;

pub struct ArrayHeader {
    pub shape: Vec<u64>,
    /// Whether the first axis runs fastest, and not the last.
    is_fortran: bool,
    /// NumPy's name for the type, such as `<f4`.
    dtype: String,
}

pub fn fault(problem: impl std::fmt::Display) -> Error {
    Error::Picture(format!("the .npy array {problem}"))
}

fn unreadable() -> Error {
    fault("has an unreadable header")
}

impl ArrayHeader {
    /// For values that come without a file, and whose last axis runs fastest.
    #[cfg(target_arch = "wasm32")]
    pub fn new(dtype: &str, shape: Vec<u64>) -> Self {
        Self { shape, is_fortran: false, dtype: dtype.into() }
    }

    /// Where the dictionary lies in a file, from its first twelve bytes.
    pub fn span(start: &[u8]) -> Result<std::ops::Range<usize>> {
        let (before, claimed) = match *start.strip_prefix(MAGIC).ok_or_else(unreadable)? {
            [1, _, low, high, ..] => (10, u16::from_le_bytes([low, high]).into()),
            [2 | 3, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d])),
            _ => return Err(unreadable()),
        };
        if claimed > MAX_LENGTH {
            return Err(fault(format!("claims a header of {claimed} bytes, past the limit of {MAX_LENGTH}")));
        }
        Ok(before..before + claimed as usize)
    }

    /// The header that a file starts with, and the bytes after it.
    pub fn read(file: &[u8]) -> Result<(Self, &[u8])> {
        let span = Self::span(file)?;
        let dictionary = file.get(span.clone()).ok_or_else(|| fault("is cut short"))?;
        if dictionary.iter().filter(|sign| b"([".contains(sign)).count() > 1 {
            return Err(fault("holds records; save one field of them with astype(\"float32\")"));
        }
        let header = str::from_utf8(dictionary).ok().and_then(Self::parse).ok_or_else(unreadable)?;
        Ok((header, &file[span.end..]))
    }

    fn parse(dictionary: &str) -> Option<Self> {
        let plain: String = dictionary.replace('"', "'").split_whitespace().collect();
        let entries = plain.strip_prefix('{')?.strip_suffix('}')?;
        let value = |key: &str| Some(entries.split_once(&format!("'{key}':"))?.1);
        let dtype = value("descr")?.strip_prefix('\'')?.split_once('\'')?.0;
        let is_fortran = match value("fortran_order")?.split(',').next()? {
            "True" => true,
            "False" => false,
            _ => return None,
        };
        let counts = value("shape")?.strip_prefix(['(', '['])?.split_once([')', ']'])?.0;
        // Python 2 wrote an L after a long number.
        let shape = counts.split_terminator(',').map(|count| count.trim_end_matches('L').parse().ok());
        Some(Self { shape: shape.collect::<Option<_>>()?, is_fortran, dtype: dtype.into() })
    }

    /// The bytes that NumPy puts before little-endian doubles with two or more axes, of which the last runs fastest.
    pub fn of_doubles(shape: &[usize]) -> Vec<u8> {
        let counts = shape.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
        let dictionary = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({counts}), }}");
        let before = MAGIC.len() + 4;
        let length = (before + dictionary.len() + 1).next_multiple_of(ALIGNMENT) - before;
        let padded = format!("{dictionary:0$}\n", length - 1);
        [MAGIC, &[1, 0], &(length as u16).to_le_bytes(), padded.as_bytes()].concat()
    }

    /// # Errors
    /// If the array holds anything but real numbers or truth values.
    pub fn number(&self) -> Result<Number> {
        match *self.dtype.as_bytes() {
            [b'<' | b'>' | b'|', kind, digit @ (b'1' | b'2' | b'4' | b'8')] => {
                match (kind, usize::from(digit - b'0')) {
                    (b'b' | b'u', bytes) => Some(Number::Unsigned(bytes)),
                    (b'i', bytes) => Some(Number::Signed(bytes)),
                    (b'f', bytes @ 2..) => Some(Number::Float(bytes)),
                    _ => None,
                }
            }
            _ => None,
        }
        .filter(|number| number.bytes() == 1 || !self.dtype.starts_with('|'))
        .ok_or_else(|| fault(format!("holds '{}'; save it with astype(\"float32\")", self.dtype)))
    }

    pub fn is_bool(&self) -> bool {
        self.dtype.ends_with("b1")
    }

    pub fn is_big_endian(&self) -> bool {
        self.dtype.starts_with('>')
    }

    /// The number of values.
    ///
    /// # Errors
    /// If they are past the limit.
    pub fn count(&self) -> Result<usize> {
        let shape = &self.shape;
        let count = shape.iter().try_fold(1_u64, |count, &along| count.checked_mul(along));
        match count.filter(|&count| count <= MAX_VALUES) {
            Some(count) => Ok(count as usize),
            None => Err(fault(format!("has shape {shape:?}, past the limit of {MAX_VALUES} values"))),
        }
    }

    /// How many values lie from one to the next along an axis, in an array that is not empty and within the limit.
    pub fn stride(&self, axis: usize) -> usize {
        let faster = if self.is_fortran { &self.shape[..axis] } else { &self.shape[axis + 1..] };
        faster.iter().product::<u64>() as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_written_header_is_numpys_own_byte_for_byte() {
        let file = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/readings/sums_to_one.npy")).unwrap();
        assert_eq!(ArrayHeader::of_doubles(&[48, 64]), file[..file.len() - 8 * 48 * 64]);
    }
}
