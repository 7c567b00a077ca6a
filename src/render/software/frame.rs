//! A scene's mesh at one time, seen from one side.

use nalgebra::Vector3;

use super::raster::{Attributes, IMAGE, Surfaces, Vertex};
use crate::numerics::geometry::{flatten, unflatten};
use crate::render::camera::{Camera, depth_behind};
use crate::render::scene::{Colouring, Cutout, Field, Matter, Position, Relighting, SceneMesh};
use crate::render::{Fill, View};

/// A point of the source, where it is at the time of the frame, and the number that colours it.
#[derive(Clone, Copy)]
pub struct MovingPoint {
    pub source: Position,
    pub place: Position,
    pub field: f32,
    /// On a solid with empty parts: positive outside it, and the direction in which that grows.
    pub height: f32,
    pub normal: Position,
}

impl MovingPoint {
    pub fn lerp(&self, other: &Self, share: f32) -> Self {
        Self {
            source: self.source.lerp(&other.source, share),
            place: self.place.lerp(&other.place, share),
            field: self.field + share * (other.field - self.field),
            height: self.height + share * (other.height - self.height),
            normal: self.normal.lerp(&other.normal, share),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub mesh: &'a SceneMesh,
    pub camera: Camera,
    pub fill: Fill,
    field: Option<Field>,
    relighting: Option<&'a Relighting>,
    pub time: f32,
    /// The z beyond which a cut takes everything away.
    pub depth: f32,
    half_size: f32,
}

impl<'a> Frame<'a> {
    pub fn new(mesh: &'a SceneMesh, colouring: Option<&'a Colouring>, view: &View) -> Self {
        let (field, relighting) = colouring.map_or((None, None), |own| (own.field(), own.relighting.as_ref()));
        Self {
            mesh,
            camera: Camera::new(mesh, view),
            fill: view.fill,
            field,
            relighting,
            time: view.time as f32,
            depth: depth_behind(view.cut),
            half_size: view.size as f32 / 2.0,
        }
    }

    pub fn place(&self, node: [usize; 3]) -> Position {
        self.place_of(flatten(node, self.mesh.shape))
    }

    pub fn place_of(&self, index: usize) -> Position {
        self.mesh.before[index].lerp(&self.mesh.after[index], self.time)
    }

    /// Column, row and nearness.
    pub fn on_screen(&self, place: &Position) -> Vector3<f32> {
        let seen = self.camera.seen(place);
        Vector3::new(1.0 + seen.x, 1.0 - seen.y, seen.z) * self.half_size
    }

    /// The masses of a solid's cells, with 0 for those that are cut away.
    pub fn before_cut(&self, masses: &[f64]) -> Vec<f64> {
        let cells = self.mesh.shape.map(|count| count - 1);
        let kept = |(cell, &mass)| if self.place(unflatten(cell, cells)).z <= self.depth { mass } else { 0.0 };
        masses.iter().enumerate().map(kept).collect()
    }

    pub fn at(&self, node: [usize; 3]) -> MovingPoint {
        let index = flatten(node, self.mesh.shape);
        let field = match self.field {
            Some(Field::Potential) => self.mesh.potential[index],
            Some(Field::Swelling) => self.swelling(node).log2(),
            None => self.relighting.map_or(0.0, |own| own.field(index, self.swelling(node), self.time)),
        };
        MovingPoint {
            source: self.mesh.before[index],
            place: self.place(node),
            field,
            height: 0.0,
            normal: Position::zeros(),
        }
    }

    pub fn place_between(&self, source: &Position) -> Position {
        source.lerp(&self.mesh.image_between(source), self.time)
    }

    pub fn field_between(&self, source: &Position) -> f32 {
        self.field
            .map_or(0.0, |_| self.mesh.around(source).iter().map(|&(node, weight)| self.at(node).field * weight).sum())
    }

    fn neighbours(&self, node: [usize; 3], axis: usize) -> [[usize; 3]; 2] {
        let (mut before, mut after) = (node, node);
        (before[axis], after[axis]) = (node[axis].saturating_sub(1), (node[axis] + 1).min(self.mesh.shape[axis] - 1));
        [before, after]
    }

    /// From the neighbour before a node to the one after it.
    pub fn step(&self, node: [usize; 3], axis: usize) -> Position {
        let [before, after] = self.neighbours(node, axis);
        self.place(after) - self.place(before)
    }

    /// How the place changes along an axis of the source.
    pub fn tangent(&self, node: [usize; 3], axis: usize) -> Position {
        let [before, after] = self.neighbours(node, axis);
        let along = |node| self.mesh.before[flatten(node, self.mesh.shape)][axis];
        if before == after { Position::z() } else { self.step(node, axis) / (along(after) - along(before)) }
    }

    /// The change of area or volume.
    fn swelling(&self, node: [usize; 3]) -> f32 {
        self.tangent(node, 0).cross(&self.tangent(node, 1)).dot(&self.tangent(node, 2)).max(1e-6)
    }

    pub fn vertex(&self, point: &MovingPoint, light: f32) -> Vertex {
        let half = self.mesh.half_sides();
        let [x, y, z] = [point.source.x / half.x, -point.source.y / half.y, point.source.z / half.z.max(1e-6)]
            .map(|along| (1.0 + along) / 2.0);
        Vertex {
            screen: self.on_screen(&point.place),
            attributes: Attributes::from([x, y, z, light, point.field, 0.0, 0.0]),
        }
    }

    /// Whether nothing has moved yet and no number varies over the mesh, so that its corners tell all.
    fn is_plain_rectangle(&self) -> bool {
        self.time == 0.0 && self.field.is_none() && self.relighting.is_none()
    }

    pub fn flat_surface(&self) -> Surfaces {
        let [width, height, _] = self.mesh.shape;
        let [(columns, across), (rows, up)] =
            [width, height].map(|count| if self.is_plain_rectangle() { (2, count - 1) } else { (count, 1) });
        let nodes = (0..rows).flat_map(|row| (0..columns).map(move |column| [across * column, up * row, 0]));
        let vertices = nodes.map(|node| self.vertex(&self.at(node), 1.0)).collect();
        Surfaces {
            vertices,
            triangles: grid_triangles(columns, rows).map(|corners| (corners.map(|corner| corner as u32), 0)).collect(),
        }
    }

    /// The same with each vertex's image. Where triangles overlap the first one shows, so those that
    /// are empty or span a tear come last.
    pub fn flat_shape(&self, matter: &Matter, cutout: &Cutout) -> Surfaces {
        if self.is_plain_rectangle() {
            return self.flat_surface();
        }
        let (Surfaces { mut vertices, triangles }, after) = (self.flat_surface(), &self.mesh.after);
        let masses = matter.masses();
        for (vertex, image) in vertices.iter_mut().zip(after) {
            vertex.attributes.fixed_rows_mut::<2>(IMAGE).copy_from(&image.xy());
        }
        let is_whole = |number: usize| {
            let middle = triangles[number].0.iter().map(|&node| after[node as usize]).sum::<Position>() / 3.0;
            masses[number / 2] > 0.0 && cutout.target_cover(&middle) > 0.0
        };
        let (whole, others): (Vec<_>, Vec<_>) = (0..triangles.len()).partition(|&number| is_whole(number));
        Surfaces { vertices, triangles: whole.into_iter().chain(others).map(|number| triangles[number]).collect() }
    }
}

/// Cuts each cell of a grid of points along its rising diagonal.
pub fn grid_triangles(columns: usize, rows: usize) -> impl Iterator<Item = [usize; 3]> {
    let cells = (0..rows - 1).flat_map(move |row| (0..columns - 1).map(move |column| row * columns + column));
    cells
        .flat_map(move |first| [[first, first + 1, first + columns + 1], [first, first + columns + 1, first + columns]])
}
