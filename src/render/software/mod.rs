//! Draws a scene without a graphics card.

mod filter;
mod frame;
mod glass;
mod haze;
mod level_set;
pub mod mass;
mod raster;
mod shading;
mod shadow;
mod shape;
mod solid;

use self::frame::Frame;
use self::shading::Shading;
use super::scene::Colouring;
use super::{Scene, Show, View};
use crate::Result;
use crate::picture::Picture;

pub fn draw(scene: &Scene, view: &View) -> Result<Picture> {
    scene.check(view)?;
    let colouring = scene.colouring(view.show)?;
    let frame = Frame::new(&scene.mesh, Some(&colouring), view);
    let mut picture = draw_body(scene, &frame, &colouring, view);
    if let Some(radius) = frame.camera.shadow {
        shadow::lay_under(&mut picture, radius);
    }
    Ok(picture)
}

fn draw_body(scene: &Scene, frame: &Frame, colouring: &Colouring, view: &View) -> Picture {
    if view.show == Show::Mass {
        return mass::draw(frame, &scene.matter, view.size);
    }
    let (mesh, has_levels) = (&scene.mesh, scene.shows_levels(view));
    if mesh.is_solid() && view.see_through > 0.0 && !has_levels {
        return glass::draw(scene, frame, colouring, view);
    }
    let surfaces = match scene.cutout() {
        None if !mesh.is_solid() => frame.flat_surface(),
        Some(cutout) if !mesh.is_solid() => frame.flat_shape(&scene.matter, cutout),
        Some(cutout) => shape::surface(frame, cutout),
        None if has_levels => solid::level_surfaces(frame),
        None => solid::outside(frame),
    };
    surfaces.draw(view.size, &Shading::new(colouring, scene.cutout(), frame))
}

/// The triangles of the surfaces on which a solid's potential is constant. Each corner has its source
/// point, its image and the potential.
#[cfg(target_arch = "wasm32")]
pub fn level_triangles(mesh: &super::scene::SceneMesh) -> Vec<f32> {
    let (frame, mut numbers) = (Frame::new(mesh, None, &View::default()), Vec::new());
    for level in super::scene::LEVELS {
        for polygon in solid::level_polygons(&frame, level) {
            let fan = (2..polygon.corners().len()).flat_map(|last| [0, last - 1, last]);
            for corner in fan.map(|corner| polygon.corners()[corner]) {
                numbers.extend(corner.source.iter().chain(&corner.place).chain([&level]));
            }
        }
    }
    numbers
}
