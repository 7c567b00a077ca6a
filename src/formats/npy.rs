//! Volumes from NumPy's `.npy` files.

use npyz::{DType, NpyFile, NpyHeader, Order, TypeChar};

use crate::picture::{Picture, Source};
use crate::{Error, Result};

/// The most values in an array, which then takes 600 MB.
pub const MAX_VALUES: u64 = 1 << 26;

impl Source {
    /// A grey volume from a `.npy` file with axes (z, y, x), or a picture from one with (y, x).
    /// Rows run from the top down, as in a picture. [`Reader`](super::Reader) takes more kinds of array, and
    /// scales faint ones.
    ///
    /// `uint8` and `uint16` run from black to white over their whole range. Other numbers are
    /// taken as they are if they lie in [0, 1]. Otherwise the greatest is white, and black is 0 or,
    /// if some are negative, the least.
    ///
    /// # Errors
    /// If the bytes are no such array, or a value is not finite.
    pub fn from_npy(bytes: &[u8]) -> Result<Self> {
        let (header, data) = bytes.split_at(header_length(bytes)?.min(bytes.len()));
        let file = NpyFile::with_header(parse_header(header)?, data);
        let (shape, order) = (file.shape().to_vec(), file.order());
        let count =
            shape.iter().try_fold(1_u64, |count, &along| count.checked_mul(along)).filter(|&count| count <= MAX_VALUES);
        let [depth, height, width] = match (&shape[..], count) {
            (_, None) => return Err(fault(format!("has shape {shape:?}, past the limit of {MAX_VALUES} values"))),
            (_, Some(0)) => return Err(fault(format!("is empty: its shape is {shape:?}"))),
            (&[height, width], _) => [1, height, width],
            (&[depth, height, width], _) => [depth, height, width],
            _ => return Err(fault(format!("has shape {shape:?}, but needs the axes (z, y, x) or (y, x)"))),
        }
        .map(|along| along as usize);

        let mut lumas = read_lumas(file)?;
        if order == Order::Fortran {
            let stored =
                |index: usize| index / (width * height) + depth * (index / width % height + height * (index % width));
            lumas = (0..lumas.len()).map(|index| lumas[stored(index)]).collect();
        }
        let slice = |lumas: &[f32]| {
            Picture::from_fn(width, height, |column, row| {
                let grey = (lumas[row * width + column] * 255.0).round() as u8;
                [grey, grey, grey, 255]
            })
        };
        let slices = lumas.chunks(width * height).map(slice).collect();
        Self::described(slices, Some(lumas), None, Vec::new())
    }
}

fn fault(problem: String) -> Error {
    Error::Picture(format!("the .npy array {problem}"))
}

/// From a file's first twelve bytes. The library would allocate whatever is claimed.
pub fn header_length(start: &[u8]) -> Result<usize> {
    /// That of a plain array has about a hundred bytes, and NumPy itself reads no more than this.
    const MOST: u32 = 10_000;
    let (before, claimed) = match *start {
        [0x93, _, _, _, _, _, 1, _, low, high, ..] => (10, u16::from_le_bytes([low, high]).into()),
        [0x93, _, _, _, _, _, _, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d])),
        _ => return Err(fault("has an unreadable header".into())),
    };
    if claimed > MOST {
        return Err(fault(format!("claims a header of {claimed} bytes, past the limit of {MOST}")));
    }
    Ok(before + claimed as usize)
}

pub fn parse_header(header: &[u8]) -> Result<NpyHeader> {
    // The library's time doubles with each nested bracket.
    if header.iter().skip(10).filter(|sign| b"([{".contains(sign)).count() > 3 {
        return Err(fault("holds records; save one field of them with astype(\"float32\")".into()));
    }
    NpyHeader::from_reader(header).map_err(|error| fault(format!("has an unreadable header ({error})")))
}

fn read_lumas(file: NpyFile<&[u8]>) -> Result<Vec<f32>> {
    fn read<T: npyz::Deserialize>(file: NpyFile<&[u8]>, number: impl Fn(T) -> f32) -> Result<Vec<f32>> {
        let values = file.data().map_err(|error| fault(format!("cannot be read ({error})")))?;
        values.map(|value| value.map(&number).map_err(|_| fault("is cut short".into()))).collect()
    }
    let kind =
        if let DType::Plain(plain) = file.dtype() { Some((plain.type_char(), plain.size_field())) } else { None };
    let mut values = match kind {
        Some((TypeChar::Bool, _)) => read(file, |value: bool| value.into()),
        Some((TypeChar::Uint, 1)) => read(file, |value: u8| f32::from(value) / 255.0),
        Some((TypeChar::Uint, 2)) => read(file, |value: u16| f32::from(value) / 65535.0),
        Some((TypeChar::Uint, 4)) => read(file, |value: u32| value as f32),
        Some((TypeChar::Uint, 8)) => read(file, |value: u64| value as f32),
        Some((TypeChar::Int, 1)) => read(file, |value: i8| value.into()),
        Some((TypeChar::Int, 2)) => read(file, |value: i16| value.into()),
        Some((TypeChar::Int, 4)) => read(file, |value: i32| value as f32),
        Some((TypeChar::Int, 8)) => read(file, |value: i64| value as f32),
        Some((TypeChar::Float, 4)) => read(file, |value: f32| value),
        Some((TypeChar::Float, 8)) => read(file, |value: f64| value as f32),
        _ => Err(fault(format!("holds {}; save it with astype(\"float32\")", file.dtype().descr()))),
    }?;
    if let Some(index) = values.iter().position(|value| !value.is_finite()) {
        return Err(fault(format!("holds {} at flat index {index}; all values must be finite", values[index])));
    }
    let [least, greatest] = values
        .iter()
        .fold([0.0, f64::MIN], |[least, greatest], &value| [least.min(value.into()), greatest.max(value.into())]);
    if least < 0.0 || greatest > 1.0 {
        values.iter_mut().for_each(|value| {
            *value = ((f64::from(*value) - least) / (greatest - least).max(f64::MIN_POSITIVE)) as f32
        });
    }
    Ok(values)
}
