//! A solved map of one dimension.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Mode, Onto, Settings, Summary};
use crate::picture::{SampledMap, Source};
use crate::probe::checked;
use crate::spline::{GridSpline, Potential, Spline};
use crate::transport::{Density, FreeMovement, InverseMap, MassSolution, MassTransport, Quality, Target};
use crate::{Error, Lattice, Observer, Point, Probe, Result};

/// Coordinates that were rounded for a file may lie this far outside.
const MARGIN: f64 = 1e-3;

/// The solver's own form of a potential.
#[derive(Clone)]
pub enum Origin<const D: usize> {
    Free(Arc<Spline<D>>),
    Mass(Arc<MassSolution<D>>),
    Preview,
}

#[derive(Clone)]
pub struct Solved<const D: usize> {
    pub potential: Arc<dyn Potential<D>>,
    pub origin: Origin<D>,
    pub density: Density<D>,
    pub target: Target<D>,
    pub summary: Summary,
}

impl<const D: usize> Solved<D> {
    pub fn new(
        source: &Source,
        onto: &Onto,
        settings: &Settings,
        earlier: Option<&Self>,
        observer: &mut dyn Observer,
        preview: &mut dyn FnMut(Self),
    ) -> Result<Self> {
        source.check_dimension(D)?;
        settings.check()?;
        let target = match (onto, settings.mode) {
            (Onto::Disc | Onto::Ball, _) => Target::ball(),
            (Onto::Square | Onto::Cube, _) => Target::cube(),
            (Onto::Picture(picture), Mode::Mass) => {
                Target::weighted(picture.density(settings.contrast, settings.heavy)?)
            }
            (Onto::Picture(_), Mode::Free) => {
                return Err(Error::setting("onto", "a picture as the target needs the mass mode"));
            }
        };
        if settings.mode == Mode::Free {
            return Self::free(source, target, settings, observer);
        }
        let density = source.density(settings.contrast, settings.heavy)?;
        let start = earlier
            .and_then(|earlier| if let Origin::Mass(solution) = &earlier.origin { Some(&**solution) } else { None });
        let problem = MassTransport::new(density.clone(), target.clone())
            .cells(settings.cells)
            .memory(settings.memory)
            .start_from(start);
        let on_grid = |potential: &GridSpline<D>, summary: Summary| Self {
            summary: Summary { cells: potential.cells().to_vec(), ..summary },
            potential: Arc::new(potential.clone()),
            origin: Origin::Preview,
            density: density.clone(),
            target: target.clone(),
        };
        let solution =
            problem.solve_with_previews(observer, &mut |coarse| preview(on_grid(coarse, Summary::default())))?;
        let (converged, iterations, extra_blur) = (solution.converged, solution.iterations, solution.extra_blur);
        let solved = on_grid(
            &solution.potential,
            Summary { converged, complete: converged, iterations, extra_blur, ..Summary::default() },
        );
        Ok(Self { origin: Origin::Mass(Arc::new(solution)), ..solved })
    }

    fn free(source: &Source, target: Target<D>, settings: &Settings, observer: &mut dyn Observer) -> Result<Self> {
        if settings.centre.iter().skip(D).any(|&along| along != 0.0) {
            return Err(Error::setting("centre", "a flat target's centre has no z"));
        }
        let centre = Point::from_fn(|axis, _| settings.centre.get(axis).copied().unwrap_or(0.0));
        let problem = FreeMovement::new(source.half_sides(), target.clone())
            .centre(centre)
            .rounds(settings.rounds)
            .cells(settings.cells)
            .memory(settings.memory);
        let solution = problem.solve(observer)?;
        let summary = Summary {
            converged: solution.converged,
            iterations: solution.iterations,
            cells: solution.cells.to_vec(),
            rounds: Some(solution.rounds),
            complete: solution.complete,
            ..Summary::default()
        };
        let potential = Arc::new(solution.potential);
        Ok(Self {
            origin: Origin::Free(potential.clone()),
            potential,
            density: Density::uniform(source.half_sides())?,
            target,
            summary,
        })
    }

    pub fn quality(&self) -> Quality {
        Quality::measure(&*self.potential, &self.density, &self.target)
    }

    /// Fine enough that the facets do not show, even in a large picture.
    pub fn sampled(&self) -> SampledMap {
        let (half_sides, least) = (self.density.half_sides(), [96, 44][D - 2]);
        let cells = std::array::from_fn(|axis| self.summary.cells[axis].clamp(least, [512, 96][D - 2]));
        let lattice = Lattice::graded(
            half_sides,
            cells,
            if D == 2 && matches!(self.origin, Origin::Mass(_)) { 0.0 } else { 0.75 },
        );
        SampledMap::of_gradient(
            &*self.potential,
            &lattice,
            if self.target.is_round() { 1.0 } else { self.target.reach().norm() },
        )
    }

    /// u and ∇u at each point.
    pub fn probe(&self, points: &[Vec<f64>]) -> Result<Probe> {
        let half_sides = self.density.half_sides();
        let region = format!("the source, whose half-sides are {:?}", half_sides.as_slice());
        let points = checked(points, &region, |point: &Point<D>| (point.abs() - half_sides).max() <= MARGIN)?;
        Ok(Probe::of(&*self.potential, &points))
    }

    pub fn preimages(&self, points: &[Vec<f64>]) -> Result<Vec<Vec<f64>>> {
        let points = checked(points, "the target", |point| self.target.gauge(point).0 <= 1.0 + 20.0 * MARGIN)?;
        let inverse = InverseMap::new(&*self.potential, *self.density.half_sides());
        Ok(points.par_iter().with_min_len(64).map(|point| inverse.preimage(point).as_slice().to_vec()).collect())
    }
}
