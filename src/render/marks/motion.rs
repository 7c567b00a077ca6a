//! A scene between its nodes, at one time and from one side.

use super::curves::Spot;
use crate::numerics::geometry::flatten;
use crate::render::camera::{Camera, depth_behind};
use crate::render::scene::Position;
use crate::render::{Scene, View};

pub struct Motion<'a> {
    pub scene: &'a Scene,
    pub camera: Camera,
    pub time: f32,
    /// The z beyond which a cut takes everything away.
    pub depth: f32,
    /// The z of the face that a cut or glass lays open.
    pub section: Option<f32>,
    /// Whether any cell is empty.
    pub has_gaps: bool,
}

impl<'a> Motion<'a> {
    pub fn new(scene: &'a Scene, view: &View) -> Self {
        let is_laid_open = view.see_through > 0.0 && scene.inside().is_none();
        let section = depth_behind(if is_laid_open { view.cut.max(view.see_through) } else { view.cut });
        Self {
            scene,
            camera: Camera::new(&scene.mesh, view),
            time: view.time as f32,
            depth: depth_behind(view.cut),
            section: section.is_finite().then_some(section),
            has_gaps: scene.matter.masses().contains(&0.0),
        }
    }

    pub fn half_sides(&self) -> Position {
        self.scene.mesh.half_sides()
    }

    pub fn has_mass(&self, point: &Position) -> bool {
        let mesh = &self.scene.mesh;
        let cell = mesh.locate(point).map(|([low, _], _)| low);
        self.scene.matter.masses()[flatten(cell, mesh.shape.map(|nodes| nodes.max(2) - 1))] > 0.0
    }

    /// u, from 0 to 1.
    pub fn potential(&self, point: &Position) -> f32 {
        let mesh = &self.scene.mesh;
        mesh.around(point).iter().map(|&(node, weight)| mesh.potential[flatten(node, mesh.shape)] * weight).sum()
    }

    pub fn place(&self, point: &Position) -> Position {
        point.lerp(&self.scene.mesh.image_between(point), self.time)
    }

    pub fn project(&self, place: &Position) -> Spot {
        self.camera.seen(place).xy()
    }

    /// Where a point of the source is in the frame.
    pub fn seen(&self, point: &Position) -> Spot {
        self.project(&self.place(point))
    }

    /// Where its arrow ends. At the start that is where it will go.
    pub fn arrow_head(&self, point: &Position) -> Spot {
        if self.time > 0.0 { self.seen(point) } else { self.project(&self.scene.mesh.image_between(point)) }
    }

    /// Points with mass that are about so far apart.
    pub fn spread(&self, spacing: f32) -> Vec<Position> {
        let half_sides = self.half_sides().cast::<f64>();
        let counts = half_sides.map(|half| ((2.0 * half / f64::from(spacing)).round() as usize).max(1));
        let centres = crate::Lattice::centres(&half_sides, counts.into());
        centres.points().map(|point| point.cast()).filter(|point| self.has_mass(point)).collect()
    }
}
