//! The matching rounds of free movement, as collocation problems.

use super::symmetry::Symmetry;
use crate::collocation::Size;
use crate::collocation::conditions::{BoundaryGradient, MongeAmpere, Site};
use crate::collocation::newton::{Newton, Pinned, Problem};
use crate::mesh::Mesh;
use crate::spline::{Degree, Smoothness, Spline, SplineSpace};
use crate::transport::Target;
use crate::{Lattice, Observer, Point, Progress, Result};

const DEGREE: Degree = Degree(5);
/// A round of rays need not be precise when later rounds replace it.
const ROUGH_TOLERANCE: f64 = 1e-2;
/// The map may jump across a plane of symmetry. With this weight it does so less on a diagonal one than if both
/// sides were solved for.
const DIAGONAL_WEIGHT: f64 = 8.0;
const MAX_STEPS: usize = 60;

pub struct Rounds<'a, const D: usize> {
    pub count: usize,
    pub iterations: usize,
    newton: Newton<D>,
    /// Of the part that is solved.
    space: SplineSpace<D>,
    whole: Mesh<D>,
    half_sides: Point<D>,
    symmetry: Symmetry<D>,
    target: &'a Target<D>,
    observer: &'a mut dyn Observer,
}

fn space<const D: usize>(mesh: Mesh<D>) -> Result<SplineSpace<D>> {
    SplineSpace::new(mesh, DEGREE, Smoothness::C1)
}

impl<'a, const D: usize> Rounds<'a, D> {
    const TOLERANCE: f64 = [1e-5, 1e-4][D - 2];

    /// `corners` are those of the whole box's cells.
    pub fn new(
        corners: &Lattice<D>,
        symmetry: Symmetry<D>,
        target: &'a Target<D>,
        observer: &'a mut dyn Observer,
    ) -> Result<Self> {
        let whole = Mesh::mirrored_box(corners)?;
        let space = space(whole.part(|centroid| symmetry.fold(centroid) == *centroid)?)?;
        let newton = Newton::new(&space, Pinned::OneCoefficient, DEGREE.0 + 1, observer.interrupt())?;
        let half_sides = corners.point(corners.len() - 1);
        Ok(Self { count: 0, iterations: 0, newton, space, whole, half_sides, symmetry, target, observer })
    }

    /// About the most memory that the rounds take.
    pub fn bytes(&self) -> f64 {
        self.newton.bytes()
    }

    /// A generous estimate of that, without building a mesh.
    pub fn most_bytes(cells: [usize; D], mirrors: [bool; D]) -> f64 {
        let solved: usize = (0..D).map(|axis| if mirrors[axis] { cells[axis] / 2 } else { cells[axis] }).product();
        Size::<D> { simplices: [2, 6][D - 2] * solved, degree: DEGREE.0, collocation_degree: DEGREE.0 + 1 }.most_bytes()
    }

    /// Solves the Neumann problem of a centre's rays afresh, and says whether that converged.
    pub fn match_rays(&mut self, centre: &Point<D>, is_last: bool) -> Result<bool> {
        // The start is a linear map into the target, halfway to the centre.
        let target = self.target;
        let scales = target.reach().component_div(&self.half_sides);
        let slopes = scales * 0.8 * (1.0 - target.gauge(centre).0.powi(2)).sqrt();
        let linear =
            self.space.interpolate(|point| (point.component_mul(&slopes) + centre + target.centre()).dot(point) / 2.0);
        self.newton.start_from(&linear, slopes.product().powf(1.0 / D as f64));

        let along_ray = |site: &Site<D>, image: &Point<D>| {
            (site.normal.dot(&(image - target.exit(centre, &site.position.component_mul(&scales)))), site.normal)
        };
        self.count += 1;
        let tolerance = if is_last { Self::TOLERANCE } else { ROUGH_TOLERANCE };
        let verdict = (0..MAX_STEPS).find_map(|_| self.step(along_ray, tolerance).transpose()).transpose()?;
        self.newton.change_problem();
        Ok(verdict == Some(true))
    }

    /// Asks for the boundary to land where the target's is nearest to its current image.
    /// Returns `Some(converged)` if there is no point in another round.
    pub fn match_again(&mut self) -> Result<Option<bool>> {
        let target = self.target;
        let on_boundary = |_: &Site<D>, image: &Point<D>| {
            let (gauge, gradient) = target.gauge(image);
            (gauge - 1.0, gradient)
        };
        self.count += 1;
        self.step(on_boundary, Self::TOLERANCE)
    }

    fn step(
        &mut self,
        on_sides: impl Fn(&Site<D>, &Point<D>) -> (f64, Point<D>) + Sync,
        tolerance: f64,
    ) -> Result<Option<bool>> {
        let least_side = self.half_sides.min();
        let boundary = &BoundaryGradient(|site: &Site<D>, image: &Point<D>| {
            // The planes of symmetry pass through the origin, and the box's sides do not.
            let is_mirror = site.normal.dot(&site.position) < least_side / 2.0;
            let normal = site.normal * if site.normal.amax() < 0.9 { DIAGONAL_WEIGHT } else { 1.0 };
            if is_mirror { (normal.dot(image), normal) } else { on_sides(site, image) }
        });
        let equation =
            &MongeAmpere { density: |_: &Point<D>| 1.0, stretch: self.target.squeeze_from(&self.half_sides) };
        let step = self.newton.step(Problem { equation, boundary })?;
        self.iterations += 1;
        Progress { iteration: self.iterations, round: self.count, residual: step.residual, step: step.size }
            .tell(self.observer)?;
        Ok(step.verdict(tolerance))
    }

    /// The iterate on the whole box.
    pub fn potential(&self) -> Result<Spline<D>> {
        let solved = self.newton.spline();
        if !self.symmetry.mirrors.contains(&true) {
            return Ok(solved);
        }
        Ok(solved.unfolded(&space(self.whole.clone())?, |point| self.symmetry.fold(point)))
    }
}
