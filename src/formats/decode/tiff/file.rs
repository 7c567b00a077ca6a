//! A TIFF file's tags, through the `tiff` crate.

use std::io::Cursor;

use tiff::TiffError;
use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::{ByteOrder, Tag};

use crate::formats::decode::limits::{fault, unreadable};
use crate::formats::raster::Number;
use crate::{Error, Result};

pub fn refusal(problem: impl std::fmt::Display) -> Error {
    fault("TIFF", problem)
}

pub fn described(error: TiffError) -> Error {
    match error {
        TiffError::IoError(error) => unreadable("TIFF", &error),
        TiffError::UnsupportedError(kind) => refusal(format!("is of a kind that is not read ({kind})")),
        TiffError::LimitsExceeded => refusal("has a tag that is past the limit of its size"),
        other => refusal(format!("is damaged: {other}")),
    }
}

/// It stands at one page, whose tags it reads.
pub struct File(pub Decoder<Cursor<Vec<u8>>>);

impl File {
    pub fn open(bytes: Vec<u8>) -> Result<Self> {
        let mut limits = Limits::default();
        limits.intermediate_buffer_size = bytes.len();
        Ok(Self(Decoder::new(Cursor::new(bytes)).map_err(described)?.with_limits(limits)))
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        self.0.inner().get_mut()
    }

    /// Empty if the page has no such tag.
    pub fn numbers(&mut self, tag: Tag) -> Result<Vec<u64>> {
        Ok(self.0.find_tag_unsigned_vec(tag).map_err(described)?.unwrap_or_default())
    }

    pub fn number(&mut self, tag: Tag, default: u64) -> Result<u64> {
        Ok(self.numbers(tag)?.first().copied().unwrap_or(default))
    }

    /// Empty if the page has no such tag. The crate's own way refuses a µ in Latin-1.
    pub fn text(&mut self, tag: Tag) -> String {
        const MOST: usize = 1 << 20;
        let length = self.0.image_ifd().find_entry(tag).map_or(0, |entry| entry.count().min(MOST as u64));
        let mut bytes = vec![0; length as usize];
        let _ = self.0.image_ifd().find_tag_bytes(tag, &mut bytes, 0);
        String::from_utf8_lossy(&bytes).trim_end_matches('\0').into()
    }

    /// Empty if the page has no such tag.
    pub fn ratios(&mut self, tag: Tag) -> Vec<f64> {
        let ratio = |value: Value| match value {
            Value::Rational(over, under) => Some(f64::from(over) / f64::from(under)),
            _ => None,
        };
        match self.0.find_tag(tag) {
            Ok(Some(Value::List(values))) => values.into_iter().filter_map(ratio).collect(),
            found => found.ok().flatten().and_then(ratio).into_iter().collect(),
        }
    }

    /// Gives a tag that the page has one new value. The crate sees it when it next comes to the page.
    pub fn overwrite(&mut self, tag: Tag, value: u32) {
        const LONG: u64 = 4;
        let start = self.0.ifd_pointer().map_or(0, |pointer| pointer.0 as usize);
        let is_big_endian = self.0.byte_order() == ByteOrder::BigEndian;
        let bytes = self.bytes();
        // BigTIFF has wider counts.
        let (head, wide) = if bytes[2..4].contains(&43) { (8, 8) } else { (2, 4) };
        let read = |stored: &[u8]| Number::Unsigned(stored.len()).read(stored, is_big_endian);
        let write = |stored: &mut [u8], value: u64| {
            stored.copy_from_slice(&value.to_le_bytes()[..stored.len()]);
            if is_big_endian {
                stored.reverse();
            }
        };
        let Some((count, entries)) = bytes.get_mut(start..).and_then(|rest| rest.split_at_mut_checked(head)) else {
            return;
        };
        for entry in entries.chunks_exact_mut(4 + 2 * wide).take(read(count) as usize) {
            if read(&entry[..2]) == f64::from(tag.to_u16()) {
                write(&mut entry[2..4], LONG);
                write(&mut entry[4..4 + wide], 1);
                write(&mut entry[4 + wide..8 + wide], value.into());
            }
        }
    }
}
