//! What a file may claim, and reading no more than that.

use std::io::{self, Read};

use crate::formats::ReadOptions;
use crate::formats::header::MAX_PIXELS;
use crate::formats::raster::Number;
use crate::picture::source::check_slice_count;
use crate::{Error, Result};

/// Holds the most values of a matrix if each has three digits.
const MAX_TEXT_BYTES: usize = 300_000_000;

/// A message that starts with the file's format.
pub fn fault(format: &str, problem: impl std::fmt::Display) -> Error {
    Error::Picture(format!("the {format} file {problem}"))
}

pub fn unreadable(format: &str, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => fault(format, "is cut short"),
        _ => fault(format, format!("is damaged or cut short: {error}")),
    }
}

/// Accepts the channels, columns, rows and slices that a header states, if the stored values fit in
/// memory: first beside what the decoder needs, and then beside the source.
pub fn claim(
    format: &str,
    shape: [u64; 4],
    number: Number,
    decoders_bytes: f64,
    options: &ReadOptions,
) -> Result<[usize; 4]> {
    let [channels, width, height, depth] = shape;
    let voxels = width as f64 * height as f64 * depth as f64;
    let size =
        if depth == 1 { format!("{width}×{height} pixels") } else { format!("{width}×{height}×{depth} voxels") };
    if voxels == 0.0 {
        return Err(fault(format, format!("is empty: it has {size}")));
    } else if voxels > MAX_PIXELS {
        return Err(fault(format, format!("claims {size}, past the limit of {} megapixels", MAX_PIXELS / 1e6)));
    }
    check_slice_count(depth as usize)?;
    // Source says the same later, but by then a row of this length has taken much memory.
    if width.max(height) > 1 << 20 {
        return Err(fault(format, format!("claims {size}, whose aspect ratio is past the limit")));
    }
    let stored = voxels * channels as f64 * number.bytes() as f64;
    options.check_memory(stored + decoders_bytes.max(options.bytes_of_source(voxels, number != Number::BYTE)))?;
    Ok(shape.map(|count| count as usize))
}

pub fn read_exactly(format: &str, input: &mut dyn Read, length: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(length);
    input.take(length as u64).read_to_end(&mut bytes).map_err(|error| unreadable(format, &error))?;
    if bytes.len() < length { Err(fault(format, "is cut short")) } else { Ok(bytes) }
}

pub fn skip(format: &str, input: &mut dyn Read, length: u64) -> Result<()> {
    let skipped = io::copy(&mut input.take(length), &mut io::sink()).map_err(|error| unreadable(format, &error))?;
    if skipped < length { Err(fault(format, "is cut short")) } else { Ok(()) }
}

/// Packed data are compared with their checksum only when their end is read.
pub fn check_end(format: &str, input: &mut dyn Read) -> Result<()> {
    const PADDING: u64 = 1 << 16;
    match io::copy(&mut input.take(PADDING), &mut io::sink()).map_err(|error| unreadable(format, &error))? {
        PADDING => Err(fault(format, "is damaged: it holds far more data than its header states")),
        _ => Ok(()),
    }
}

pub fn read_text(format: &str, input: &mut dyn Read, options: &ReadOptions) -> Result<Vec<u8>> {
    const STEP: usize = MAX_TEXT_BYTES / 10;
    let mut text = Vec::new();
    loop {
        options.check_memory(2.0 * (text.len() + STEP) as f64)?;
        text.reserve_exact(STEP);
        if input.take(STEP as u64).read_to_end(&mut text).map_err(|error| unreadable(format, &error))? < STEP {
            return Ok(text);
        } else if text.len() >= MAX_TEXT_BYTES {
            return Err(fault(format, format!("unpacks past the limit of {} MB of text", MAX_TEXT_BYTES / 1_000_000)));
        }
    }
}
