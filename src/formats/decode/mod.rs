//! From a file's bytes to its stored values. Every decoder checks what a header claims against the
//! limits before it allocates, and unpacks no more than was claimed.

mod handedness;
mod limits;
mod nifti;
mod nrrd;
mod numpy;
mod picture;
mod profile;
mod text;
mod tiff;

use std::io::Read;

use flate2::read::MultiGzDecoder;

#[cfg(brenier_decoders)]
pub use self::picture::with_profile;
use super::ReadOptions;
use super::format::Format;
use super::raster::Raster;
use crate::{Error, Result};

pub fn decode(file: Vec<u8>, options: &ReadOptions) -> Result<Raster> {
    match Format::of(&file)? {
        Format::Picture(header) => picture::decode(&file, &header, options),
        Format::Tiff => tiff::decode(file, options),
        Format::Npy => numpy::decode_array(&mut file.as_slice(), options),
        Format::Zip => numpy::decode_archive(&file, options),
        Format::Nifti => nifti::decode(&mut file.as_slice(), options),
        Format::Nrrd => nrrd::decode(&file, options),
        Format::Text => text::decode(&file, options),
        Format::Gzip => decode_gzip(&file, options),
    }
}

fn decode_gzip(file: &[u8], options: &ReadOptions) -> Result<Raster> {
    let mut start = Vec::new();
    MultiGzDecoder::new(file).take(4096).read_to_end(&mut start).map_err(|error| limits::unreadable("gzip", &error))?;
    let mut content = MultiGzDecoder::new(file);
    match Format::of(&start) {
        Ok(Format::Nifti) => nifti::decode(&mut content, options),
        Ok(Format::Npy) => numpy::decode_array(&mut content, options),
        Ok(Format::Text) => text::decode(&limits::read_text("gzip", &mut content, options)?, options),
        _ => Err(Error::Picture("this gzip file holds no NIfTI volume, array or matrix; unpack it first".into())),
    }
}
