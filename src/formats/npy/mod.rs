//! Volumes from NumPy's `.npy` files.

mod header;
#[cfg(any(feature = "decoders", target_arch = "wasm32"))]
mod layout;

pub use self::header::ArrayHeader;
#[cfg(feature = "decoders")]
pub use self::header::MAX_VALUES;
use self::header::fault;
#[cfg(any(feature = "decoders", target_arch = "wasm32"))]
pub use self::layout::Axes;
use super::raster::Number;
use crate::Result;
use crate::numerics::geometry::unflatten;
use crate::picture::source::Stored;
use crate::picture::{Picture, Source};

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
        let (header, data) = ArrayHeader::read(bytes)?;
        let (shape, count) = (&header.shape, header.count()?);
        let [height, width] = match shape[..] {
            _ if count == 0 => return Err(fault(format!("is empty: its shape is {shape:?}"))),
            [height, width] | [_, height, width] => [height as usize, width as usize],
            _ => return Err(fault(format!("has shape {shape:?}, but needs the axes (z, y, x) or (y, x)"))),
        };
        let (stored, negative) = read_lumas(&header, data, count)?;
        let [per_slice, per_row, per_column] = [0, shape.len() - 2, shape.len() - 1].map(|axis| header.stride(axis));
        let luma = |index: usize| {
            let [column, row, slice] = unflatten(index, [width, height, count / (width * height)]);
            stored[slice * per_slice + row * per_row + column * per_column]
        };
        let lumas: Vec<f32> = (0..count).map(luma).collect();
        drop(stored);
        let slice = |lumas: &[f32]| {
            Picture::from_fn(width, height, |column, row| {
                let grey = (lumas[row * width + column] * 255.0).round() as u8;
                [grey, grey, grey, 255]
            })
        };
        let slices = lumas.chunks(width * height).map(slice).collect();
        Self::described(slices, Some(lumas), None, Stored { negative, ..Stored::default() }, Vec::new())?
            .with_checked_box()
    }
}

/// In the order in which they are stored, with the least value if that is negative.
fn read_lumas(header: &ArrayHeader, data: &[u8], count: usize) -> Result<(Vec<f32>, Option<f64>)> {
    let (number, is_big_endian) = (header.number()?, header.is_big_endian());
    let white = match number {
        Number::Unsigned(1) if !header.is_bool() => 255.0,
        Number::Unsigned(2) => 65535.0,
        _ => 1.0,
    };
    let stored = data.get(..count * number.bytes()).ok_or_else(|| fault("is cut short"))?;
    let luma = |stored| number.read(stored, is_big_endian) as f32 / white;
    let mut values: Vec<f32> = stored.chunks_exact(number.bytes()).map(luma).collect();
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
    Ok((values, (least < 0.0).then_some(least)))
}
