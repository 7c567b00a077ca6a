//! A map at the points of a lattice, from which any view of it is drawn without the potential.

use nalgebra::{Matrix3, Vector3};
use rayon::prelude::*;

use super::raster::{Attributes, Scene, Vertex};
use super::shading::{SourceShader, density_picture};
use super::{Picture, Show, Source, View, solid};
use crate::geometry::flatten;
use crate::spline::Potential;
use crate::{Lattice, Point, Result};

/// Points of the plane have z = 0.
pub type Position = Vector3<f32>;

pub struct SampledMap {
    /// The number of points along each axis, which is 1 along z in 2D.
    pub(super) shape: [usize; 3],
    points: Vec<Position>,
    images: Vec<Position>,
    half_sides: Position,
    /// How far from the origin the target reaches.
    extent: f32,
}

fn position<const D: usize>(point: &Point<D>) -> Position {
    Position::from_fn(|axis, _| if axis < D { point[axis] as f32 } else { 0.0 })
}

impl SampledMap {
    /// The lattice spans the source's box, and the target lies within `extent` of the origin.
    pub fn new<const D: usize>(potential: &dyn Potential<D>, lattice: &Lattice<D>, extent: f64) -> Self {
        let images =
            |layer: &Lattice<D>| potential.jets(layer).iter().map(|jet| position(&jet.gradient)).collect::<Vec<_>>();
        Self::from_images(lattice, lattice.layers(16).par_iter().map(images).collect::<Vec<_>>().concat(), extent)
    }

    pub fn identity<const D: usize>(half_sides: Point<D>) -> Self {
        let lattice = Lattice::corners(&half_sides, [1; D]);
        Self::from_images(&lattice, lattice.points().map(|point| position(&point)).collect(), half_sides.norm())
    }

    fn from_images<const D: usize>(lattice: &Lattice<D>, images: Vec<Position>, extent: f64) -> Self {
        let shape = std::array::from_fn(|axis| if axis < D { lattice.shape()[axis] } else { 1 });
        let points: Vec<_> = lattice.points().map(|point| position(&point)).collect();
        Self { shape, half_sides: points[points.len() - 1], points, images, extent: extent as f32 }
    }

    pub fn draw(&self, source: &Source, view: &View) -> Result<Picture> {
        view.check()?;
        let coloured = match view.show {
            Show::Picture => source.clone(),
            Show::Density { contrast, heavy } => density_picture(source, contrast, heavy)?,
        };
        let frame = Frame::new(self, view);
        let scene = if frame.is_solid { solid::scene(&frame, view.cut as f32) } else { frame.flat_scene() };
        Ok(scene.draw(view.size, &SourceShader::new(&coloured, frame.is_solid)))
    }
}

/// A point of the source, and where it is at the time of a frame.
#[derive(Clone, Copy)]
pub(super) struct Carried {
    pub source: Position,
    pub place: Position,
}

/// The map at one time, seen from one side.
pub(super) struct Frame<'a> {
    pub map: &'a SampledMap,
    pub rotation: Matrix3<f32>,
    is_solid: bool,
    time: f32,
    half_size: f32,
    /// The distance from the origin that reaches the frame's edge.
    extent: f32,
}

impl<'a> Frame<'a> {
    fn new(map: &'a SampledMap, view: &View) -> Self {
        let (is_solid, time) = (map.shape[2] > 1, view.time as f32);
        let (rotation, extent) = if is_solid {
            (view.rotation(), (1.0 - time) * map.half_sides.norm() + time * map.extent)
        } else {
            (Matrix3::identity(), 1.0)
        };
        Self { map, rotation, is_solid, time, half_size: view.size as f32 / 2.0, extent }
    }

    pub fn at(&self, node: [usize; 3]) -> Carried {
        let index = flatten(node, self.map.shape);
        Carried {
            source: self.map.points[index],
            place: self.map.points[index].lerp(&self.map.images[index], self.time),
        }
    }

    pub fn vertex(&self, point: &Carried, light: f32) -> Vertex {
        let (seen, half) = (self.rotation * point.place / self.extent, &self.map.half_sides);
        let screen = Vector3::new(1.0 + seen.x, 1.0 - seen.y, seen.z) * self.half_size;
        let source = Attributes::new(
            1.0 + point.source.x / half.x,
            1.0 - point.source.y / half.y,
            1.0 + point.source.z,
            2.0 * light,
        );
        Vertex { screen, attributes: source / 2.0 }
    }

    fn flat_scene(&self) -> Scene {
        let [columns, rows, _] = self.map.shape;
        let nodes = (0..rows).flat_map(|row| (0..columns).map(move |column| [column, row, 0]));
        let vertices = nodes.map(|node| self.vertex(&self.at(node), 1.0)).collect();
        Scene {
            vertices,
            triangles: grid_triangles(columns, rows).map(|corners| (corners.map(|corner| corner as u32), 0)).collect(),
        }
    }
}

/// Cuts each cell of a grid of points along its rising diagonal.
pub(super) fn grid_triangles(columns: usize, rows: usize) -> impl Iterator<Item = [usize; 3]> {
    let cells = (0..rows - 1).flat_map(move |row| (0..columns - 1).map(move |column| row * columns + column));
    cells
        .flat_map(move |first| [[first, first + 1, first + columns + 1], [first, first + columns + 1, first + columns]])
}
