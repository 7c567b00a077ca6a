//! What is drawn over a warp.

use super::Warp;
use crate::Result;
use crate::numerics::dimension::with_dimension;
use crate::render::marks::{Motion, SolversCells};
use crate::render::scene::Position;
use crate::render::{Marks, Overlay, View};

impl Warp {
    /// The lines that go over [`Self::draw`]. Besides the overlays, a potential's nested surfaces get their box and
    /// values, and a map that was stopped after an early round gets the outline that it should fill.
    ///
    /// # Errors
    /// If the view is out of range.
    pub fn marks(&self, view: &View, overlays: &[Overlay]) -> Result<Marks> {
        let (scene, mut marks) = (self.carried.scene(), Marks::default());
        scene.check(view)?;
        let is_early = self.summary.rounds.is_some() && !self.summary.complete;
        if overlays.is_empty() && !is_early && !scene.shows_levels(view) {
            return Ok(marks);
        }
        let motion = Motion::new(scene, view);
        let cells = if overlays.contains(&Overlay::Mesh) { self.solvers_cells() } else { SolversCells::default() };
        overlays.iter().for_each(|&overlay| marks.add_overlay(overlay, &motion, &cells));
        if is_early {
            marks.add_outline(&motion, with_dimension!(&self.carried.transport, own => own.target.is_round()));
        }
        if scene.shows_levels(view) {
            marks.add_levels(&motion);
        }
        Ok(marks)
    }

    fn solvers_cells(&self) -> SolversCells {
        let in_plane = |[x, y]: [f64; 2]| Position::new(x as f32, y as f32, 0.0);
        match self.solver_mesh() {
            Some(mesh) => SolversCells {
                edges: mesh.edges.into_iter().map(|ends| ends.map(in_plane)).collect(),
                points: mesh.points.into_iter().map(in_plane).collect(),
            },
            None => SolversCells {
                edges: self.solver_edges().into_iter().map(|ends| ends.map(|end| end.cast())).collect(),
                points: Vec::new(),
            },
        }
    }
}
