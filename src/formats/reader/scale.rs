//! Which stored values become tones 0 and 1.

use super::ReadOptions;
use crate::formats::raster::Raster;

/// What stands for "no value" in rasters, weather data and NetCDF.
const SMALL_MARKS: [f64; 9] =
    [-999.0, -999.9, -9999.0, -9999.9, -99999.0, -999999.0, -32767.0, -32768.0, i32::MIN as f64];
/// These do so with either sign.
const LARGE_MARKS: [f64; 6] = [1e20, 1e30, 9.96921e36, 3.4e38, f32::MAX as f64, f64::MAX];
/// An eight-bit picture with no value above this looks black.
pub const NEARLY_BLACK: u8 = 15;

pub struct Scale {
    ends: [f64; 2],
    /// A value that means none, although the file does not say so.
    mark: Option<f64>,
    /// The alpha that is opaque.
    pub opaque: f64,
    /// Whether every tone is one of the 256 that a pixel holds.
    pub is_shallow: bool,
    /// Whether the tones 0 and 1 are the format's own black and white.
    pub is_whole: bool,
    /// The least value, if that is negative and no range was given.
    pub negative: Option<f64>,
    pub notes: Vec<String>,
}

/// The extremes of the colours.
struct Survey {
    /// The least value and the next, and the greatest and the next.
    least: [f64; 2],
    greatest: [f64; 2],
    least_alpha: f64,
    greatest_alpha: f64,
    has_gaps: bool,
}

impl Survey {
    fn of(rasters: &[Raster]) -> Self {
        let (mut least, mut negated) = ([f64::INFINITY; 2], [f64::INFINITY; 2]);
        let (mut least_alpha, mut greatest_alpha, mut has_gaps) = (f64::INFINITY, 0.0, false);
        let admit = |least: &mut [f64; 2], value: f64| {
            if value < least[1] && value != least[0] {
                *least = if value < least[0] { [value, least[0]] } else { [least[0], value] };
            }
        };
        for raster in rasters {
            let [channels, width, height, depth] = raster.layout.shape;
            let mut values = vec![0.0; width];
            for index in 0..channels * height * depth {
                let (channel, line) = (index % channels, index / channels);
                raster.read_row(channel, line % height, line / height, &mut values);
                if channel == raster.layout.colours() {
                    least_alpha = values.iter().copied().fold(least_alpha, f64::min);
                    greatest_alpha = values.iter().copied().fold(greatest_alpha, f64::max);
                    continue;
                }
                for &value in &values {
                    admit(&mut least, value);
                    admit(&mut negated, -value);
                    has_gaps |= value.is_nan();
                }
            }
        }
        Self { least, greatest: negated.map(|value| -value), least_alpha, greatest_alpha, has_gaps }
    }

    /// Takes out an extreme that is a usual mark for missing values and lies far from all the rest.
    fn take_mark(&mut self) -> Option<f64> {
        let is_among = |marks: &[f64], value: f64| marks.iter().any(|mark| (value / mark - 1.0).abs() < 1e-6);
        let is_usual = |value: f64| is_among(&SMALL_MARKS, value) || is_among(&LARGE_MARKS, value.abs());
        for is_low in [true, false] {
            let (own, other) =
                if is_low { (&mut self.least, self.greatest[0]) } else { (&mut self.greatest, self.least[0]) };
            let [extreme, next] = *own;
            let is_apart = next.is_finite() && (extreme - next).abs() > (other - next).abs() / 4.0;
            if is_usual(extreme) && (extreme < 0.0) == is_low && is_apart {
                own[0] = next;
                return Some(extreme);
            }
        }
        None
    }
}

impl Scale {
    /// `white` is that of all the rasters. `None` if they hold no value at all.
    pub fn new(rasters: &[Raster], white: Option<f64>, options: &ReadOptions) -> Option<Self> {
        let mut survey = Survey::of(rasters);
        let given = <[f64; 2]>::try_from(&options.range[..]).ok();
        let is_asked_for = |mark: &f64| given.is_some_and(|[low, high]| (low..=high).contains(mark));
        let may_have_marks = rasters.iter().all(|raster| raster.layout.may_have_marks);
        let mark = may_have_marks.then(|| survey.take_mark()).flatten().filter(|mark| !is_asked_for(mark));
        let [least, greatest] = [survey.least[0], survey.greatest[0]];
        if least > greatest {
            return None;
        }
        let whole = [0.0, white.unwrap_or(1.0)];
        // A logo on nothing is often a shade off black, and is meant to be.
        let is_opaque = survey.least_alpha >= survey.greatest_alpha;
        let is_mask = is_opaque && greatest == 1.0 && (least == 1.0 || survey.least == [0.0, 1.0]);
        let is_faint = white != Some(255.0) && greatest > 0.0 && greatest <= whole[1] / 4.0;
        let ends = match given {
            Some(given) => given,
            None if least < 0.0 || greatest > whole[1] || is_mask || is_faint => [least.min(0.0), greatest],
            None => whole,
        };

        let [low, high, first, last] = [ends[0], ends[1], least, greatest].map(shown);
        let mut notes = Vec::new();
        if given.is_some() {
            let beyond = if least < ends[0] || greatest > ends[1] { " Those beyond were clipped." } else { "" };
            notes.push(format!(
                "The range {low} to {high} was scaled to the tones 0 to 1. The values run from {first} to {last}.{beyond}"
            ));
        } else if options.as_masses {
            // Only their proportions matter.
        } else if ends != whole {
            notes.push(format!(
                "The values from {low} to {high} were scaled to the tones 0 to 1. Set the range to choose others."
            ));
        } else if is_opaque && white == Some(255.0) && (1.0..=f64::from(NEARLY_BLACK)).contains(&greatest) {
            notes.push(format!("The values reach only {last} of 255. Set the range to 0,{last} to spread them."));
        }
        notes.extend(
            mark.map(|mark| format!("{} was taken to mark missing values, which get the tone 0.", shown(mark))),
        );
        notes.extend(survey.has_gaps.then(|| "Some values are missing or not finite. They get the tone 0.".into()));

        let opaque = [1.0, 255.0].into_iter().find(|&full| survey.greatest_alpha <= full);
        Some(Self {
            ends,
            mark,
            opaque: white.or(opaque).unwrap_or(survey.greatest_alpha),
            is_shallow: ends == [0.0, 255.0] && white == Some(255.0) && !survey.has_gaps,
            is_whole: ends == whole,
            negative: Some(least).filter(|&least| least < 0.0 && given.is_none()),
            notes,
        })
    }

    /// That of an ordinary picture.
    pub fn of_bytes() -> Self {
        Self {
            ends: [0.0, 255.0],
            mark: None,
            opaque: 255.0,
            is_shallow: true,
            is_whole: true,
            negative: None,
            notes: Vec::new(),
        }
    }

    /// From 0 to 1, or NaN if the value is missing.
    #[inline(always)]
    pub fn tone(&self, value: f64) -> f64 {
        // Halves, whose difference cannot overflow.
        let [low, high] = self.ends.map(|end| end / 2.0);
        let tone = ((value / 2.0 - low) / (high - low).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        if Some(value) == self.mark { f64::NAN } else { tone }
    }
}

/// With six significant digits.
pub fn shown(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}
