//! Free movement: the cheapest map that changes all areas by the same factor.

use super::Target;
use super::density::check_box;
use crate::collocation::conditions::{BoundaryGradient, Condition, MongeAmpere, Site};
use crate::collocation::newton::{Newton, Pinned, Problem};
use crate::mesh::Mesh;
use crate::spline::{Degree, Smoothness, Spline, SplineSpace};
use crate::{Error, Lattice, Observer, Point, Progress, Result};

const DEGREE: Degree = Degree(5);
/// The map is singular at the box's corners, so cells shrink towards the sides.
const GRADING: f64 = 0.8;
/// Round 1 need not be precise when later rounds replace it.
const ROUGH_TOLERANCE: f64 = 1e-2;
const MAX_STEPS: usize = 60;

/// Carries a box onto a convex target by spline collocation: det D²u = c with the constant c
/// unknown, and ∇u taking the box's boundary to the target's.
///
/// Round 1 is the centre matching of Lai and Lee (section 3.5). With b(x) the point where the ray
/// from the centre in the direction of x leaves the target, it asks that n·∇u = n·b on the box's
/// boundary. That does not fill the target. Each later round matches the boundaries again from
/// the current map, and every centre ends in the same map.
#[derive(Clone, Debug)]
pub struct FreeMovement<const D: usize> {
    half_sides: Point<D>,
    target: Target<D>,
    centre: Point<D>,
    rounds: Option<usize>,
    cells: Option<usize>,
}

/// The outcome of a [`FreeMovement`] solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FreeSolution<const D: usize> {
    /// The best iterate.
    pub potential: Spline<D>,
    /// Whether the rounds that were asked for were solved.
    pub converged: bool,
    /// Whether the rounds went on until the map stopped changing.
    pub complete: bool,
    /// Newton steps over all rounds.
    pub iterations: usize,
    /// The number of matching rounds.
    pub rounds: usize,
    /// The mesh's cells along each axis.
    pub cells: [usize; D],
}

impl<const D: usize> FreeMovement<D> {
    /// From the box between `-half_sides` and `half_sides` onto the target.
    pub fn new(half_sides: Point<D>, target: Target<D>) -> Self {
        Self { half_sides, centre: *target.centre(), target, rounds: None, cells: None }
    }

    /// The point of the target from which round 1 sends its rays. The default is its middle.
    pub fn centre(self, centre: Point<D>) -> Self {
        Self { centre, ..self }
    }

    /// Stops after this many rounds. By default they go on until the map stops changing.
    pub fn rounds(self, rounds: impl Into<Option<usize>>) -> Self {
        Self { rounds: rounds.into(), ..self }
    }

    /// The mesh's cells along the box's longest side. The default is 8 in 2D and 4 in 3D, and more
    /// for a long box.
    pub fn cells(self, cells: impl Into<Option<usize>>) -> Self {
        Self { cells: cells.into(), ..self }
    }

    /// Finds the potential.
    ///
    /// # Errors
    /// If a setting is out of range, or the observer cancels.
    pub fn solve(&self, observer: &mut dyn Observer) -> Result<FreeSolution<D>> {
        self.check()?;
        let cells = self.cells_per_axis();
        let mut newton = self.start(cells)?;
        let equation = &MongeAmpere {
            density: |_: &Point<D>| 1.0,
            stretch: self.target.squeeze_from(&self.half_sides).map(f64::sqrt),
        };
        let mut iterations = 0;
        let mut step = |newton: &mut Newton<D>, boundary: &dyn Condition<D>, round, tolerance| {
            let step = newton.step(Problem { equation, boundary })?;
            iterations += 1;
            Progress { iteration: iterations, round, residual: step.residual, step: step.size }.tell(observer)?;
            Ok::<_, Error>(step.verdict(tolerance))
        };
        let tolerance = if D == 2 { 1e-5 } else { 1e-4 };

        let rays = BoundaryGradient(|site: &Site<D>, image: &Point<D>| {
            (site.normal.dot(&(image - self.target.exit(&self.centre, &site.position))), site.normal)
        });
        let first_tolerance = if self.rounds == Some(1) { tolerance } else { ROUGH_TOLERANCE };
        let first =
            (0..MAX_STEPS).find_map(|_| step(&mut newton, &rays, 1, first_tolerance).transpose()).transpose()?;

        let on_boundary = BoundaryGradient(|_: &Site<D>, image: &Point<D>| {
            let (gauge, gradient) = self.target.gauge(image);
            (gauge - 1.0, gradient)
        });
        newton.change_problem();
        let (mut rounds, mut verdict) = (1, None);
        while verdict.is_none() && rounds < self.rounds.unwrap_or(MAX_STEPS).min(MAX_STEPS) {
            rounds += 1;
            verdict = step(&mut newton, &on_boundary, rounds, tolerance)?;
        }

        let converged = if rounds == 1 { first == Some(true) } else { verdict.unwrap_or(self.rounds == Some(rounds)) };
        let complete = verdict == Some(true);
        Ok(FreeSolution { potential: newton.spline(), converged, complete, iterations, rounds, cells })
    }

    fn check(&self) -> Result<()> {
        check_box(&self.half_sides)?;
        if self.target.density().is_some() {
            return Err(Error::setting("onto", "a target with a density of its own needs the mass mode"));
        }
        if !(self.centre.iter().all(|along| along.is_finite()) && self.target.gauge(&self.centre).0 < 1.0) {
            return Err(Error::setting("centre", format!("{:?} is not inside the target", self.centre.as_slice())));
        }
        if self.rounds == Some(0) {
            return Err(Error::setting("rounds", "there must be at least 1"));
        }
        // The factor for the largest mesh takes about 1 GB, and in a browser a third of that.
        let most = if cfg!(target_arch = "wasm32") { [64, 6] } else { [128, 8] }[D - 2];
        match self.cells {
            Some(cells) if !(1..=most).contains(&cells) => {
                Err(Error::setting("cells", format!("free movement in {D}D takes 1 to {most}, not {cells}")))
            }
            _ => Ok(()),
        }
    }

    /// The map stretches a long box's short side, so that side gets more than its share of cells.
    /// Even counts keep the mesh symmetric.
    fn cells_per_axis(&self) -> [usize; D] {
        let even = |count: f64| 2 * ((count / 2.0).round() as usize).max(1);
        let longest = self.half_sides.max();
        let aspect = longest / self.half_sides.min();
        let default = if D == 2 { even(8.0 * aspect.powf(0.3)) } else { even(4.0 * aspect.powf(0.2)).min(8) };
        let cells = self.cells.unwrap_or(default);
        std::array::from_fn(|axis| even(cells as f64 * (self.half_sides[axis] / longest).powf(0.6)).min(cells))
            .map(|along: usize| if along + 1 >= cells { cells } else { along })
    }

    /// Starts from a linear map into the target, halfway to the centre.
    fn start(&self, cells: [usize; D]) -> Result<Newton<D>> {
        let mesh = Mesh::mirrored_box(&Lattice::graded(&self.half_sides, cells, GRADING))?;
        let space = SplineSpace::new(mesh, DEGREE, Smoothness::C1)?;
        let room = 0.8 * (1.0 - self.target.gauge(&self.centre).0.powi(2)).sqrt();
        let slopes = self.target.reach().component_div(&self.half_sides) * room;
        let linear = space
            .interpolate(|point| (point.component_mul(&slopes) + self.centre + self.target.centre()).dot(point) / 2.0);
        let mut newton = Newton::new(&space, Pinned::OneCoefficient);
        newton.start_from(&linear, slopes.product().powf(1.0 / D as f64));
        Ok(newton)
    }
}
