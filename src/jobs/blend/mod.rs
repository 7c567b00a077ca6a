//! The barycentre of pictures or volumes.

mod colours;
mod detail;

use std::io::{self, Write};

use serde::Serialize;

use super::hints::{self, Remedies};
use crate::numerics::dimension::AnyDimension::{self, Plane, Space};
use crate::numerics::dimension::with_dimension;
use crate::numerics::tensor::{Banded, apply_along_axes};
use crate::numerics::vector::{add_scaled, proportions};
use crate::picture::{Heavy, Picture, Source, Weighing};
use crate::render::View;
use crate::render::software::mass;
use crate::runtime::clock::timed;
use crate::runtime::error::check_range;
use crate::transport::{Barycentre, BarycentreSolution, Density, shares};
use crate::{Error, Observer, Point, Result};

/// The cells along a side with which a blend is drawn, in 2D and 3D, at most.
const DRAWN_CELLS: [usize; 2] = [512, 96];
/// The deviation of the blur that takes the solver's grain out of a drawing. It is about one of its cells.
const GRAIN: f64 = 0.007;
/// A drawing has no detail under this share of its pictures' pixels, unless they are so few that they are its subject.
const PIXEL_BLUR: f64 = 0.45;
const LARGEST_PIXEL: f64 = 0.1;

/// Pictures or volumes to blend.
///
/// ```
/// use brenier::Unobserved;
/// use brenier::jobs::blend::BlendJob;
/// use brenier::picture::{Picture, Source};
/// use brenier::render::View;
///
/// let bar = |greys: [u8; 3]| Source::new(vec![Picture::new(3, 1, greys.map(|grey| [grey, grey, grey, 255]).concat())?]);
/// let blend = BlendJob::new(vec![bar([255, 0, 0])?, bar([0, 0, 255])?]).solve(&mut Unobserved)?;
///
/// // The mass has moved to the middle, where the plain average has none.
/// let middle = |picture: Picture| picture.pixels()[256 * 512 + 256][0];
/// assert!(middle(blend.draw(&View::default())?) > 200);
/// assert_eq!(middle(blend.draw_average(&[1.0, 1.0], &View::default())?), 0);
/// # Ok::<(), brenier::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BlendJob {
    sources: Vec<Source>,
    weights: Option<Vec<f64>>,
    weighing: Weighing,
    memory: Option<f64>,
}

/// How a blend went.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BlendReport {
    /// Whether it settled.
    pub converged: bool,
    /// How often the guess was pushed through the mean of its maps.
    pub rounds: usize,
    /// Sinkhorn's, over all solves.
    pub iterations: usize,
    /// The time from pixels to maps.
    pub seconds: f64,
    /// They sum to 1.
    pub weights: Vec<f64>,
    /// The Wasserstein distance to each picture.
    pub distances: Vec<f64>,
    /// What a user should know about this result, in whole sentences.
    pub notes: Vec<String>,
}

/// The Wasserstein barycentre of pictures or volumes.
pub struct Blend {
    solved: AnyDimension<Solved<2>, Solved<3>>,
    pub(crate) report: BlendReport,
    heavy: Heavy,
    sources: Vec<Source>,
    blur: Option<f64>,
    /// The first picture's longer side.
    side: usize,
}

struct Solved<const D: usize> {
    inputs: Vec<Density<D>>,
    solution: BarycentreSolution<D>,
}

impl BlendJob {
    /// With equal weights, and each tone as its mass. It is in 3D if any source has several slices.
    pub fn new(sources: Vec<Source>) -> Self {
        Self { sources, weights: None, weighing: Weighing::default(), memory: None }
    }

    /// One for each source. Only their proportions matter.
    pub fn weights(self, weights: impl Into<Option<Vec<f64>>>) -> Self {
        Self { weights: weights.into(), ..self }
    }

    /// How the sources become densities.
    pub fn weighing(self, weighing: Weighing) -> Self {
        Self { weighing, ..self }
    }

    /// As [`Settings::memory`](super::warp::Settings::memory).
    pub fn memory(self, gigabytes: impl Into<Option<f64>>) -> Self {
        Self { memory: gigabytes.into(), ..self }
    }

    /// Finds the barycentre.
    ///
    /// # Errors
    /// If a source has no mass, and as [`Barycentre::solve`].
    pub fn solve(&self, observer: &mut dyn Observer) -> Result<Blend> {
        let is_solid = self.sources.iter().any(|source| source.shape()[2] > 1);
        let (solved, seconds) =
            timed(|| if is_solid { self.solve_in(observer).map(Space) } else { self.solve_in(observer).map(Plane) });
        let solved = solved?;
        let [width, height, _] = self.sources[0].shape();
        let side = width.max(height);
        let mut report = with_dimension!(&solved, own => own.report(seconds));
        report
            .notes
            .extend(with_dimension!(&solved, own => detail::note(&own.solution, &self.sources, &self.weighing, side))?);
        for (number, source) in (1..).zip(&self.sources) {
            report.notes.extend(source.notes().iter().map(|note| format!("Picture {number}: {note}")));
            let name = format!("picture {number}");
            report.notes.extend(hints::on_weighing(source, &self.weighing, &name, Remedies::EMPTYING));
        }
        Ok(Blend { solved, report, heavy: self.weighing.heavy, sources: self.sources.clone(), blur: None, side })
    }

    fn solve_in<const D: usize>(&self, observer: &mut dyn Observer) -> Result<Solved<D>> {
        let weigh = |(index, source): (usize, &Source)| {
            source.weigh(&self.weighing).map_err(|error| match error {
                Error::Picture(lack) => {
                    Error::Picture(format!("number {} cannot be blended, because {lack}", index + 1))
                }
                other => other,
            })
        };
        let inputs: Vec<_> = self.sources.iter().enumerate().map(weigh).collect::<Result<_>>()?;
        let solution =
            Barycentre::new(inputs.clone()).weights(self.weights.clone()).memory(self.memory).solve(observer)?;
        Ok(Solved { inputs, solution })
    }
}

impl Blend {
    /// How it went.
    pub fn report(&self) -> &BlendReport {
        &self.report
    }

    /// Smooths it by a Gaussian with this deviation, in lengths of which the frame has 2. That closes the tears between
    /// many thin shapes. By default only drawings are smoothed, and only by about a cell of the solver or half a pixel.
    ///
    /// # Errors
    /// If it is not from 0 to 0.5.
    pub fn set_blur(&mut self, deviation: impl Into<Option<f64>>) -> Result<()> {
        let deviation = deviation.into();
        deviation.map_or(Ok(()), |own| check_range("blur", own, [0.0, 0.5]))?;
        self.blur = deviation;
        Ok(())
    }

    /// Draws its mass as [`Show::Mass`](crate::render::Show::Mass) does, whatever the view shows.
    ///
    /// # Errors
    /// If the view is out of range.
    pub fn draw(&self, view: &View) -> Result<Picture> {
        self.draw_estimate(&self.report.weights, view)
    }

    /// Draws [`BarycentreSolution::estimate`] for other weights, which is quick enough to follow a pointer.
    ///
    /// # Errors
    /// If the view is out of range, or the weights do not match the sources or are negative or all 0.
    pub fn draw_estimate(&self, weights: &[f64], view: &View) -> Result<Picture> {
        view.check()?;
        Ok(with_dimension!(&self.solved, own => {
            let density = own.solution.estimate(weights, own.drawn_cells(view))?;
            mass::draw_density(&blurred(&density, self.drawn_blur(weights))?, self.heavy, view)
        }))
    }

    /// Draws it on no ground. Each bit of mass has the weighted mean of its colours in the pictures. For other weights
    /// than the report's it is an estimate.
    ///
    /// # Errors
    /// As [`Self::draw_estimate`], and for volumes.
    pub fn draw_colours(&self, weights: &[f64], view: &View) -> Result<Picture> {
        let (own, weights) = self.flat(weights, view)?;
        let (cells, deviation) = (own.drawn_cells(view), self.drawn_blur(&weights).max(GRAIN));
        let density = blurred(&own.solution.estimate(&weights, cells)?, deviation)?;
        Ok(colours::draw((&own.solution, &self.sources), &weights, &density, deviation * cells as f64 / 2.0, view.size))
    }

    /// The same for the plain average.
    ///
    /// # Errors
    /// As [`Self::draw_colours`].
    pub fn draw_average_colours(&self, weights: &[f64], view: &View) -> Result<Picture> {
        let (own, weights) = self.flat(weights, view)?;
        colours::draw_average(&own.inputs, &self.sources, &weights, view.size)
    }

    /// With the weights scaled to sum to 1.
    fn flat(&self, weights: &[f64], view: &View) -> Result<(&Solved<2>, Vec<f64>)> {
        view.check()?;
        let Plane(own) = &self.solved else { return Err(Error::setting("show", "volumes are only drawn as mass")) };
        Ok((own, shares(weights, self.sources.len())?))
    }

    fn drawn_blur(&self, weights: &[f64]) -> f64 {
        let pixel = |source: &Source| 2.0 * source.half_sides::<2>().x / source.shape()[0] as f64;
        let pixels = self.sources.iter().map(pixel).zip(proportions(weights));
        let mean: f64 = pixels.filter(|(pixel, _)| *pixel <= LARGEST_PIXEL).map(|(pixel, share)| pixel * share).sum();
        self.blur.unwrap_or((PIXEL_BLUR * mean).max(GRAIN))
    }

    /// Draws the plain average of the densities, which fades them and moves nothing.
    ///
    /// # Errors
    /// As [`Self::draw_estimate`].
    pub fn draw_average(&self, weights: &[f64], view: &View) -> Result<Picture> {
        view.check()?;
        Ok(with_dimension!(&self.solved, own => {
            mass::draw_density(&own.average(weights, own.drawn_cells(view))?, self.heavy, view)
        }))
    }

    /// Writes a NumPy array of masses that sum to 1. It covers [−1, 1]ᵈ with as many cells a side as
    /// the first source's longer side. Rows run from the top down, and slices from z = −1 up.
    ///
    /// # Errors
    /// If the array is too large for memory, or writing fails.
    pub fn write_npy(&self, output: impl Write) -> io::Result<()> {
        with_dimension!(&self.solved, own => {
            let density = own.solution.density(self.side).and_then(|own| blurred(&own, self.blur.unwrap_or(0.0)));
            density.map_err(io::Error::other)?.write_npy(output)
        })
    }
}

/// Of a density on [−1, 1]ᵈ. It keeps its mass.
fn blurred<const D: usize>(density: &Density<D>, deviation: f64) -> Result<Density<D>> {
    if deviation == 0.0 {
        return Ok(density.clone());
    }
    let cells = density.shape()[0];
    let masses = apply_along_axes([&Banded::blur(cells, deviation * cells as f64 / 2.0); D], density.values());
    Density::with_empty_parts(Point::repeat(1.0), [cells; D], proportions(&masses))
}

impl<const D: usize> Solved<D> {
    fn report(&self, seconds: f64) -> BlendReport {
        let BarycentreSolution { converged, rounds, iterations, .. } = self.solution;
        let notes = Vec::from_iter((!converged).then(|| "The blend did not settle. This is its last guess.".into()));
        let (weights, distances) = (self.solution.weights.clone(), self.solution.distances.clone());
        BlendReport { converged, rounds, iterations, seconds, weights, distances, notes }
    }

    fn drawn_cells(&self, view: &View) -> usize {
        view.size.min(DRAWN_CELLS[D - 2])
    }

    fn average(&self, weights: &[f64], cells: usize) -> Result<Density<D>> {
        let mut masses = vec![0.0; cells.pow(D as u32)];
        for (input, share) in self.inputs.iter().zip(shares(weights, self.inputs.len())?) {
            add_scaled(&mut masses, share, input.on_unit_box(cells)?.values());
        }
        Density::with_empty_parts(Point::repeat(1.0), [cells; D], masses)
    }
}
