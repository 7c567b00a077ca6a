use super::solvers::{Solution, solve};
use super::{Mode, Onto, Settings, Warp};
use crate::numerics::dimension::AnyDimension::{self, Plane, Space};
use crate::picture::{Heavy, Source, Weighing};
use crate::runtime::clock::timed;
use crate::{Observer, Result};

/// A source, a target and settings.
#[derive(Clone)]
pub struct Job {
    source: Source,
    onto: Onto,
    settings: Settings,
    earlier: Option<AnyDimension<Solution<2>, Solution<3>>>,
}

impl Job {
    /// The job of carrying `source` onto a target.
    pub fn new(source: Source, onto: Onto, settings: Settings) -> Self {
        Self { source, onto, settings, earlier: None }
    }

    /// Starts from an earlier result where that can save work.
    pub fn start_from<'a>(self, earlier: impl Into<Option<&'a Warp>>) -> Self {
        Self { earlier: earlier.into().map(|warp| warp.solution.clone()), ..self }
    }

    /// Finds the map.
    ///
    /// # Errors
    /// If a setting is out of range or does not suit the source, or the observer cancels.
    pub fn solve(&self, observer: &mut dyn Observer) -> Result<Warp> {
        self.solve_with_previews(observer, &mut drop)
    }

    /// Like [`Self::solve`], and except in free movement hands over each coarse map as soon as it is found.
    ///
    /// # Errors
    /// As [`Self::solve`].
    pub fn solve_with_previews(&self, observer: &mut dyn Observer, preview: &mut dyn FnMut(Warp)) -> Result<Warp> {
        let (warp, seconds) = timed(|| self.find_map(observer, preview));
        let mut warp = warp?;
        warp.summary.seconds = seconds;
        warp.notes = self.notes();
        Ok(warp)
    }

    fn find_map(&self, observer: &mut dyn Observer, preview: &mut dyn FnMut(Warp)) -> Result<Warp> {
        let Self { source, onto, settings, earlier } = self;
        let is_solid = match onto {
            Onto::Disc | Onto::Square => false,
            Onto::Ball | Onto::Cube => true,
            Onto::Picture(target) => source.shape()[2].max(target.shape()[2]) > 1,
        };
        let warp = |solved| Warp::new(source, solved);
        let solved = if is_solid {
            let earlier = if let Some(Space(earlier)) = earlier { Some(earlier) } else { None };
            Space(solve(source, onto, settings, earlier, observer, &mut |coarse| preview(warp(Space(coarse))))?)
        } else {
            let earlier = if let Some(Plane(earlier)) = earlier { Some(earlier) } else { None };
            Plane(solve(source, onto, settings, earlier, observer, &mut |coarse| preview(warp(Plane(coarse))))?)
        };
        Ok(warp(solved))
    }

    /// On how the pictures were read and weighed.
    fn notes(&self) -> Vec<String> {
        let mut notes = self.source.notes().to_vec();
        notes.extend(self.note_on_density(&self.source, "picture", true));
        if let Onto::Picture(target) = &self.onto {
            notes.extend(target.notes().iter().map(|note| format!("Target: {note}")));
            notes.extend(self.note_on_density(target, "target", false));
        }
        notes
    }

    fn note_on_density(&self, picture: &Source, name: &str, should_vary: bool) -> Option<String> {
        let weighing = Some(self.settings.weighing()).filter(|_| self.settings.mode == Mode::Mass)?;
        let [least, greatest] = picture.tone_range(&weighing);
        let spread = greatest - least;
        let has_floor = weighing.contrast.is_finite();
        let is_even = picture.paint_layer().is_none() && spread <= 1e-9 * if has_floor { 1.0 } else { greatest };
        // Without a floor under it, a faint shape is as heavy as a bright one.
        if (is_even || has_floor) && is_better_reversed(picture, &weighing, spread) {
            let other = if weighing.heavy == Heavy::Light { "dark" } else { "light" };
            let how = if is_even { "uniform" } else { "nearly uniform" };
            return Some(format!("The {name}'s density is {how}. Make {other} heavy to give its shapes mass."));
        }
        (is_even && should_vary).then(|| format!("The {name}'s density is uniform, so no part swells."))
    }
}

/// Whether tones with this spread would differ far more with the others heavy, as in a dark logo on nothing.
fn is_better_reversed(picture: &Source, weighing: &Weighing, spread: f64) -> bool {
    const GAIN: f64 = 3.0;
    let reversed_spread = || {
        let [least, greatest] = picture.tone_range(&Weighing { heavy: weighing.heavy.other(), ..*weighing });
        greatest - least
    };
    spread < 1.0 / GAIN && reversed_spread() > GAIN * spread + 1e-9
}
