//! Which decoder a file needs, judged from its bytes and never from its name.

use super::Header;
use crate::{Error, Result};

const FROM_DICOM: &str = "Convert its folder to NIfTI with dcm2niix, or save it as a TIFF from ImageJ";
const TO_ARRAY: &str = "Load it in Python, and save the array with numpy.save";

/// Where a mark stands, the mark, the format's name and a way to convert it.
const FOREIGN: [(usize, &[u8], &str, &str); 9] = [
    (128, b"DICM", "DICOM", FROM_DICOM),
    (0, b"\x08\x00\x05\x00", "DICOM", FROM_DICOM),
    (0, b"\x89HDF", "HDF5", TO_ARRAY),
    (0, b"CDF\x01", "NetCDF", TO_ARRAY),
    (0, b"CDF\x02", "NetCDF", TO_ARRAY),
    (0, b"MATLAB ", "MATLAB", "Save the matrix with writematrix"),
    (0, b"SIMPLE  =", "FITS", TO_ARRAY),
    (208, b"MAP ", "MRC", "Save it as a TIFF from ImageJ"),
    (0, b"\xD0\xCF\x11\xE0", "Excel and Office", "Save the sheet as CSV"),
];

#[derive(Debug, PartialEq)]
pub enum Format {
    Tiff,
    Npy,
    Zip,
    Nifti,
    Nrrd,
    Gzip,
    Text,
    /// A picture of any other kind.
    Picture(Header),
}

impl Format {
    /// # Errors
    /// If it is a kind that is known and not read, and as [`Header::read`].
    pub fn of(file: &[u8]) -> Result<Self> {
        let has = |at: usize, mark: &[u8]| file.get(at..).is_some_and(|rest| rest.starts_with(mark));
        Ok(match file {
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] if !has(128, b"DICM") => Self::Tiff,
            [0x1F, 0x8B, ..] => Self::Gzip,
            _ if has(0, b"\x93NUMPY") => Self::Npy,
            _ if has(0, b"PK\x03\x04") || has(0, b"PK\x05\x06") => Self::Zip,
            _ if has(0, b"NRRD0") => Self::Nrrd,
            [0x5C, 1, 0, 0, ..] | [0, 0, 1, 0x5C, ..] | [0x1C, 2, 0, 0, ..] | [0, 0, 2, 0x1C, ..]
                if !has(4, b"ftyp") =>
            {
                Self::Nifti
            }
            // A header such as "BMI,age" starts as a BMP does.
            _ if is_text(file) => {
                Header::read(file).ok().filter(|own| own.format == "SVG").map_or(Self::Text, Self::Picture)
            }
            _ => match (Header::read(file), FOREIGN.iter().find(|(at, mark, ..)| has(*at, mark))) {
                (Err(_), Some((.., name, way))) | (_, Some((128, _, name, way))) => {
                    return Err(Error::Picture(format!("{name} files cannot be opened here. {way}.")));
                }
                (header, _) => Self::Picture(header?),
            },
        })
    }

    /// The header of a picture that every browser decodes as we would: it has eight bits, and needs no turning
    /// that only some browsers do.
    #[cfg(all(target_arch = "wasm32", not(brenier_decoders)))]
    pub fn for_browser(self, file: &[u8]) -> Option<Header> {
        let Self::Picture(header) = self else { return None };
        let is_special = match header.format.as_str() {
            "PNG" => file.get(24) == Some(&16) || png_chunk(file, b"eXIf").is_some(),
            "WEBP" => file.get(12..16) == Some(b"VP8X") && file.get(20).is_some_and(|flags| flags & 8 != 0),
            _ => false,
        };
        (!is_special).then_some(header)
    }
}

/// The content of the first chunk of this kind.
#[cfg(any(feature = "decoders", target_arch = "wasm32"))]
pub fn png_chunk<'a>(file: &'a [u8], kind: &[u8; 4]) -> Option<&'a [u8]> {
    let mut rest = file.get(8..)?;
    loop {
        let (content, after) = rest.get(8..)?.split_at_checked(u32::from_be_bytes(*rest.first_chunk()?) as usize)?;
        if rest[4..8] == *kind {
            return Some(content);
        }
        rest = after.get(4..)?;
    }
}

/// Text that is not the start of a PDF, Netpbm or FITS file. UTF-16 has zeros, but no two in a row.
fn is_text(file: &[u8]) -> bool {
    let start = &file[..file.len().min(4096)];
    let is_other = matches!(start, [] | [b'P', b'1'..=b'7', b'\n' | b'\r', ..])
        || [&b"%PDF"[..], b"SIMPLE  ="].iter().any(|mark| start.starts_with(mark));
    let is_wide = matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    let is_binary = start.iter().any(|byte| matches!(byte, 1..=8 | 14..=25 | 27..=31))
        || start.windows(2).any(|pair| pair == [0, 0]);
    !is_other && (is_wide || !is_binary)
}
