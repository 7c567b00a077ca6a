//! The whole job, as the page and the command line do it: a picture and settings in, a report
//! and a picture out.
//!
//! ```
//! use brenier::Unobserved;
//! use brenier::picture::{Picture, Source, View};
//! use brenier::warp::{Job, Mode, Onto, Settings};
//!
//! let black_and_white = Picture::new(2, 1, vec![0, 0, 0, 255, 255, 255, 255, 255])?;
//! let mut settings = Settings::default();
//! settings.mode = Mode::Mass;
//!
//! let warp = Job::new(Source::new(vec![black_and_white])?, Onto::Disc, settings).solve(&mut Unobserved)?;
//! assert!(warp.report().solve.converged);
//!
//! // White is heavy, so it has taken most of the disc.
//! let disc = warp.draw(&View::default())?;
//! assert!(disc.pixels()[256 * 512 + 200][0] > 128);
//! # Ok::<(), brenier::Error>(())
//! ```

mod report;
mod rival;
mod settings;
#[cfg(target_arch = "wasm32")]
mod skeleton;
mod solved;
mod table;

use std::sync::OnceLock;

pub use self::report::{Report, Summary};
pub use self::rival::{Rival, RivalWarp};
pub use self::settings::{Mode, Onto, Settings};
use self::solved::{Origin, Solved};
pub use self::table::{Direction, MapTable};
use crate::either::{Either, either};
use crate::picture::{Animation, Heavy, Picture, SampledMap, Source, View};
use crate::{Error, Observer, Probe, Result};

/// A source, a target and settings.
#[derive(Clone)]
pub struct Job {
    source: Source,
    onto: Onto,
    settings: Settings,
    earlier: Option<Map>,
}

/// A source with the map that carries it.
pub struct Warp {
    source: Source,
    map: Map,
    notes: Vec<String>,
    sampled: OnceLock<SampledMap>,
}

type Map = Either<Solved<2>, Solved<3>>;

impl Job {
    /// The job of carrying `source` onto a target.
    pub fn new(source: Source, onto: Onto, settings: Settings) -> Self {
        Self { source, onto, settings, earlier: None }
    }

    /// Starts from an earlier result where that can save work.
    pub fn start_from<'a>(self, earlier: impl Into<Option<&'a Warp>>) -> Self {
        Self { earlier: earlier.into().map(|warp| warp.map.clone()), ..self }
    }

    /// Finds the map.
    ///
    /// # Errors
    /// If a setting is out of range or does not suit the source, or the observer cancels.
    pub fn solve(&self, observer: &mut dyn Observer) -> Result<Warp> {
        self.solve_with_previews(observer, &mut drop)
    }

    /// Like [`Self::solve`], and in the mass mode hands over each coarse map as soon as it is found.
    ///
    /// # Errors
    /// As [`Self::solve`].
    pub fn solve_with_previews(&self, observer: &mut dyn Observer, preview: &mut dyn FnMut(Warp)) -> Result<Warp> {
        let (warp, seconds) = crate::clock::timed(|| self.find_map(observer, preview));
        let mut warp = warp?;
        either!(&mut warp.map, solved => solved.summary.seconds = seconds);
        Ok(Warp { notes: self.note_on_density().into_iter().collect(), ..warp })
    }

    fn find_map(&self, observer: &mut dyn Observer, preview: &mut dyn FnMut(Warp)) -> Result<Warp> {
        let Self { source, onto, settings, earlier } = self;
        let warp = |map| Warp { source: source.clone(), map, notes: Vec::new(), sampled: OnceLock::new() };
        let is_solid = match onto {
            Onto::Disc | Onto::Square => false,
            Onto::Ball | Onto::Cube => true,
            Onto::Picture(target) => source.shape()[2].max(target.shape()[2]) > 1,
        };
        let map = if is_solid {
            let earlier = if let Some(Map::Space(solved)) = earlier { Some(solved) } else { None };
            Map::Space(Solved::new(source, onto, settings, earlier, observer, &mut |coarse| {
                preview(warp(Map::Space(coarse)))
            })?)
        } else {
            let earlier = if let Some(Map::Plane(solved)) = earlier { Some(solved) } else { None };
            Map::Plane(Solved::new(source, onto, settings, earlier, observer, &mut |coarse| {
                preview(warp(Map::Plane(coarse)))
            })?)
        };
        Ok(warp(map))
    }

    fn note_on_density(&self) -> Option<String> {
        let (other, name) =
            if self.settings.heavy == Heavy::Light { (Heavy::Dark, "dark") } else { (Heavy::Light, "light") };
        (self.settings.mode == Mode::Mass && self.source.is_even(self.settings.heavy)).then(|| {
            let hint = if self.source.is_even(other) {
                String::new()
            } else {
                format!(" Make {name} heavy to give its shapes mass.")
            };
            format!("The picture's density is uniform, so no part swells.{hint}")
        })
    }
}

impl Warp {
    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.summary().cells.len()
    }

    /// What the solver says of its work. Unlike [`Self::report`], this costs nothing.
    pub fn summary(&self) -> &Summary {
        either!(&self.map, solved => &solved.summary)
    }

    /// Measures the map.
    pub fn report(&self) -> Report {
        Report::new(self.summary().clone(), either!(&self.map, solved => solved.quality()), self.notes.clone())
    }

    /// Draws the carried source. Outside it the picture is transparent.
    ///
    /// # Errors
    /// If the view is out of range.
    pub fn draw(&self, view: &View) -> Result<Picture> {
        crate::cache::cached(&self.sampled, || either!(&self.map, solved => solved.sampled())).draw(&self.source, view)
    }

    /// Draws the motion, at all times in place of the view's.
    ///
    /// # Errors
    /// If the view is out of range, or over 1024 pixels wide.
    pub fn animate(&self, view: &View) -> Result<Animation> {
        Animation::new(view, |view| self.draw(view))
    }

    /// The same source carried by another map.
    ///
    /// # Errors
    /// Unless this is free movement onto the disc.
    pub fn rival(&self, rival: Rival) -> Result<RivalWarp> {
        match &self.map {
            Map::Plane(Solved { origin: Origin::Free(optimal), target, .. }) if target.is_round() => {
                Ok(RivalWarp { rival, source: self.source.clone(), optimal: optimal.clone() })
            }
            _ => Err(Error::setting("rival", "only free movement onto the disc has rivals")),
        }
    }

    /// Evaluates the potential and the map at points of the source's box.
    ///
    /// # Errors
    /// If a point lies outside, or has the wrong number of coordinates.
    pub fn probe(&self, points: &[Vec<f64>]) -> Result<Probe> {
        either!(&self.map, solved => solved.probe(points))
    }

    /// Where points of the target came from.
    ///
    /// # Errors
    /// If a point lies outside, or has the wrong number of coordinates.
    pub fn preimages(&self, points: &[Vec<f64>]) -> Result<Vec<Vec<f64>>> {
        either!(&self.map, solved => solved.preimages(points))
    }

    /// The map at the source's own resolution, but with 16 to 2048 points along the longer side,
    /// and in 3D at most 96.
    pub fn table(&self, direction: Direction) -> MapTable {
        let [width, height, _] = self.source.shape();
        let count = width.max(height).clamp(16, [2048, 96][self.dimension() - 2]);
        either!(&self.map, solved => MapTable::new(solved, direction, count))
    }
}
