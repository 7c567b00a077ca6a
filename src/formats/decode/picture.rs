//! PNG, JPEG, GIF, WebP and BMP.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Limits};

use super::limits::{claim, fault};
use super::profile::Declared;
use crate::formats::colour_space::ColourSpace;
use crate::formats::format::png_chunk;
use crate::formats::raster::{Layout, Number, Raster};
use crate::formats::{Header, ReadOptions};
use crate::picture::Picture;
use crate::{Error, Result};

/// For what a decoder unpacks beside the pixels, such as a colour profile.
const SPARE_BYTES: u64 = 64 << 20;

fn damaged(format: &str, error: &ImageError) -> Error {
    fault(format, format!("is damaged, cut short or of an unusual kind: {error}"))
}

fn decoder_of<'a>(file: &'a [u8], header: &Header) -> Result<impl ImageDecoder + use<'a>> {
    let format = header.format.as_str();
    if format == "WEBP" && overruns(file) {
        return Err(fault(format, "is damaged: a part of it claims more bytes than the file has"));
    }
    let known = image::guess_format(file).ok().filter(|known| known.reading_enabled());
    let mut reader = ImageReader::with_format(Cursor::new(file), known.ok_or_else(|| Error::Picture(header.advice()))?);
    let [width, height] = header.size.unwrap_or_default().map(|count| count as u64);
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(SPARE_BYTES + 8 * width * height);
    reader.limits(limits);
    reader.into_decoder().map_err(|error| damaged(format, &error))
}

fn declared(format: &str, file: &[u8], decoder: &mut impl ImageDecoder) -> Option<Declared> {
    ColourSpace::of(format, file).map(|space| Declared {
        space,
        icc: decoder.icc_profile().ok().flatten().unwrap_or_default(),
        is_grey: !decoder.color_type().has_color(),
    })
}

/// A file's stored values that were decoded elsewhere, at any size, with its colour profile applied as [`decode`] does.
#[cfg(brenier_decoders)]
pub fn with_profile(file: &[u8], stored: Picture, options: &ReadOptions) -> Result<Raster> {
    let (header, mut raster) = (Header::read(file)?, stored.into());
    if let Some(declared) = declared(&header.format, file, &mut decoder_of(file, &header)?) {
        declared.apply(&mut raster, options);
    }
    Ok(raster)
}

pub fn decode(file: &[u8], header: &Header, options: &ReadOptions) -> Result<Raster> {
    let (format, mut decoder) = (header.format.as_str(), decoder_of(file, header)?);
    let damaged = |error| damaged(format, &error);
    let ((width, height), colour) = (decoder.dimensions(), decoder.color_type());
    let number = Number::Unsigned((colour.bytes_per_pixel() / colour.channel_count()).into());
    claim(format, [colour.channel_count().into(), width.into(), height.into(), 1], number, 0.0, options)?;
    // The decoder of PNG sees only what comes before the pixels.
    let late = png_chunk(file, b"eXIf").filter(|_| format == "PNG").and_then(Orientation::from_exif_chunk);
    let orientation = late.map_or_else(|| orientation(&mut decoder), Ok).map_err(damaged)?;
    let declared = declared(format, file, &mut decoder);
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);

    let shape = [colour.channel_count().into(), image.width() as usize, image.height() as usize, 1];
    let mut raster = match number {
        Number::BYTE => Picture::new(shape[1], shape[2], rgba_of(image))?.into(),
        _ => Raster { layout: Layout::packed(shape, number), bytes: image.into_bytes() },
    };
    // Everything shows a photo upright, so that is no news.
    if orientation != Orientation::NoTransforms && format != "JPEG" {
        raster.layout.notes.push(UPRIGHT.into());
    }
    if let Some(declared) = declared {
        declared.apply(&mut raster, options);
    }
    Ok(raster)
}

fn rgba_of(image: DynamicImage) -> Vec<u8> {
    // The general conversion of grey goes through a colour space, and takes longer than decoding does.
    match image {
        DynamicImage::ImageLuma8(grey) => grey.iter().flat_map(|&level| [level, level, level, u8::MAX]).collect(),
        other => other.into_rgba8().into_raw(),
    }
}

/// Whether a WebP's chunk reaches past the file's end. The decoder would allocate what it claims.
fn overruns(file: &[u8]) -> bool {
    let length_at = |at: usize| file.get(at..at + 4).map(|stored| Number::Unsigned(4).read(stored, false) as usize);
    let (mut start, end) = (12, length_at(4).unwrap_or(0).min(file.len()));
    while let Some(length) = length_at(start + 4).filter(|_| start < end) {
        if length > file.len() - start - 8 {
            return true;
        }
        start += 8 + length.next_multiple_of(2);
    }
    false
}

pub const UPRIGHT: &str = "The picture was set upright, as its file asks.";

/// Some programs start a WebP's EXIF data as they would a JPEG's.
fn orientation(decoder: &mut impl ImageDecoder) -> image::ImageResult<Orientation> {
    let exif = decoder.exif_metadata()?.unwrap_or_default();
    let found = Orientation::from_exif_chunk(exif.strip_prefix(b"Exif\0\0").unwrap_or(&exif));
    Ok(found.unwrap_or(Orientation::NoTransforms))
}
