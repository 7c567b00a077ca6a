//! A sampled map at one time, seen from one side.

use nalgebra::{Matrix3, Vector3};

use super::raster::{Attributes, Scene, Vertex};
use super::sampled_map::{Position, SampledMap};
use super::{Show, View};
use crate::geometry::flatten;

/// A point of the source, where it is at the time of the frame, and the number that colours it.
#[derive(Clone, Copy)]
pub struct Carried {
    pub source: Position,
    pub place: Position,
    pub field: f32,
}

impl Carried {
    pub fn lerp(&self, other: &Self, share: f32) -> Self {
        let field = self.field + share * (other.field - self.field);
        Self { source: self.source.lerp(&other.source, share), place: self.place.lerp(&other.place, share), field }
    }
}

pub struct Frame<'a> {
    pub map: &'a SampledMap,
    pub rotation: Matrix3<f32>,
    show: Show,
    time: f32,
    half_size: f32,
    /// The distance from the origin that reaches the frame's edge.
    extent: f32,
}

impl<'a> Frame<'a> {
    pub fn new(map: &'a SampledMap, view: &View) -> Self {
        let time = view.time as f32;
        let solid_extent = ((1.0 - time) * map.points[0].norm() + time * map.extent) / view.zoom as f32;
        let (rotation, extent) =
            if map.shape[2] > 1 { (view.rotation(), solid_extent) } else { (Matrix3::identity(), 1.0) };
        Self { map, rotation, show: view.show, time, half_size: view.size as f32 / 2.0, extent }
    }

    pub fn place(&self, node: [usize; 3]) -> Position {
        let index = flatten(node, self.map.shape);
        self.map.points[index].lerp(&self.map.images[index], self.time)
    }

    pub fn at(&self, node: [usize; 3]) -> Carried {
        let index = flatten(node, self.map.shape);
        let field = match self.show {
            Show::Potential => self.map.heights[index],
            Show::Area | Show::Flow { .. } => self.swelling(node).max(1e-6).log2(),
            Show::Picture | Show::Density { .. } => 0.0,
        };
        Carried { source: self.map.points[index], place: self.place(node), field }
    }

    /// How the place changes along an axis of the source, from the neighbouring nodes.
    pub fn tangent(&self, node: [usize; 3], axis: usize) -> Position {
        let (mut before, mut after) = (node, node);
        (before[axis], after[axis]) = (node[axis].saturating_sub(1), (node[axis] + 1).min(self.map.shape[axis] - 1));
        let along = |node| self.map.points[flatten(node, self.map.shape)][axis];
        if before == after {
            Position::z()
        } else {
            (self.place(after) - self.place(before)) / (along(after) - along(before))
        }
    }

    /// The change of area or volume.
    fn swelling(&self, node: [usize; 3]) -> f32 {
        self.tangent(node, 0).cross(&self.tangent(node, 1)).dot(&self.tangent(node, 2))
    }

    pub fn vertex(&self, point: &Carried, light: f32) -> Vertex {
        let (seen, half) = (self.rotation * point.place / self.extent, -self.map.points[0]);
        let [x, y, z] =
            [point.source.x / half.x, -point.source.y / half.y, point.source.z].map(|along| (1.0 + along) / 2.0);
        Vertex {
            screen: Vector3::new(1.0 + seen.x, 1.0 - seen.y, seen.z) * self.half_size,
            attributes: Attributes::from([x, y, z, light, point.field]),
        }
    }

    pub fn flat_scene(&self) -> Scene {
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
pub fn grid_triangles(columns: usize, rows: usize) -> impl Iterator<Item = [usize; 3]> {
    let cells = (0..rows - 1).flat_map(move |row| (0..columns - 1).map(move |column| row * columns + column));
    cells
        .flat_map(move |first| [[first, first + 1, first + columns + 1], [first, first + columns + 1, first + columns]])
}
