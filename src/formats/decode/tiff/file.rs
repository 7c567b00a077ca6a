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

    /// Of a tag that holds bytes. Empty if the page has none.
    pub fn content(&mut self, tag: Tag) -> Vec<u8> {
        const MOST: usize = 1 << 25;
        let most = MOST.min(self.bytes().len()) as u64;
        let length = self.0.image_ifd().find_entry(tag).map_or(0, |entry| entry.count().min(most));
        let mut bytes = vec![0; length as usize];
        let _ = self.0.image_ifd().find_tag_bytes(tag, &mut bytes, 0);
        bytes
    }

    /// Empty if the page has no such tag. The crate's own way refuses a µ in Latin-1.
    pub fn text(&mut self, tag: Tag) -> String {
        String::from_utf8_lossy(&self.content(tag)).trim_end_matches('\0').into()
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

    /// The pixels in a unit of length, across and down. They are square unless the page has both.
    pub fn resolution(&mut self) -> [f64; 2] {
        let stated = [Tag::XResolution, Tag::YResolution].map(|tag| self.ratios(tag).first().copied());
        let [across, down] = stated.map(|own| own.filter(|own| own.is_normal()));
        [across.or(down), down.or(across)].map(|own| own.unwrap_or(1.0))
    }

    /// Gives a tag that the page has one new value. The crate sees it when it next comes to the page.
    pub fn overwrite(&mut self, tag: Tag, value: u32) {
        const LONG: u64 = 4;
        let start = self.0.ifd_pointer().map_or(0, |pointer| pointer.0);
        let form = self.form();
        let Some((entries, _)) = form.directory(self.bytes(), start) else { return };
        for entry in entries.chunks_exact_mut(4 + 2 * form.wide) {
            if form.read(&entry[..2]) == usize::from(tag.to_u16()) {
                form.write(&mut entry[2..4], LONG);
                form.write(&mut entry[4..4 + form.wide], 1);
                form.write(&mut entry[4 + form.wide..8 + form.wide], value.into());
            }
        }
    }

    /// The file with the directories at these places as its pages. The crate decodes only those in that chain.
    pub fn with_pages(mut self, places: &[u64]) -> Result<Self> {
        let form = self.form();
        let mut bytes = std::mem::take(self.0.inner().get_mut());
        form.write(&mut bytes[form.wide..2 * form.wide], places[0]);
        for (index, &place) in places.iter().enumerate() {
            let (_, next) = form.directory(&mut bytes, place).ok_or_else(|| refusal("is cut short"))?;
            form.write(next, places.get(index + 1).copied().unwrap_or(0));
        }
        Self::open(bytes)
    }

    fn form(&mut self) -> Form {
        let is_big_tiff = self.bytes()[2..4].contains(&43);
        Form { wide: if is_big_tiff { 8 } else { 4 }, is_big_endian: self.0.byte_order() == ByteOrder::BigEndian }
    }
}

/// How a file writes the numbers of its directories.
#[derive(Clone, Copy)]
struct Form {
    /// The bytes of a place in the file.
    wide: usize,
    is_big_endian: bool,
}

impl Form {
    fn read(self, stored: &[u8]) -> usize {
        Number::Unsigned(stored.len()).read(stored, self.is_big_endian) as usize
    }

    fn write(self, stored: &mut [u8], value: u64) {
        stored.copy_from_slice(&value.to_le_bytes()[..stored.len()]);
        if self.is_big_endian {
            stored.reverse();
        }
    }

    /// The entries of the directory at a place, and the place of the next.
    fn directory(self, bytes: &mut [u8], place: u64) -> Option<(&mut [u8], &mut [u8])> {
        let (count, rest) =
            bytes.get_mut(place as usize..)?.split_at_mut_checked(if self.wide == 8 { 8 } else { 2 })?;
        let (entries, rest) = rest.split_at_mut_checked(self.read(count).checked_mul(4 + 2 * self.wide)?)?;
        Some((entries, rest.get_mut(..self.wide)?))
    }
}
