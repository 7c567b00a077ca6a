//! ImageJ's functions from a stored level to the value that was measured.

use crate::formats::raster::{Layout, Number};

const NONE: i32 = 20;
const OPTICAL_DENSITY: i32 = 21;

pub struct Calibration {
    /// ImageJ's number for it.
    function: i32,
    coefficients: Vec<f64>,
    /// Whether negative values become 0.
    is_clipped: bool,
}

impl Calibration {
    /// `None` if it changes nothing.
    pub fn new(function: i32, coefficients: Vec<f64>, is_clipped: bool) -> Option<Self> {
        let is_idle = function == NONE || (function == 0 && coefficients == [0.0, 1.0]);
        (!is_idle).then_some(Self { function, coefficients, is_clipped })
    }

    /// Gives the layout the value of each level, or a note that says why not.
    pub fn apply(&self, layout: &mut Layout) {
        let levels = match (layout.shape[0], layout.number) {
            (1, Number::Unsigned(bytes @ (1 | 2))) => 1_u32 << (8 * bytes),
            _ => 0,
        };
        let value = |level: u32| {
            // Optical density goes by the light, and there the least level is the brightest.
            let is_reversed = self.function == OPTICAL_DENSITY && layout.is_negative;
            let value = self.at(f64::from(if is_reversed { levels - 1 - level } else { level }), levels)?;
            Some(if self.is_clipped && value < 0.0 { 0.0 } else { value })
        };
        let table = (0..levels).map(value).collect::<Option<Vec<_>>>().unwrap_or_default();
        if table.is_empty() {
            layout.notes.push(format!(
                "ImageJ's calibration function (cf={}) is unknown or does not suit these pixels, so the stored \
                 values were read without it. Convert the picture to 32 bits in ImageJ to apply it.",
                self.function
            ));
            return;
        }
        (layout.table, layout.white, layout.is_negative) = (table, None, false);
        layout.notes.push("The values were calibrated by the file's ImageJ function.".into());
    }

    /// `None` if the function is unknown, or lacks a coefficient.
    fn at(&self, x: f64, levels: u32) -> Option<f64> {
        Some(match (self.function, &self.coefficients[..]) {
            // Polynomials, from the straight line up.
            (0..=3, all) => all.get(..self.function as usize + 2)?.iter().rfold(0.0, |sum, own| sum * x + own),
            (4, &[a, b, ..]) => a * (b * x).exp(),
            (5, &[a, b, ..]) => a * x.powf(b),
            (6, &[a, b, ..]) => a * (b * x).ln(),
            // Rodbard's curve.
            (7, &[a, b, c, d, ..]) => d + (a - d) / (1.0 + (x / c).powf(b)),
            // The gamma variate.
            (8, &[a, b, c, d, ..]) if x > a => b * (x - a).powf(c) * ((a - x) / d).exp(),
            (9, &[a, b, c, ..]) => a + b * (x - c).ln(),
            // The inverse of Rodbard's curve.
            (10, &[a, b, c, d, ..]) if (a..d).contains(&x) => c * ((x - a) / (d - x)).powf(b.recip()),
            (8 | 10, [_, _, _, _, ..]) => 0.0,
            (11, &[a, b, c, ..]) => a * (-b * x).exp() + c,
            (12, &[a, b, c, d, ..]) => a + (b - a) * (-0.5 * ((x - c) / d).powi(2)).exp(),
            (13, &[a, b, c, ..]) => a * (1.0 - (-b * x).exp()) + c,
            (OPTICAL_DENSITY, _) if levels == 256 => (255.0 / x.max(0.5)).log10(),
            _ => return None,
        })
    }
}
