//! All that is done with a map once it is found, whichever solver or rival it comes from.

use std::sync::{Arc, OnceLock};

use super::rounding::round_off;
use crate::formats::Animation;
use crate::numerics::cache::cached;
use crate::numerics::dimension::{AnyDimension, with_dimension};
use crate::numerics::geometry::is_on_side;
use crate::numerics::parallel;
use crate::picture::{Picture, Source, Weighing, ground_for};
use crate::render::scene::{Matter, SceneMesh};
use crate::render::{Scene, View, software};
use crate::spline::probe::checked;
use crate::transport::map::{Direction, Inverse, Map, MapTable};
use crate::transport::{Density, Quality, SinkhornSolution, Target};
use crate::{Lattice, Point, Probe, Result};

/// Coordinates that were rounded for a file may lie this far outside.
const MARGIN: f64 = 1e-3;
/// About two of the usual cells, in 2D and 3D.
const SHORTFALL: [f64; 2] = [0.016, 0.06];
const WHITE: [u8; 3] = [u8::MAX; 3];
/// The side at which a picture is looked over for its ground.
const GLANCE_SIZE: usize = 192;

/// A map, with the density that it carries and the target that it is meant to fill.
#[derive(Clone)]
pub struct Transport<const D: usize> {
    pub map: Arc<dyn Map<D>>,
    pub density: Density<D>,
    pub target: Target<D>,
    /// Nodes that are close enough for no facets to show between them, even in a large picture.
    pub drawn_on: Lattice<D>,
    pub weighing: Weighing,
    /// Whether the solver has found that the map fills the target.
    pub is_complete: bool,
    /// Along the longest side, if the map is the spline solver's.
    pub spline_cells: Option<usize>,
    /// If the map is the mean of an entropic plan, which is measured and drawn in its own way.
    pub entropic: Option<SinkhornSolution<D>>,
}

/// A source, and the map that carries it.
pub struct Carried {
    pub source: Source,
    pub transport: AnyDimension<Transport<2>, Transport<3>>,
    scene: OnceLock<Arc<Scene>>,
}

impl Carried {
    pub fn new(source: &Source, transport: AnyDimension<Transport<2>, Transport<3>>) -> Self {
        Self { source: source.clone(), transport, scene: OnceLock::new() }
    }

    pub fn quality(&self) -> Quality {
        with_dimension!(&self.transport, own => own.quality())
    }

    pub fn probe(&self, points: &[Vec<f64>]) -> Result<Probe> {
        with_dimension!(&self.transport, own => own.probe(points))
    }

    pub fn preimages(&self, points: &[Vec<f64>]) -> Result<Vec<Vec<f64>>> {
        with_dimension!(&self.transport, own => own.preimages(points))
    }

    pub fn table(&self, direction: Direction) -> MapTable {
        with_dimension!(&self.transport, own => own.table(direction, self.source.shape()))
    }

    pub fn scene(&self) -> &Arc<Scene> {
        cached(&self.scene, || Arc::new(with_dimension!(&self.transport, own => own.scene(&self.source))))
    }

    pub fn draw(&self, view: &View) -> Result<Picture> {
        software::draw(self.scene(), view)
    }

    pub fn animate(&self, view: &View) -> Result<Animation> {
        Animation::check_size([view.size; 2])?;
        let frames: Vec<_> = Animation::times(Animation::USUAL_FRAMES)
            .map(|time| self.draw(&View { time, ..*view }))
            .collect::<Result<_>>()?;
        let ground = self.ground(view)?;
        Animation::of(&frames.into_iter().map(|frame| frame.on_ground(ground)).collect::<Vec<_>>())
    }

    pub fn ground(&self, view: &View) -> Result<[u8; 3]> {
        if self.scene().is_opaque() {
            return Ok(WHITE);
        }
        let glance = |time| self.draw(&View { time, size: GLANCE_SIZE, shadow: false, ..*view });
        Ok(ground_for(&[glance(0.0)?, glance(1.0)?], WHITE))
    }

    /// The columns, rows and slices of its table.
    #[cfg(target_arch = "wasm32")]
    pub fn table_shape(&self, direction: Direction) -> Vec<usize> {
        with_dimension!(&self.transport, own => own.table_counts(direction, self.source.shape()).to_vec())
    }
}

impl<const D: usize> Transport<D> {
    fn quality(&self) -> Quality {
        match &self.entropic {
            Some(solution) => solution.measure(&self.density, &self.target),
            None => Quality::of(&*self.map, &self.density, &self.target, self.spline_cells),
        }
    }

    /// Where the map has no potential, the values are NaN.
    fn probe(&self, points: &[Vec<f64>]) -> Result<Probe> {
        let half_sides = self.density.half_sides();
        let region = format!("the source, whose half-sides are {:?}", half_sides.as_slice());
        let points = checked(points, &region, |point: &Point<D>| (point.abs() - half_sides).max() <= MARGIN)?;
        Ok(Probe::of(&points, &|point| {
            let at = self.map.at(point);
            (at.potential().unwrap_or(f64::NAN), at.image)
        }))
    }

    fn preimages(&self, points: &[Vec<f64>]) -> Result<Vec<Vec<f64>>> {
        let points = checked(points, "the target", |point| self.target.gauge(point).0 <= 1.0 + 20.0 * MARGIN)?;
        let each = |preimage: &(dyn Fn(&Point<D>) -> Point<D> + Sync)| {
            parallel::map(points.len(), 64, |index| preimage(&points[index]).as_slice().to_vec())
        };
        if let Some(inverse) = self.map.inverse() {
            return Ok(each(&|point| inverse.at(point).image));
        }
        let inverse = Inverse::new(&*self.map, *self.density.half_sides());
        Ok(each(&|point| inverse.preimage(&*self.map, point)))
    }

    /// For a source with these columns, rows and slices.
    fn table(&self, direction: Direction, shape: [usize; 3]) -> MapTable {
        MapTable::new(
            &*self.map,
            self.density.half_sides(),
            &self.target,
            direction,
            self.table_counts(direction, shape),
        )
    }

    pub fn table_counts(&self, direction: Direction, [width, height, depth]: [usize; 3]) -> [usize; D] {
        let (side, bounded) = (width.max(height), |count: usize| count.clamp(16, [2048, 96][D - 2]) as f64);
        // A single picture fills a box that is as deep as its longer side.
        let (pixels, longest) = ([width, height, if depth > 1 { depth } else { side }], side.max(depth));
        let count = |axis: usize| match direction {
            Direction::Forward => bounded(longest) * (pixels[axis] as f64 / longest as f64),
            Direction::Inverse => bounded(side) * self.target.reach()[axis],
        };
        std::array::from_fn(|axis| (count(axis).round() as usize).max(1))
    }

    fn scene(&self, source: &Source) -> Scene {
        let Self { map, density, target, drawn_on, weighing, is_complete, entropic, .. } = self;
        let mut images = map.images(drawn_on);
        if entropic.is_some() {
            self.reach_boundary(&mut images);
        } else if D == 3 && *is_complete && target.is_round() {
            round_off(drawn_on, &mut images);
        }
        let matter = Matter::new(density, target, *weighing, drawn_on);
        let reach = |(image, _): &(Point<D>, f64)| image.norm();
        let extent = match matter.gapped_target {
            Some(_) => images.iter().map(reach).fold(1.0, f64::max),
            None if target.is_round() => 1.0,
            None => target.reach().norm(),
        };
        Scene::new(source, SceneMesh::new(drawn_on, &images, extent), matter)
    }

    /// The mean of a plan stops about half a cell short of the target's boundary, which would show as a margin.
    fn reach_boundary(&self, images: &mut [(Point<D>, f64)]) {
        let (shape, centre) = (self.drawn_on.shape(), self.target.centre());
        for (_, (image, _)) in images.iter_mut().enumerate().filter(|(node, _)| is_on_side(*node, shape)) {
            let gauge = self.target.gauge(image).0;
            if gauge > 1.0 - SHORTFALL[D - 2] {
                *image = centre + (*image - centre) / gauge;
            }
        }
    }
}
