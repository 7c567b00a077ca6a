//! A map at the points of a lattice, from which any view of it is drawn without the potential.

use nalgebra::Vector3;
use rayon::prelude::*;

use super::frame::Frame;
use super::shading::SourceShader;
use super::{Picture, Show, Source, View, solid};
use crate::spline::Potential;
use crate::{Lattice, Point, Result};

/// Points of the plane have z = 0.
pub type Position = Vector3<f32>;

pub struct SampledMap {
    /// The number of points along each axis, which is 1 along z in 2D.
    pub(super) shape: [usize; 3],
    pub(super) points: Vec<Position>,
    pub(super) images: Vec<Position>,
    /// u, scaled to run from 0 to 1.
    pub(super) heights: Vec<f32>,
    /// How far from the origin the target reaches.
    pub(super) extent: f32,
}

fn position<const D: usize>(point: &Point<D>) -> Position {
    Position::from_fn(|axis, _| if axis < D { point[axis] as f32 } else { 0.0 })
}

impl SampledMap {
    /// The lattice spans the source's box, and the target lies within `extent` of the origin.
    pub fn of_gradient<const D: usize>(potential: &dyn Potential<D>, lattice: &Lattice<D>, extent: f64) -> Self {
        let sample = |layer: &Lattice<D>| {
            potential.jets(layer).iter().map(|jet| (position(&jet.gradient), jet.value as f32)).collect::<Vec<_>>()
        };
        Self::new(lattice, lattice.layers(16).par_iter().map(sample).collect::<Vec<_>>().concat(), extent)
    }

    /// For a map without a potential.
    pub fn of_map<const D: usize>(map: impl Fn(&Point<D>) -> Point<D>, lattice: &Lattice<D>, extent: f64) -> Self {
        Self::new(lattice, lattice.points().map(|point| (position(&map(&point)), 0.0)).collect(), extent)
    }

    pub fn identity<const D: usize>(half_sides: Point<D>) -> Self {
        Self::of_map(|point| *point, &Lattice::corners(&half_sides, [1; D]), half_sides.norm())
    }

    fn new<const D: usize>(lattice: &Lattice<D>, samples: Vec<(Position, f32)>, extent: f64) -> Self {
        let (images, mut heights): (Vec<_>, Vec<f32>) = samples.into_iter().unzip();
        let (least, most) =
            heights.iter().fold((f32::MAX, f32::MIN), |(least, most), &height| (least.min(height), most.max(height)));
        heights.iter_mut().for_each(|height| *height = (*height - least) / (most - least).max(f32::MIN_POSITIVE));
        let shape = std::array::from_fn(|axis| if axis < D { lattice.shape()[axis] } else { 1 });
        Self {
            shape,
            points: lattice.points().map(|point| position(&point)).collect(),
            images,
            heights,
            extent: extent as f32,
        }
    }

    pub fn draw(&self, source: &Source, view: &View) -> Result<Picture> {
        view.check()?;
        let (frame, is_solid) = (Frame::new(self, view), self.shape[2] > 1);
        let scene = match view.show {
            _ if !is_solid => frame.flat_scene(),
            Show::Potential => solid::level_surfaces(&frame, view.cut as f32),
            _ => solid::outside(&frame, view.cut as f32),
        };
        Ok(scene.draw(view.size, &SourceShader::new(source, view.show, is_solid)?))
    }
}
