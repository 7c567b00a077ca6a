//! One page's samples. The crate only unpacks them, because it knows no palette and no odd number of bits,
//! and misplaces tiles that lie in separate planes.

use tiff::decoder::ChunkType;
use tiff::tags::Tag;

use super::colour::Colour;
use super::file::{File, described, refusal};
use crate::Result;
use crate::formats::raster::Number;

/// Leaves room for the channels and time points of a stack with the most slices.
pub const MAX_PAGES: usize = 1 << 16;
const JPEG: u64 = 7;

/// What the pages of one volume have in common.
#[derive(Clone, Copy, PartialEq)]
pub struct Page {
    pub size: [u64; 2],
    pub colour: Colour,
    pub bits: u64,
    /// What holds a sample when it is unpacked.
    pub number: Number,
    pub samples: u64,
    pub has_alpha: bool,
    pub is_premultiplied: bool,
}

fn check_compression(code: u64) -> Result<()> {
    let name = match code {
        1 | 4 | 5 | JPEG | 8 | 32773 | 32946 => return Ok(()),
        2 | 3 | 32771 => "CCITT Group 3",
        6 => "old-style JPEG",
        33003..=33005 | 34712 => "JPEG 2000",
        34676 | 34677 => "LogLuv",
        34887 => "LERC",
        34925 => "LZMA",
        34926 | 50000 => "Zstandard (ZSTD)",
        34927 | 50001 => "WebP",
        34933 => "PNG",
        34934 | 22610 => "JPEG XR",
        50002 | 52546 => "JPEG XL",
        _ => &format!("method {code}"),
    };
    Err(refusal(format!("is compressed with {name}, which is not read; save it with LZW, Deflate or no compression")))
}

impl Page {
    pub fn read(file: &mut File) -> Result<Self> {
        let compression = file.number(Tag::Compression, 1)?;
        check_compression(compression)?;
        let (bits, samples) = (file.number(Tag::BitsPerSample, 1)?, file.number(Tag::SamplesPerPixel, 1)?);
        let bytes = bits.div_ceil(8).next_power_of_two() as usize;
        let number = match (file.number(Tag::SampleFormat, 1)?, bits) {
            (1 | 4, 1..=16 | 32 | 64) => Number::Unsigned(bytes),
            (2, 8 | 16 | 32 | 64) => Number::Signed(bytes),
            (3, 16 | 32 | 64) => Number::Float(bytes),
            (5 | 6, _) => return Err(refusal("holds complex numbers; save their magnitude")),
            _ => return Err(refusal(format!("holds an unusual number of {bits} bits; save it as float32"))),
        };
        let colour = Colour::read(file, number, compression == JPEG)?;
        if samples < colour.samples() {
            return Err(refusal("is damaged: it has too few samples for its colours"));
        }
        let extra = file.numbers(Tag::ExtraSamples)?.first().copied();
        // Some programs do not declare their alpha.
        let is_undeclared = colour == Colour::Rgb && samples == 4 && extra.is_none();
        let has_alpha = samples > colour.samples() && (matches!(extra, Some(1 | 2)) || is_undeclared);
        let (width, height) = file.0.dimensions().map_err(described)?;
        let is_premultiplied = has_alpha && extra == Some(1);
        Ok(Self { size: [width.into(), height.into()], colour, bits, number, samples, has_alpha, is_premultiplied })
    }

    /// The samples of a pixel that are used.
    pub fn kept(&self) -> usize {
        self.colour.samples() as usize + usize::from(self.has_alpha)
    }

    /// The bytes that unpacking it yields, padding and unused samples included.
    pub fn unpacked_bytes(&self, file: &mut File) -> f64 {
        let chunk = self.chunk_size(file);
        let pixels: f64 =
            [0, 1].map(|axis| (self.size[axis].div_ceil(chunk[axis]) * chunk[axis]) as f64).iter().product();
        pixels * (self.samples * self.bits) as f64 / 8.0
    }

    /// Of a strip or a tile.
    fn chunk_size(&self, file: &mut File) -> [u64; 2] {
        let (width, height) = file.0.chunk_dimensions();
        let is_strip = file.0.get_chunk_type() == ChunkType::Strip;
        [width.into(), if is_strip { self.size[1].min(height.into()) } else { height.into() }]
    }

    /// Has the crate see plain grey samples: of one bit, where their true number is odd.
    fn disguise(&self, file: &mut File, index: usize, chunk_width: u64) -> Result<()> {
        file.overwrite(Tag::PhotometricInterpretation, 1);
        if self.is_packed() {
            for (tag, pixels) in [(Tag::ImageWidth, self.size[0]), (Tag::TileWidth, chunk_width)] {
                let bits = u32::try_from(pixels * self.bits).map_err(|_| refusal("has rows past the limit"))?;
                file.overwrite(tag, bits);
            }
            file.overwrite(Tag::BitsPerSample, 1);
        }
        file.0.seek_to_image(index).map_err(described)
    }

    fn is_packed(&self) -> bool {
        self.bits != 8 * self.number.bytes() as u64
    }

    /// The kept samples, pixel by pixel, of the page with this index, at which the file stands.
    pub fn unpack(&self, file: &mut File, index: usize) -> Result<Vec<u8>> {
        let chunk_size = self.chunk_size(file);
        let is_written = check_chunks(file, chunk_size)?;
        let is_planar = file.number(Tag::PlanarConfiguration, 1)? == 2;
        self.disguise(file, index, chunk_size[0])?;

        let [[width, height], [chunk_width, chunk_height]] = [self.size, chunk_size].map(|own| own.map(|n| n as usize));
        let (kept, bytes, across) = (self.kept(), self.number.bytes(), width.div_ceil(chunk_width));
        let (planes, stored, taken) = if is_planar { (kept, 1, 1) } else { (1, self.samples as usize, kept) };
        let per_plane = across * height.div_ceil(chunk_height);
        let (mut samples, mut chunk, mut widened) = (vec![0; width * height * kept * bytes], Vec::new(), Vec::new());
        for number in (0..planes * per_plane).filter(|&number| is_written.get(number) == Some(&true)) {
            let (plane, place) = (number / per_plane, number % per_plane);
            let (left, top) = (place % across * chunk_width, place / across * chunk_height);
            let layout = file.0.image_chunk_buffer_layout(number as u32).map_err(described)?;
            chunk.resize(layout.complete_len.max(layout.len) * if is_planar { self.samples as usize } else { 1 }, 0);
            file.0.read_chunk_bytes(number as u32, &mut chunk).map_err(described)?;
            let (columns, stride) = (chunk_width.min(width - left), layout.row_stride.map_or(1, usize::from));
            for (row, mut line) in (top..height.min(top + chunk_height)).zip(chunk.chunks(stride)) {
                if self.is_packed() {
                    self.widen(line, columns * stored, &mut widened);
                    line = &widened;
                }
                let pixels = &mut samples[(row * width + left) * kept * bytes..][..columns * kept * bytes];
                if stored == kept && line.len() >= pixels.len() {
                    pixels.copy_from_slice(&line[..pixels.len()]);
                    continue;
                }
                for (pixel, own) in pixels.chunks_exact_mut(kept * bytes).zip(line.chunks_exact(stored * bytes)) {
                    pixel[plane * bytes..][..taken * bytes].copy_from_slice(&own[..taken * bytes]);
                }
            }
        }
        Ok(samples)
    }

    /// Gives each of `count` samples whole bytes. They are packed with the highest bit first.
    fn widen(&self, line: &[u8], count: usize, widened: &mut Vec<u8>) {
        let (mut bytes, mut pending, mut pending_bits) = (line.iter(), 0_u64, 0);
        widened.clear();
        for _ in 0..count {
            while pending_bits < self.bits {
                pending = pending << 8 | bytes.next().map_or(0, |&byte| u64::from(byte));
                pending_bits += 8;
            }
            pending_bits -= self.bits;
            let sample = pending >> pending_bits & ((1 << self.bits) - 1);
            if self.bits < 8 { widened.push(sample as u8) } else { widened.extend((sample as u16).to_ne_bytes()) }
        }
    }
}

/// Whether each strip or tile is written; sparse files leave out those that are all zero. Bits that are stored
/// lowest first are turned round, which the crate would not notice.
fn check_chunks(file: &mut File, size: [u64; 2]) -> Result<Vec<bool>> {
    let [starts, lengths] = match file.0.get_chunk_type() {
        ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
        ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
    };
    let (starts, lengths) = (file.numbers(starts)?, file.numbers(lengths)?);
    let is_jpeg = file.number(Tag::Compression, 1)? == JPEG;
    let is_reversed = file.number(Tag::FillOrder, 1)? == 2 && !is_jpeg;
    let bytes = file.bytes();
    let mut unclaimed = bytes.len() as u64;
    for (&start, &length) in starts.iter().zip(&lengths).filter(|(_, length)| **length > 0) {
        if start.saturating_add(length) > bytes.len() as u64 {
            return Err(refusal("is cut short"));
        }
        let chunk = &mut bytes[start as usize..][..length as usize];
        // Only blank parts are ever shared, and those are short.
        if length > 4096 || is_reversed {
            unclaimed = unclaimed.checked_sub(length).ok_or_else(|| refusal("is damaged: its strips overlap"))?;
        }
        if is_reversed {
            chunk.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        let fits = |own: imagesize::ImageSize| own.width as u64 <= size[0] && own.height as u64 <= size[1] + 16;
        if is_jpeg && !imagesize::blob_size(chunk).is_ok_and(fits) {
            return Err(refusal("is damaged: a JPEG in it is unreadable, or claims to be larger than its place"));
        }
    }
    if lengths.iter().all(|&length| length == 0) {
        return Err(refusal("is empty: none of its pixels is written"));
    }
    Ok(lengths.iter().map(|&length| length > 0).collect())
}
