//! What a file holds, judged from its bytes before anything is decoded.

use imagesize::{Compression, ImageType};
use serde::Serialize;

use crate::{Error, Result};

pub const MAX_PIXELS: f64 = 200e6;

/// A picture file's format and size.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct Header {
    /// The format's usual name in capitals, such as `PNG`, `HEIC`, `SVG` or `NPY`.
    pub format: String,
    /// The stored width and height, for the formats that have them.
    pub size: Option<[usize; 2]>,
}

impl Header {
    /// Recognises a file.
    ///
    /// # Errors
    /// If it is empty, is no picture, is cut short, or claims over 200 megapixels.
    pub fn read(file: &[u8]) -> Result<Self> {
        let fault = |problem: String| Err(Error::Picture(problem));
        let start = String::from_utf8_lossy(&file[..file.len().min(4096)]).replace(['\0', '\u{feff}', '\u{fffd}'], "");
        let without_size = |format: &str| Ok(Self { format: format.into(), size: None });
        let kind = match imagesize::image_type(file) {
            _ if file.is_empty() => return fault("the file is empty".into()),
            _ if file.starts_with(b"\x93NUMPY") => return without_size("NPY"),
            _ if file.starts_with(b"%PDF") => {
                return fault("this is a PDF, not a picture; export the page as a PNG".into());
            }
            _ if start.trim_start().starts_with('<') && start.contains("<svg") && !start.contains("<html") => {
                return without_size("SVG");
            }
            Err(_) => return fault("this is not a picture in any known format, such as PNG or JPEG".into()),
            Ok(kind) => kind,
        };
        let format = match kind {
            ImageType::Heif(Compression::Av1) => "AVIF".into(),
            ImageType::Heif(_) => "HEIC".into(),
            _ => format!("{kind:?}").split('(').take(1).collect::<String>().to_uppercase(),
        };
        // A BMP whose rows run from the top down has a negative height.
        let rows =
            |stated: usize| if kind == ImageType::Bmp { (stated as i32).unsigned_abs() as usize } else { stated };
        let size = imagesize::blob_size(file).ok().map(|size| [size.width, rows(size.height)]);
        match size {
            Some([width, height]) if width as f64 * height as f64 > MAX_PIXELS => fault(format!(
                "the {format} file claims {width}×{height} pixels, past the limit of {} megapixels",
                MAX_PIXELS / 1e6
            )),
            _ if is_cut_short(kind, file) => fault(format!("the {format} file is cut short")),
            _ => Ok(Self { format, size }),
        }
    }

    /// What to say if a decoder does not take this format.
    pub fn advice(&self) -> String {
        let how = match self.format.as_str() {
            "HEIC" => "Export it as a JPEG from your photo app, or set an iPhone's camera to Most Compatible",
            "SVG" | "AVIF" => "The page opens it; otherwise save it as a PNG",
            _ => "Save it as a PNG or a JPEG",
        };
        format!("{} files cannot be opened here. {how}.", self.format)
    }
}

/// Decoders fill the missing part of such files with grey and say nothing.
fn is_cut_short(kind: ImageType, file: &[u8]) -> bool {
    let declared = |at: usize| {
        file.get(at..).and_then(<[u8]>::first_chunk).map_or(u64::MAX, |&bytes| u32::from_le_bytes(bytes).into())
    };
    match kind {
        ImageType::Png => !file.windows(4).rev().any(|window| window == b"IEND"),
        ImageType::Jpeg => !jpeg_ends(file),
        ImageType::Webp => (file.len() as u64) < declared(4),
        _ => false,
    }
}

/// Whether an end marker follows the first scan. Earlier segments may hold a thumbnail with its own.
fn jpeg_ends(file: &[u8]) -> bool {
    let scans = jpeg_segments(file).find(|segment| segment[1] == 0xDA).unwrap_or_default();
    scans.windows(2).any(|marker| marker == [0xFF, 0xD9])
}

/// The file from each marker on, up to that of the first scan.
pub fn jpeg_segments(mut file: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        loop {
            let length = match file {
                [0xFF, 0xDA, ..] => file.len(),
                [0xFF, 0xC0..=0xCF | 0xDB..=0xFE, high, low, ..] => 2 + usize::from(u16::from_be_bytes([*high, *low])),
                _ => {
                    file = file.get(1..)?;
                    continue;
                }
            };
            let segment = file;
            file = file.get(length..).unwrap_or_default();
            return Some(segment);
        }
    })
}
