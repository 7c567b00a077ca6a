//! Whether a picture file says that its colours are other than sRGB. Telling that needs no decoder.

use super::format::png_chunk;
use super::header::jpeg_segments;

/// A PNG's `gAMA` and `cHRM` for sRGB. Many programs write these without knowing anything of the colours.
const SRGB_GAMMA: f32 = 1.0 / 2.2;
const SRGB_CHROMATICITIES: [f32; 8] = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];

#[cfg_attr(not(feature = "decoders"), allow(dead_code, reason = "the page's solver only asks whether there is one"))]
pub enum ColourSpace {
    /// An ICC profile, which may yet be sRGB's.
    Profile,
    /// The codes of ITU-T H.273: primaries, transfer function, matrix, and whether the range is full.
    Coded([u8; 4]),
    /// The power that gave the stored values, and x and y of white, red, green and blue unless they are sRGB's.
    Measured { gamma: f32, chromaticities: Option<[f32; 8]> },
}

impl ColourSpace {
    /// `format` is the header's name for it.
    pub fn of(format: &str, file: &[u8]) -> Option<Self> {
        let has_profile = match format {
            "PNG" => return Self::of_png(file),
            "JPEG" => jpeg_segments(file).any(|own| own.get(4..16) == Some(b"ICC_PROFILE\0") && own[1] == 0xE2),
            "WEBP" => file.get(12..16) == Some(b"VP8X") && file.get(20).is_some_and(|flags| flags & 32 != 0),
            // Their boxes of properties come before the pixels. Primaries 1 are sRGB's, and 2 are unknown.
            "AVIF" | "HEIC" => file[..file.len().min(1 << 16)].windows(10).any(|own| match own.split_at(8) {
                (b"colrnclx", primaries) => primaries[1] > 2,
                (kind, _) => kind == b"colrprof" || kind == b"colrrICC",
            }),
            _ => false,
        };
        has_profile.then_some(Self::Profile)
    }

    /// The chunks in their order of precedence.
    fn of_png(file: &[u8]) -> Option<Self> {
        if let Some(codes) = png_chunk(file, b"cICP").and_then(<[u8]>::first_chunk) {
            return Some(Self::Coded(*codes));
        } else if png_chunk(file, b"iCCP").is_some() {
            return Some(Self::Profile);
        } else if png_chunk(file, b"sRGB").is_some() {
            return None;
        }
        let numbers = |kind: &[u8; 4]| -> Vec<f32> {
            let stored = png_chunk(file, kind).unwrap_or_default().as_chunks().0.iter().take(8);
            stored.map(|&bytes| u32::from_be_bytes(bytes) as f32 / 1e5).collect()
        };
        // Browsers heed chromaticities only beside a gamma.
        let gamma = numbers(b"gAMA").first().copied().filter(|&gamma| gamma > 0.0)?;
        let differs = |own: &[f32; 8]| own.iter().zip(SRGB_CHROMATICITIES).any(|(a, b)| (a - b).abs() > 2e-3);
        let chromaticities = numbers(b"cHRM").try_into().ok().filter(differs);
        let is_usual = chromaticities.is_none() && (gamma / SRGB_GAMMA - 1.0).abs() < 0.05;
        (!is_usual).then_some(Self::Measured { gamma, chromaticities })
    }
}
