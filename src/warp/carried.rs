//! All that is done with a map once it is found, whichever solver or rival it comes from.

use std::sync::{Arc, OnceLock};

use crate::formats::Animation;
use crate::numerics::cache::cached;
use crate::numerics::dimension::{AnyDimension, with_dimension};
use crate::numerics::parallel;
use crate::picture::{Picture, Source};
use crate::render::scene::SceneMesh;
use crate::render::{Scene, View, software};
use crate::spline::probe::checked;
use crate::transport::map::{Direction, Inverse, Map, MapTable};
use crate::transport::{Density, Quality, Target};
use crate::{Lattice, Point, Probe, Result};

/// Coordinates that were rounded for a file may lie this far outside.
const MARGIN: f64 = 1e-3;

/// A map, with the density that it carries and the target that it is meant to fill.
#[derive(Clone)]
pub struct Transport<const D: usize> {
    pub map: Arc<dyn Map<D>>,
    pub density: Density<D>,
    pub target: Target<D>,
    /// Nodes that are close enough for no facets to show between them, even in a large picture.
    pub drawn_on: Lattice<D>,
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
        with_dimension!(&self.transport, own => Quality::of(&*own.map, &own.density, &own.target))
    }

    pub fn probe(&self, points: &[Vec<f64>]) -> Result<Probe> {
        with_dimension!(&self.transport, own => own.probe(points))
    }

    pub fn preimages(&self, points: &[Vec<f64>]) -> Result<Vec<Vec<f64>>> {
        with_dimension!(&self.transport, own => own.preimages(points))
    }

    pub fn table(&self, direction: Direction) -> MapTable {
        let [width, height, _] = self.source.shape();
        with_dimension!(&self.transport, own => own.table(direction, width.max(height)))
    }

    pub fn scene(&self) -> &Arc<Scene> {
        let mesh = || with_dimension!(&self.transport, own => own.scene_mesh());
        cached(&self.scene, || Arc::new(Scene::new(&self.source, mesh())))
    }

    pub fn draw(&self, view: &View) -> Result<Picture> {
        software::draw(self.scene(), view)
    }

    pub fn animate(&self, view: &View) -> Result<Animation> {
        Animation::new(view.size, |time| self.draw(&View { time, ..*view }))
    }
}

impl<const D: usize> Transport<D> {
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
        let inverse = Inverse::new(&*self.map, *self.density.half_sides());
        let preimage = |index: usize| inverse.preimage(&*self.map, &points[index]).as_slice().to_vec();
        Ok(parallel::map(points.len(), 64, preimage))
    }

    fn table(&self, direction: Direction, pixels: usize) -> MapTable {
        let count = pixels.clamp(16, [2048, 96][D - 2]);
        MapTable::new(&*self.map, self.density.half_sides(), &self.target, direction, count)
    }

    fn scene_mesh(&self) -> SceneMesh {
        let extent = if self.target.is_round() { 1.0 } else { self.target.reach().norm() };
        SceneMesh::new(&*self.map, &self.drawn_on, extent)
    }
}
