//! Draws a scene without a graphics card.

mod filter;
mod frame;
mod level_set;
mod raster;
mod shading;
mod solid;

use self::frame::Frame;
use self::shading::Shading;
use super::scene::Field;
use super::{Scene, View};
use crate::Result;
use crate::picture::Picture;

pub fn draw(scene: &Scene, view: &View) -> Result<Picture> {
    view.check()?;
    let (mesh, colouring) = (&scene.mesh, scene.colouring(view.show)?);
    let frame = Frame::new(mesh, colouring.field(), view);
    let surfaces = match colouring.field() {
        _ if !mesh.is_solid() => frame.flat_surface(),
        Some(Field::Potential) => solid::level_surfaces(&frame, view.cut as f32),
        _ => solid::outside(&frame, view.cut as f32),
    };
    Ok(surfaces.draw(view.size, &Shading::new(&colouring, mesh.is_solid())))
}
