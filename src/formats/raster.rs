//! A file's values as they are stored, before any become tones.

use serde::{Deserialize, Serialize};

use crate::picture::Picture;

/// How one value is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Number {
    Unsigned(usize),
    Signed(usize),
    Float(usize),
}

impl Number {
    pub const BYTE: Self = Self::Unsigned(1);

    pub fn bytes(self) -> usize {
        let (Self::Unsigned(bytes) | Self::Signed(bytes) | Self::Float(bytes)) = self;
        bytes
    }

    /// `stored` has the number's length.
    #[inline(always)]
    pub fn read(self, stored: &[u8], is_big_endian: bool) -> f64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if is_big_endian { stored.iter().fold(0, append) } else { stored.iter().rev().fold(0, append) };
        match self {
            Self::Unsigned(_) => bits as f64,
            Self::Signed(bytes) => ((bits << (64 - 8 * bytes)) as i64 >> (64 - 8 * bytes)) as f64,
            Self::Float(2) => half_precision(bits),
            Self::Float(4) => f32::from_bits(bits as u32).into(),
            Self::Float(_) => f64::from_bits(bits),
        }
    }
}

fn half_precision(bits: u64) -> f64 {
    let (sign, fraction) = (if bits >> 15 == 1 { -1.0 } else { 1.0 }, (bits & 1023) as f64 / 1024.0);
    match bits >> 10 & 31 {
        0 => sign * fraction / 16384.0,
        31 => f64::NAN,
        exponent => sign * (1.0 + fraction) * f64::from(1_u32 << exponent) / 32768.0,
    }
}

/// Where each value lies among the bytes, and what it means.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Layout {
    /// Channels, columns, rows from the top down, and slices. The channels are grey or red, green
    /// and blue, and then perhaps alpha.
    pub shape: [usize; 4],
    /// The index of the first value, and the steps from it along each axis.
    pub first: isize,
    pub strides: [isize; 4],
    pub number: Number,
    pub is_big_endian: bool,
    /// The greatest value that the format can hold, where that means white.
    pub white: Option<f64>,
    /// A value is the first of these times what is stored, plus the second.
    pub calibration: [f64; 2],
    /// Unless this is empty, it has the value for each stored level.
    pub table: Vec<f64>,
    /// What is stored where there is no value.
    pub missing: Option<f64>,
    /// Whether a value such as −9999 may stand for none without being declared, as it does in many files.
    pub may_have_marks: bool,
    /// Whether the format counts its rows from the bottom up.
    pub rows_rise: bool,
    /// Whether the least value is white.
    pub is_negative: bool,
    /// Whether the colours are multiplied by alpha.
    pub is_premultiplied: bool,
    /// Whether the values are followed by the pixels as a colour profile makes them look, packed as in a [`Picture`].
    pub has_srgb: bool,
    /// A voxel's sides. The third is NaN if only a pixel's are known.
    pub spacing: Option<[f64; 3]>,
    /// What the decoder reordered or left out.
    pub notes: Vec<String>,
}

impl Layout {
    /// With the first axis running fastest, in this machine's byte order.
    pub fn packed(shape: [usize; 4], number: Number) -> Self {
        Self {
            shape,
            first: 0,
            strides: std::array::from_fn(|axis| shape[..axis].iter().product::<usize>() as isize),
            number,
            is_big_endian: cfg!(target_endian = "big"),
            white: match number {
                Number::Unsigned(1) => Some(255.0),
                Number::Unsigned(2) => Some(65535.0),
                _ => None,
            },
            calibration: [1.0, 0.0],
            table: Vec::new(),
            missing: None,
            may_have_marks: true,
            rows_rise: false,
            is_negative: false,
            is_premultiplied: false,
            has_srgb: false,
            spacing: None,
            notes: Vec::new(),
        }
    }

    pub fn voxels(&self) -> usize {
        self.shape[1..].iter().product()
    }

    /// The channels that are not alpha.
    pub fn colours(&self) -> usize {
        if self.shape[0] < 3 { 1 } else { 3 }
    }

    #[cfg(feature = "decoders")]
    pub fn flip(&mut self, axis: usize) {
        self.first += (self.shape[axis] as isize - 1) * self.strides[axis];
        self.strides[axis] *= -1;
    }
}

pub struct Raster {
    pub layout: Layout,
    pub bytes: Vec<u8>,
}

impl From<Picture> for Raster {
    fn from(picture: Picture) -> Self {
        let layout = Layout::packed([4, picture.width(), picture.height(), 1], Number::BYTE);
        Self { layout, bytes: picture.into_rgba() }
    }
}

impl Raster {
    /// Whether its bytes are those of a [`Picture`].
    pub fn is_picture(&self) -> bool {
        let Layout { shape, strides, number, calibration, missing, is_premultiplied, .. } = self.layout;
        (shape[0], shape[3], number, calibration, missing) == (4, 1, Number::BYTE, [1.0, 0.0], None)
            && strides[..3] == [1, 4, 4 * shape[1] as isize]
            && !is_premultiplied
            && !self.layout.has_srgb
    }

    /// Takes off the pixels in sRGB, if it has those.
    pub fn take_srgb(&mut self) -> Option<Self> {
        if !std::mem::take(&mut self.layout.has_srgb) {
            return None;
        }
        let [_, width, height, depth] = self.layout.shape;
        let bytes = self.bytes.split_off(self.bytes.len() - 4 * self.layout.voxels());
        self.bytes.shrink_to_fit();
        Some(Self { layout: Layout::packed([4, width, height, depth], Number::BYTE), bytes })
    }

    /// One channel of a row, with NaN for what is missing.
    pub fn read_row(&self, channel: usize, row: usize, slice: usize, values: &mut [f64]) {
        #[inline(always)]
        fn read<const BYTES: usize>(raster: &Raster, first: isize, values: &mut [f64]) {
            let Layout { strides, number, is_big_endian, .. } = raster.layout;
            let stored = raster.bytes.as_chunks::<BYTES>().0;
            for (column, value) in (0..).zip(values) {
                *value = number.read(&stored[(first + column * strides[1]) as usize], is_big_endian);
            }
        }
        let Layout { first, strides, number, calibration: [slope, intercept], missing, .. } = self.layout;
        let first = first + channel as isize * strides[0] + row as isize * strides[2] + slice as isize * strides[3];
        match number.bytes() {
            1 => read::<1>(self, first, values),
            2 => read::<2>(self, first, values),
            4 => read::<4>(self, first, values),
            _ => read::<8>(self, first, values),
        }
        if !self.layout.table.is_empty() {
            values.iter_mut().for_each(|value| *value = self.layout.table[*value as usize]);
        }
        for value in values {
            *value = if Some(*value) == missing || !value.is_finite() { f64::NAN } else { slope * *value + intercept };
        }
    }
}
