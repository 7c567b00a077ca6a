//! A picture as its colour profile makes it look, in sRGB. The stored values stay, since they may be data.

use std::sync::Arc;

use moxcms::{
    Chromaticity, CicpProfile, ColorPrimaries, ColorProfile, DataColorSpace, MatrixCoefficients, ToneReprCurve,
    TransferCharacteristics, Transform16BitExecutor, TransformOptions,
};

use crate::formats::ReadOptions;
use crate::formats::colour_space::ColourSpace;
use crate::formats::raster::Raster;

/// The many profiles of sRGB itself differ by up to so many levels of 255.
const SAME_LEVELS: u8 = 2;
const DAMAGED: &str = "is damaged, or of an unusual kind";

/// An error says what keeps the profile from being applied.
type Outcome<T> = Result<T, &'static str>;

/// What a file says of its colours.
pub struct Declared {
    pub space: ColourSpace,
    /// Empty if there is none, or it could not be unpacked.
    pub icc: Vec<u8>,
    /// Whether the file has one channel for them, however many the raster has.
    pub is_grey: bool,
}

impl Declared {
    /// Gives the raster its pixels in sRGB, if those differ, or a note that says why it has none.
    pub fn apply(&self, raster: &mut Raster, options: &ReadOptions) {
        if let Err(problem) = self.convert(raster, options) {
            raster.layout.notes.push(format!(
                "The file's colour profile {problem}, so it was not applied. The colours may look other than elsewhere."
            ));
        }
    }

    fn convert(&self, raster: &mut Raster, options: &ReadOptions) -> Outcome<()> {
        let conversion = Conversion::new(&self.profile()?)?;
        if conversion.changes_colours()? {
            let voxels = raster.layout.voxels() as f64;
            let needed = raster.bytes.len() as f64 + 4.0 * voxels + options.bytes_of_source(voxels, true);
            options.check_memory(needed).map_err(|_| "needs more memory than there is")?;
            conversion.append_to(raster)?;
        }
        Ok(())
    }

    fn profile(&self) -> Outcome<ColorProfile> {
        let profile = match self.space {
            ColourSpace::Profile => ColorProfile::new_from_slice(&self.icc).map_err(|_| DAMAGED)?,
            ColourSpace::Coded([primaries, transfer, 0, 1]) => ColorProfile::new_from_cicp(CicpProfile {
                color_primaries: primaries.try_into().map_err(|_| DAMAGED)?,
                transfer_characteristics: transfer.try_into().map_err(|_| DAMAGED)?,
                matrix_coefficients: MatrixCoefficients::Identity,
                full_range: true,
            }),
            ColourSpace::Coded(_) => return Err("is one for video"),
            ColourSpace::Measured { gamma, chromaticities } => {
                let mut profile = srgb_with_curve(Some(ToneReprCurve::Parametric(vec![gamma.recip()])));
                if let Some(all) = chromaticities {
                    let [white, red, green, blue] = [0, 2, 4, 6].map(|at| Chromaticity::new(all[at], all[at + 1]));
                    profile.update_rgb_colorimetry(white.to_xyyb(), ColorPrimaries { red, green, blue });
                }
                profile
            }
        };
        let transfer = profile.cicp.map(|codes| codes.transfer_characteristics);
        match (profile.color_space, transfer) {
            (_, Some(TransferCharacteristics::Smpte2084 | TransferCharacteristics::Hlg)) => Err("is one for HDR"),
            (DataColorSpace::Rgb, _) => Ok(profile),
            (DataColorSpace::Gray, _) if self.is_grey && profile.pcs == DataColorSpace::Xyz => {
                Ok(srgb_with_curve(profile.gray_trc))
            }
            (DataColorSpace::Cmyk, _) => Err("is one for CMYK inks"),
            _ => Err(DAMAGED),
        }
    }
}

fn srgb_with_curve(curve: Option<ToneReprCurve>) -> ColorProfile {
    let mut profile = ColorProfile::new_srgb();
    (profile.red_trc, profile.green_trc, profile.blue_trc) = (curve.clone(), curve.clone(), curve);
    profile
}

/// From a profile's colours of sixteen bits to sRGB.
struct Conversion(Arc<Transform16BitExecutor>);

impl Conversion {
    fn new(profile: &ColorProfile) -> Outcome<Self> {
        let options =
            TransformOptions { allow_use_cicp_transfer: false, prefer_fixed_point: false, ..Default::default() };
        let rgb = moxcms::Layout::Rgb;
        profile.create_transform_16bit(rgb, &ColorProfile::new_srgb(), rgb, options).map(Self).map_err(|_| DAMAGED)
    }

    fn of(&self, colours: &[[u16; 3]]) -> Outcome<Vec<[u8; 3]>> {
        let mut converted = vec![[0; 3]; colours.len()];
        self.0.transform(colours.as_flattened(), converted.as_flattened_mut()).map_err(|_| DAMAGED)?;
        Ok(converted.into_iter().map(|colour| colour.map(to_byte)).collect())
    }

    /// Tries a lattice of colours. An error if black and white do not stay dark and bright.
    fn changes_colours(&self) -> Outcome<bool> {
        let colours: Vec<_> = (0..4096_u16).map(|index| [0, 4, 8].map(|bit| (index >> bit & 15) * 0x1111)).collect();
        let converted = self.of(&colours)?;
        let [black, white] = [converted[0], converted[4095]];
        if black.iter().any(|&level| level >= 128) || white.iter().any(|&level| level < 128) {
            return Err(DAMAGED);
        }
        let mut pairs = colours.as_flattened().iter().zip(converted.as_flattened());
        Ok(pairs.any(|(&stored, &own)| to_byte(stored).abs_diff(own) > SAME_LEVELS))
    }

    /// As [`Self::append_to`], and several times as fast.
    fn append_to_picture(&self, raster: &mut Raster) -> Outcome<()> {
        let (length, stride) = (raster.bytes.len(), 4 * raster.layout.shape[1]);
        raster.bytes.reserve_exact(length);
        raster.bytes.extend_from_within(..);
        for row in raster.bytes[length..].chunks_mut(stride) {
            let pixels = row.as_chunks_mut::<4>().0;
            let deep = |&[red, green, blue, _]: &[u8; 4]| {
                [257 * u16::from(red), 257 * u16::from(green), 257 * u16::from(blue)]
            };
            let converted = self.of(&pixels.iter().map(deep).collect::<Vec<_>>())?;
            pixels.iter_mut().zip(converted).for_each(|(pixel, colour)| pixel[..3].copy_from_slice(&colour));
        }
        raster.layout.has_srgb = true;
        Ok(())
    }

    fn append_to(&self, raster: &mut Raster) -> Outcome<()> {
        if raster.is_picture() {
            return self.append_to_picture(raster);
        }
        let layout = raster.layout.clone();
        let [channels, width, height, depth] = layout.shape;
        let scale = layout.white.unwrap_or(1.0).recip();
        let mut rows = vec![vec![0.0; width]; channels];
        let mut colours = vec![[0; 3]; width];
        raster.bytes.reserve_exact(4 * layout.voxels());
        for line in 0..height * depth {
            for (channel, values) in rows.iter_mut().enumerate() {
                raster.read_row(channel, line % height, line / height, values);
            }
            let alpha = |column: usize| rows.get(layout.colours()).map_or(1.0, |alphas| alphas[column] * scale);
            for (column, colour) in colours.iter_mut().enumerate() {
                let scale = if layout.is_premultiplied { scale / alpha(column) } else { scale };
                *colour = [0, 1, 2].map(|channel| {
                    let tone = rows[channel.min(layout.colours() - 1)][column] * scale;
                    (65535.0 * if layout.is_negative { 1.0 - tone } else { tone } + 0.5) as u16
                });
            }
            for (column, [red, green, blue]) in self.of(&colours)?.into_iter().enumerate() {
                raster.bytes.extend([red, green, blue, (255.0 * alpha(column) + 0.5) as u8]);
            }
        }
        raster.layout.has_srgb = true;
        Ok(())
    }
}

fn to_byte(level: u16) -> u8 {
    ((u32::from(level) + 128) / 257) as u8
}
