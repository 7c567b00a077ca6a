use super::carried::Carried;
use super::solvers::{Solution, Solved};
use super::{Direction, MapTable, Report, Rival, RivalWarp, Solver, Summary, cross_check};
use crate::formats::Animation;
use crate::numerics::dimension::AnyDimension::{self, Plane, Space};
use crate::numerics::dimension::with_dimension;
use crate::numerics::parallel;
use crate::picture::{Picture, Source};
use crate::render::View;
use crate::{Error, Probe, Result};

/// A source with the map that carries it.
pub struct Warp {
    pub(crate) carried: Carried,
    pub(super) solution: AnyDimension<Solution<2>, Solution<3>>,
    pub(super) summary: Summary,
    pub(crate) notes: Vec<String>,
    /// Whether the user chose the cells or a blur, and so wants to know what that very map costs.
    pub(super) keeps_own_cost: bool,
}

impl Warp {
    pub(super) fn new(source: &Source, solved: AnyDimension<Solved<2>, Solved<3>>) -> Self {
        let (transport, solution, summary) = match solved {
            Plane(Solved { transport, solution, summary }) => (Plane(transport), Plane(solution), summary),
            Space(Solved { transport, solution, summary }) => (Space(transport), Space(solution), summary),
        };
        Self { carried: Carried::new(source, transport), solution, summary, notes: Vec::new(), keeps_own_cost: false }
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.summary.cells.len()
    }

    /// What the solver says of its work. Unlike [`Self::report`], this costs nothing.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Measures the map. Except in free movement, the distance is also found in a second way.
    pub fn report(&self) -> Report {
        let check = || {
            let is_checked = self.summary.solver != Solver::Collocation;
            is_checked.then(
                || with_dimension!(&self.carried.transport, own => cross_check::distance_of(own, self.keeps_own_cost)),
            )
        };
        let (mut report, checked) = parallel::join(|| self.quick_report(), check);
        if let Some(checked) = checked {
            report.vouch(checked, self.keeps_own_cost);
        }
        report
    }

    /// The same without that second way, for the frames of a moving picture. The distance is the map's own.
    pub fn quick_report(&self) -> Report {
        Report::new(self.summary.clone(), self.carried.quality(), self.notes.clone())
    }

    /// The same map and mass, drawn with the pixels of another source, which are stretched over the box. So a map that
    /// was found for a small copy can carry the picture itself.
    ///
    /// # Errors
    /// If the map is flat and the source has several slices.
    pub fn coloured_by(&self, source: &Source) -> Result<Self> {
        source.check_dimension(self.dimension())?;
        Ok(Self {
            carried: Carried::new(source, self.carried.transport.clone()),
            solution: self.solution.clone(),
            summary: self.summary.clone(),
            notes: self.notes.clone(),
            keeps_own_cost: self.keeps_own_cost,
        })
    }

    /// Draws the carried source. Outside it the picture is transparent.
    ///
    /// # Errors
    /// If the view is out of range.
    pub fn draw(&self, view: &View) -> Result<Picture> {
        self.carried.draw(view)
    }

    /// The red, green and blue of a ground on which the motion can be seen. It is white unless the picture would be
    /// lost in that, as a white logo would.
    ///
    /// # Errors
    /// If the view is out of range.
    pub fn ground(&self, view: &View) -> Result<[u8; 3]> {
        self.carried.ground(view)
    }

    /// Draws the motion on [`Self::ground`], at all times in place of the view's.
    ///
    /// # Errors
    /// If the view is out of range, or over 1024 pixels wide.
    pub fn animate(&self, view: &View) -> Result<Animation> {
        self.carried.animate(view)
    }

    /// The same source carried by another map.
    ///
    /// # Errors
    /// Unless this is free movement onto the disc.
    pub fn rival(&self, rival: Rival) -> Result<RivalWarp> {
        match (&self.carried.transport, &self.solution) {
            (Plane(solved), Plane(Solution::Collocation(_))) if solved.target.is_round() => {
                Ok(RivalWarp::new(rival, &self.carried.source, solved))
            }
            _ => Err(Error::setting("rival", "only free movement onto the disc has rivals")),
        }
    }

    /// Evaluates the potential and the map at points of the source's box.
    ///
    /// # Errors
    /// If a point lies outside, or has the wrong number of coordinates.
    pub fn probe(&self, points: &[Vec<f64>]) -> Result<Probe> {
        self.carried.probe(points)
    }

    /// Where points of the target came from.
    ///
    /// # Errors
    /// If a point lies outside, or has the wrong number of coordinates.
    pub fn preimages(&self, points: &[Vec<f64>]) -> Result<Vec<Vec<f64>>> {
        self.carried.preimages(points)
    }

    /// The map at the source's own resolution, but with 16 to 2048 points along the longest side,
    /// and in 3D at most 96.
    pub fn table(&self, direction: Direction) -> MapTable {
        self.carried.table(direction)
    }
}
