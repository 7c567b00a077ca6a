//! Hints on a picture whose mass is not where its user is likely to expect it, for every job that weighs one.

use super::wording::percent;
use crate::numerics::vector::sum_by;
use crate::picture::tones::Tones;
use crate::picture::{Heavy, Source, Weighing};

/// Tones that differ by less look alike. It covers the grain of paper, and the ripples of a JPEG.
const ALIKE: f64 = 16.0 / 255.0;
/// A ground has one tone on this share of the border, and covers this share of the picture.
const GROUND_BORDER: f64 = 0.75;
const GROUND_AREA: f64 = 1.0 / 3.0;
/// A tone under this share of the heaviest is faint.
const FAINT: f64 = 0.25;
/// The share of the mass from which a ground gets a hint. Around a shape even a little of it bends the map.
const NOTABLE_GROUND: f64 = 0.02;
/// The same under a photo, where the contrast usually adds a fifth to a third.
const NOTABLE_UNDER_PHOTO: f64 = 0.5;
/// A picture is no photo if this share of it is next to empty.
const SPARSE: f64 = 0.25;
/// From this share of what stands on a transparent ground, faint ink is no mere shadow.
const NOTABLE_INK: f64 = 0.2;
/// The page has controls where the command line has flags.
const IS_PAGE: bool = cfg!(target_arch = "wasm32");

/// What a job's user can change, besides which tones are heavy. A hint advises nothing else.
#[derive(Clone, Copy)]
pub(crate) struct Remedies {
    pub empty_below: bool,
    /// Whether the contrast is finite unless the user says otherwise.
    pub contrast: bool,
}

impl Remedies {
    /// Those of a job whose contrast is infinite by default.
    pub const EMPTYING: Self = Self { empty_below: true, contrast: false };
}

/// At most one note, since its remedy changes all else. `name` is as in "the picture" or "picture 2".
pub(crate) fn on_weighing(picture: &Source, weighing: &Weighing, name: &str, remedies: Remedies) -> Vec<String> {
    if weighing.is_shape {
        return Vec::new();
    }
    let tones = picture.tones(weighing);
    let weighed = Weighed { picture, weighing, name, remedies, tones: &tones, range: tones.range() };
    let note = weighed.on_uniform_density().or_else(|| {
        if is_uniform(picture, weighing) {
            return None;
        }
        let ground = Ground::of(&tones);
        (weighed.on_faint_ink())
            .or_else(|| weighed.on_heavy_ground(ground.as_ref()?))
            .or_else(|| weighed.on_added_ground(ground.as_ref()))
            .or_else(|| weighed.on_faint_ground(ground.as_ref()?))
    });
    Vec::from_iter(note)
}

/// Whether all its parts have the same tone.
pub(crate) fn is_uniform(picture: &Source, weighing: &Weighing) -> bool {
    let [least, greatest] = picture.tones(&unemptied(weighing.heavy)).range();
    let unit = if weighing.contrast.is_finite() { 1.0 } else { greatest };
    picture.paint_layer().is_none() && greatest - least <= 1e-9 * unit
}

fn unemptied(heavy: Heavy) -> Weighing {
    Weighing { heavy, ..Weighing::default() }
}

/// The even tone on which a drawing, a logo or a scan stands.
struct Ground {
    /// The median on the border.
    level: f64,
    /// Its heaviest pixel there.
    ceiling: f64,
    /// Its share of the picture.
    area: f64,
    mean: f64,
}

impl Ground {
    fn of(tones: &Tones) -> Option<Self> {
        let mut border = tones.border.clone();
        border.sort_by(f64::total_cmp);
        let level = *border.get(border.len() / 2)?;
        border.retain(|tone| (tone - level).abs() <= ALIKE);
        if (border.len() as f64) < GROUND_BORDER * tones.border.len() as f64 {
            return None;
        }
        let ceiling = *border.last()?;
        // Averaging leaves round-off on an even tone.
        let is_ground = |tone: f64| f64::from(tone >= level - ALIKE && tone <= ceiling + 1e-9);
        let area = mean_of(tones, is_ground);
        let mean = mean_of(tones, |tone| tone * is_ground(tone)) / area;
        (area >= GROUND_AREA).then_some(Self { level, ceiling, area, mean })
    }

    fn is_faint(&self, greatest: f64) -> bool {
        self.level < FAINT * greatest
    }
}

fn mean_of(tones: &Tones, term: impl Fn(f64) -> f64 + Copy) -> f64 {
    sum_by(&tones.values, term) / tones.values.len() as f64
}

/// Of all that is not transparent. A tone and its reverse add up to the alpha.
fn faint_share(tones: &Tones, reversed: &Tones) -> f64 {
    let faint = FAINT * tones.range()[1];
    let (mut ink, mut faint_ink) = (0.0, 0.0);
    for (tone, reverse) in tones.values.iter().zip(&reversed.values) {
        let alpha = tone + reverse;
        ink += alpha;
        faint_ink += alpha * f64::from(*tone <= faint * alpha);
    }
    faint_ink / ink
}

struct Weighed<'a> {
    picture: &'a Source,
    weighing: &'a Weighing,
    name: &'a str,
    remedies: Remedies,
    tones: &'a Tones,
    /// The least and the greatest tone.
    range: [f64; 2],
}

impl Weighed<'_> {
    /// For tones that would differ far more with the others heavy, as in a dark logo on nothing.
    fn on_uniform_density(&self) -> Option<String> {
        const GAIN: f64 = 3.0;
        let Self { picture, weighing, name, range: [least, greatest], .. } = *self;
        let spread = greatest - least;
        if spread >= 1.0 / GAIN {
            return None;
        }
        let is_even = is_uniform(picture, weighing);
        // Without a floor under it, a faint shape is as heavy as a bright one.
        if !is_even && weighing.contrast.is_infinite() {
            return None;
        }
        let [least, greatest] = picture.tones(&Weighing { heavy: weighing.heavy.other(), ..*weighing }).range();
        let how = if is_even { "uniform" } else { "nearly uniform" };
        (greatest - least > GAIN * spread + 1e-9)
            .then(|| format!("The density of {name} is {how}. Make {} to give its shapes mass.", weighing.reversal()))
    }

    /// For ink that weighs as little as the transparent ground around it, while other parts have mass.
    fn on_faint_ink(&self) -> Option<String> {
        let Self { picture, weighing, name, .. } = *self;
        let own = picture.tones(&unemptied(weighing.heavy));
        let is_mostly = |count: usize| 2 * count >= own.border.len();
        // This spares most photos their other tones.
        if !is_mostly(own.border.iter().filter(|&&tone| tone == 0.0).count()) {
            return None;
        }
        let other = picture.tones(&unemptied(weighing.heavy.other()));
        if !is_mostly(own.border.iter().zip(&other.border).filter(|(a, b)| *a + *b == 0.0).count()) {
            return None;
        }
        let share = faint_share(&own, &other);
        (share > NOTABLE_INK).then(|| {
            let fact = format!(
                "Of what is not transparent in {name}, {} is {} and has little or no mass.",
                percent(share),
                weighing.heavy.other().word()
            );
            let would_gain = faint_share(&other, &own) < share;
            if would_gain { format!("{fact} Make {} to give it mass.", weighing.reversal()) } else { fact }
        })
    }

    /// For ink that is lighter than its paper.
    fn on_heavy_ground(&self, ground: &Ground) -> Option<String> {
        let [least, greatest] = self.range;
        let has_ink = ground.level - least > (2.0 * ALIKE).max(2.0 * (greatest - ground.level));
        has_ink.then(|| {
            let [floor, slope] = self.weighing.line();
            format!(
                "The {} background of {} holds {} of the mass. Make {} to give the mass to what is drawn on it.",
                self.weighing.heavy.word(),
                self.name,
                percent(ground.area * (floor + slope * ground.mean) / self.mean_density()),
                self.weighing.reversal()
            )
        })
    }

    /// For the 1 in 1 + (contrast − 1)·v. The page finds this note by its first words, and adds a button.
    fn on_added_ground(&self, ground: Option<&Ground>) -> Option<String> {
        let [floor, _] = Some(self.weighing.line()).filter(|[floor, _]| self.remedies.contrast && *floor > 0.0)?;
        let is_sparse = ground.is_some_and(|ground| ground.is_faint(self.range[1]))
            || mean_of(self.tones, |tone| f64::from(tone < ALIKE)) > SPARSE;
        let share = floor / self.mean_density();
        let remedy = " Leave it out with `--contrast inf`, or use `brenier distance` if you want only the distance.";
        (share > if is_sparse { NOTABLE_GROUND } else { NOTABLE_UNDER_PHOTO }).then(|| {
            format!(
                "The background that the contrast adds to {} holds {} of the mass, and is carried too.{}",
                self.name,
                percent(share),
                if IS_PAGE { "" } else { remedy }
            )
        })
    }

    /// For paper that is not quite white, or a dark that is not quite black.
    fn on_faint_ground(&self, ground: &Ground) -> Option<String> {
        // The tails of a smooth bump keep rising from the border, and are no ground.
        if !ground.is_faint(self.range[1]) || ground.mean > 2.0 * ground.level {
            return None;
        }
        let share = ground.area * ground.mean * self.weighing.line()[1] / self.mean_density();
        // Inside, the grain reaches a little further than on the border. The page's slider has steps of 0.01.
        let least_kept = (100.0 * (ground.ceiling + (ground.ceiling - ground.level) / 2.0) + 1.01).floor() / 100.0;
        let remedy = match self.remedies.empty_below {
            true if IS_PAGE => format!(" To empty it, set “Leave empty all tones under” to {least_kept}."),
            true => format!(" Empty it with `--empty-below {least_kept}`."),
            false => String::new(),
        };
        (share > NOTABLE_GROUND).then(|| {
            let pure = if self.weighing.heavy == Heavy::Light { "black" } else { "white" };
            format!(
                "The background of {} is not quite {pure}, and holds {} of the mass.{remedy}",
                self.name,
                percent(share)
            )
        })
    }

    fn mean_density(&self) -> f64 {
        let [floor, slope] = self.weighing.line();
        let painted = self.picture.paint_layer().and_then(|_| self.picture.weigh::<3>(self.weighing).ok());
        painted.map_or_else(|| floor + slope * mean_of(self.tones, |tone| tone), |density| density.mean())
    }
}
