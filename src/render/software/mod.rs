//! Draws a scene without a graphics card.

mod filter;
mod frame;
mod level_set;
pub mod mass;
mod raster;
mod shading;
mod shape;
mod solid;

use self::frame::Frame;
use self::shading::Shading;
use super::scene::Field;
use super::{Scene, Show, View};
use crate::Result;
use crate::picture::Picture;

pub fn draw(scene: &Scene, view: &View) -> Result<Picture> {
    view.check()?;
    let (mesh, colouring) = (&scene.mesh, scene.colouring(view.show)?);
    let frame = Frame::new(mesh, colouring.field(), view);
    if view.show == Show::Mass {
        return Ok(mass::draw(&frame, &scene.matter, view.size));
    }
    let surfaces = match (colouring.field(), scene.cutout()) {
        (_, None) if !mesh.is_solid() => frame.flat_surface(),
        (_, Some(cutout)) if !mesh.is_solid() => frame.flat_shape(scene.matter.masses(), cutout),
        (_, Some(cutout)) => shape::surface(&frame, cutout),
        (Some(Field::Potential), None) => solid::level_surfaces(&frame),
        (_, None) => solid::outside(&frame),
    };
    Ok(surfaces.draw(view.size, &Shading::new(&colouring, scene.cutout(), &frame)))
}
