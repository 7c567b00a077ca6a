//! A box that is seen through: its far walls, then what it holds, and then its near walls as glass.

use super::frame::Frame;
use super::haze::Haze;
use super::raster::{Attributes, LIGHT, Shader};
use super::shading::Shading;
use super::solid::{self, gleam};
use crate::picture::Picture;
use crate::picture::pixels::{Colour, over, to_pixel};
use crate::picture::sampling::{Place, interpolated};
use crate::render::camera::depth_behind;
use crate::render::scene::{Colouring, Position};
use crate::render::{Scene, View};

/// How far the far walls fade to clay, behind a volume's bodies and behind a single picture.
const PALLOR: [f32; 2] = [0.1, 0.6];

pub fn draw(scene: &Scene, frame: &Frame, colouring: &Colouring, view: &View) -> Picture {
    let (size, see_through, cutout) = (view.size, view.see_through as f32, scene.cutout());
    let haze = scene.inside().map(|inside| Haze { frame, inside, colouring, cutout, see_through, size }.draw());
    if let (Some(haze), Some(_)) = (&haze, cutout) {
        return stacked(size, &[haze]);
    }
    let behind = Shading::new(colouring, None, frame).paled(PALLOR[usize::from(haze.is_none())]);
    // A single picture has nothing inside. Its front turns to glass, and lays the picture open.
    let glass_from = if haze.is_some() { f32::NEG_INFINITY } else { depth_behind(view.see_through) };
    let contents = haze.unwrap_or_else(|| {
        let mut solid = *frame;
        solid.depth = frame.depth.min(glass_from);
        solid::outside(&solid).draw(size, &Shading::new(colouring, None, frame))
    });
    let near = solid::near_walls(frame, glass_from, sheen).draw(size, &Glass);
    stacked(size, &[&solid::far_walls(frame).draw(size, &behind), &contents, &near])
}

/// How much white glass lays over what is behind it.
fn sheen(normal: &Position) -> f32 {
    0.3 * (1.0 - normal.z.max(0.0)).powi(3) + gleam(normal)
}

struct Glass;

impl Shader for Glass {
    type Filter = ();

    fn filter(&self, _: &[Attributes; 2]) {}

    fn shade(&self, at: &Attributes, (): &()) -> Colour {
        Colour::repeat(255.0 * at[LIGHT].clamp(0.0, 1.0))
    }
}

/// From the back to the front. A layer may be smaller than the result.
fn stacked(size: usize, layers: &[&Picture]) -> Picture {
    Picture::from_fn(size, size, |column, row| {
        let place = Place::new(column as f32 + 0.5, row as f32 + 0.5) / size as f32;
        let colours = layers.iter().map(|layer| interpolated(layer, place));
        to_pixel(colours.fold(Colour::zeros(), |under, own| over(own, under)))
    })
}
