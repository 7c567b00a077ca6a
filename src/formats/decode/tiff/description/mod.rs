//! What ImageJ, OME and tifffile write into a page's description.

mod calibration;
mod imagej;
mod ome;
mod shaped;
mod units;

pub use self::calibration::Calibration;
use super::page::Page;
use super::stack::Stack;

/// Resolutions that differ by a smaller factor are one, rounded in two ways.
const LEAST_OBLONG: f64 = 1.01;
/// No scanner or fax has pixels more oblong than this. A program has then set only one of the resolutions.
const MOST_OBLONG: f64 = 10.0;

#[derive(Default)]
pub struct Description {
    pub stack: Stack,
    /// A voxel's sides. The third is NaN if only a pixel's are known.
    pub spacing: Option<[f64; 3]>,
    pub calibration: Option<Calibration>,
}

impl Description {
    /// `resolution` is the pixels in a unit of length, across and down.
    pub fn read(text: &str, page: &Page, resolution: [f64; 2]) -> Self {
        let described = imagej::read(text, resolution).or_else(|| ome::read(text, page));
        let mut own = described.unwrap_or_else(|| Self { stack: shaped::read(text, page), ..Self::default() });
        // Any other resolution is for printing, so only its proportion counts.
        let height = resolution[0] / resolution[1];
        if own.spacing.is_none() && (LEAST_OBLONG..=MOST_OBLONG).contains(&height.max(height.recip())) {
            own.spacing = Some([1.0, height, f64::NAN]);
        }
        own
    }
}

/// The text from a key to the first of some signs.
fn after<'a>(text: &'a str, key: &str, ends: &[char]) -> Option<&'a str> {
    text.split_once(key)?.1.split(ends).next()
}
