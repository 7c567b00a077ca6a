//! Picture files in and out.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use brenier::picture::{Picture, Source};
use image::codecs::png::PngEncoder;
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageReader};

use crate::{Failure, files};

const MAX_PIXELS: u64 = 200_000_000;

/// One picture or `.npy` array, or several pictures as slices in the natural order of their names.
pub fn read_source(paths: &[PathBuf]) -> Result<Source, Failure> {
    let mut paths: Vec<&Path> = paths.iter().map(PathBuf::as_path).collect();
    paths.sort_by(|a, b| natord::compare_ignore_case(&a.to_string_lossy(), &b.to_string_lossy()));
    let mut slices: Vec<Picture> = Vec::new();
    for path in &paths {
        let named = |error: &dyn std::fmt::Display| Failure::from(format!("{}: {error}", path.display()));
        let bytes = files::read(path)?;
        if bytes.starts_with(b"\x93NUMPY") {
            return if paths.len() == 1 {
                Source::from_npy(&bytes).map_err(|error| named(&error))
            } else {
                Err(named(&"an array cannot be one of several slices"))
            };
        }
        let picture = decode(&bytes).map_err(|error| named(&error))?;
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

fn decode(bytes: &[u8]) -> Result<Picture, Failure> {
    if bytes.is_empty() {
        return Err("the file is empty".into());
    }
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    let format = reader
        .format()
        .filter(|format| format.reading_enabled())
        .ok_or("this is not a PNG, JPEG, GIF, WebP, BMP or TIFF picture")?;
    let damaged =
        |error| format!("the {} picture is damaged or cut short: {error}", format!("{format:?}").to_uppercase());
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > MAX_PIXELS {
        return Err(
            format!("{width}×{height} pixels are past the limit of {} megapixels", MAX_PIXELS / 1_000_000).into()
        );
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
