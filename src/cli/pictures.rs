//! Picture files in and out.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use brenier::picture::{Header, Picture, Source};
use image::codecs::png::PngEncoder;
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageReader};

use crate::{Failure, files, memory};

/// The picture, its smaller copies for drawing, and a share for the rest.
const BYTES_PER_PIXEL: f64 = 6.0;

/// One picture or `.npy` array, or several pictures as slices in the natural order of their names.
pub fn read_source(paths: &[PathBuf]) -> Result<Source, Failure> {
    let mut paths: Vec<&Path> = paths.iter().map(PathBuf::as_path).collect();
    paths.sort_by(|a, b| natord::compare_ignore_case(&a.to_string_lossy(), &b.to_string_lossy()));
    let mut slices: Vec<Picture> = Vec::new();
    for path in &paths {
        let named = |error: &dyn std::fmt::Display| Failure::from(format!("{}: {error}", path.display()));
        let bytes = files::read(path)?;
        let header = Header::read(&bytes).map_err(|error| named(&error))?;
        if header.format == "NPY" {
            return if paths.len() == 1 {
                Source::from_npy(&bytes).map_err(|error| named(&error))
            } else {
                Err(named(&"an array cannot be one of several slices"))
            };
        }
        let picture = decode(&bytes, &header, paths.len() - slices.len()).map_err(|error| named(&error))?;
        let size = |picture: &Picture| format!("{}×{}", picture.width(), picture.height());
        if let Some(first) = slices.first().map(size).filter(|first| *first != size(&picture)) {
            return Err(named(&format!(
                "slices must have one size, but this is {} and {} is {first}",
                size(&picture),
                paths[0].display()
            )));
        }
        slices.push(picture);
    }
    Source::new(slices).map_err(|error| format!("{}: {error}", paths[0].display()).into())
}

/// `count` such pictures must still fit in memory.
fn decode(bytes: &[u8], header: &Header, count: usize) -> Result<Picture, Failure> {
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    reader.format().filter(|format| format.reading_enabled()).ok_or_else(|| header.advice())?;
    let damaged = |error| format!("the {} file is damaged, cut short or of an unusual kind: {error}", header.format);
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;

    let (width, height) = decoder.dimensions();
    let needed =
        (decoder.total_bytes() as f64 + BYTES_PER_PIXEL * f64::from(width) * f64::from(height) * count as f64) / 1e9;
    if let Some(free) = memory::free_gigabytes().filter(|&free| needed > free) {
        return Err(format!("{count} × {width}×{height} pixels are too large for memory: they need {needed:.2} GB, and {free:.2} GB is available").into());
    }
    let orientation = decoder.orientation().map_err(damaged)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);
    Ok(Picture::new(image.width() as usize, image.height() as usize, image.into_rgba8().into_raw())?)
}

pub fn write_png(picture: &Picture, output: &mut dyn Write) -> Result<(), Failure> {
    let bytes = picture.pixels().as_flattened();
    Ok(PngEncoder::new(output).write_image(
        bytes,
        picture.width() as u32,
        picture.height() as u32,
        ExtendedColorType::Rgba8,
    )?)
}
