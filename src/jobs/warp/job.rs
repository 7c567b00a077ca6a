use super::solvers::{Solution, solve};
use super::{Mode, Onto, Settings, Warp};
use crate::jobs::hints::{self, Remedies};
use crate::numerics::dimension::AnyDimension::{self, Plane, Space};
use crate::picture::Source;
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
        let keeps_own_cost = settings.cells.is_some() || settings.blur.is_some();
        let warp = |solved| Warp { keeps_own_cost, ..Warp::new(source, solved) };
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
        let weighing = Some(self.settings.weighing()).filter(|_| self.settings.mode == Mode::Mass);
        let remedies = Remedies { empty_below: true, contrast: true };
        let hints_on =
            |picture, name| weighing.map_or(Vec::new(), |own| hints::on_weighing(picture, &own, name, remedies));
        let mut hints = hints_on(&self.source, "the picture");
        if hints.is_empty() && weighing.is_some_and(|weighing| hints::is_uniform(&self.source, &weighing)) {
            hints.push("The density of the picture is uniform, so no part swells.".into());
        }
        let mut notes = [self.source.notes(), &hints].concat();
        if let Onto::Picture(target) = &self.onto {
            notes.extend(target.notes().iter().map(|note| format!("Target: {note}")));
            notes.extend(hints_on(target, "the target"));
        }
        notes
    }
}
