//! From which side a scene is seen, and how near. `www/src/render/camera.ts` does the same.

use nalgebra::{Matrix3, Rotation3, Vector3};

use super::scene::{Position, SceneMesh};
use super::{Show, View};

/// A body that stands on a shadow is so many times smaller than its frame.
const SHADOW_ROOM: f32 = 1.18;

#[derive(Clone, Copy)]
pub struct Camera {
    /// Into coordinates with x to the right, y up and z towards the viewer.
    pub rotation: Matrix3<f32>,
    /// The distance from the origin that reaches the frame's edge.
    pub extent: f32,
    /// If the body stands on a shadow, the radius of the ball around it, in the frame's half-sides.
    pub shadow: Option<f32>,
}

/// The z that has this share of a solid's depth in front of it. A share of 0 takes nothing away, so its z is infinite.
pub fn depth_behind(share: f64) -> f32 {
    if share > 0.0 { 1.0 - 2.0 * share as f32 } else { f32::INFINITY }
}

impl Camera {
    pub fn new(mesh: &SceneMesh, view: &View) -> Self {
        if !mesh.is_solid() {
            return Self { rotation: Matrix3::identity(), extent: 1.0, shadow: None };
        }
        let time = view.time as f32;
        let reach = (1.0 - time) * mesh.half_sides().norm() + time * mesh.extent;
        let has_shadow = view.shadow && view.show != Show::Mass;
        let radius = view.zoom as f32 / if has_shadow { SHADOW_ROOM } else { 1.0 };
        let [right, down] = view.turn.map(|degrees| (degrees % 360.0).to_radians() as f32);
        let rotation = Rotation3::from_axis_angle(&Vector3::x_axis(), down)
            * Rotation3::from_axis_angle(&Vector3::y_axis(), right);
        Self { rotation: rotation.into_inner(), extent: reach / radius, shadow: has_shadow.then_some(radius) }
    }

    /// A place as the viewer sees it, in the frame's half-sides.
    pub fn seen(&self, place: &Position) -> Position {
        self.rotation * place / self.extent
    }
}
