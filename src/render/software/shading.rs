//! The colour of a point of the source.

use super::filter::{Footprint, Texture};
use super::raster::{Attributes, Shader};
use crate::picture::pixels::Colour;
use crate::picture::sampling::{Place, neighbours};
use crate::render::scene::{Colouring, Scale};

const PAINT: Colour = Colour::new(255.0, 120.0, 30.0, 255.0);
const PAINT_OPACITY: f32 = 0.55;
/// A solid is opaque. Its transparent parts have this colour.
const CLAY: Colour = Colour::new(200.0, 200.0, 205.0, 255.0);

/// Where a [`Vertex`](super::raster::Vertex) keeps what. The source point, scaled to [0, 1]³ with y
/// from the top down, comes first.
const LIGHT: usize = 3;
const FIELD: usize = 4;

pub struct Shading<'a> {
    colouring: &'a Colouring,
    slices: Vec<Texture<'a>>,
    is_solid: bool,
}

impl<'a> Shading<'a> {
    pub fn new(colouring: &'a Colouring, is_solid: bool) -> Self {
        Self { colouring, slices: colouring.slices.iter().map(Texture::new).collect(), is_solid }
    }
}

#[inline]
fn on_scale(scale: &Scale, grey: f32, field: f32) -> Colour {
    let share = scale.offset + scale.per_grey * grey / 255.0 + scale.per_field * field;
    let [red, green, blue] = scale.colours[usize::from((255.0 * share + 0.5) as u8)].map(f32::from);
    Colour::new(red, green, blue, 255.0)
}

impl Shader for Shading<'_> {
    type Filter = Footprint;

    fn filter(&self, steps: &[Attributes; 2]) -> Footprint {
        self.slices[0].footprint(steps.map(|step| Place::new(step[0], step[1])))
    }

    #[inline]
    fn shade(&self, at: &Attributes, footprint: &Footprint) -> Colour {
        let place = Place::new(at[0], at[1]);
        let ([behind, before], share) = neighbours(at[2], self.slices.len());
        let mut colour = self.slices[behind].sample(place, footprint);
        if before != behind {
            colour = colour.lerp(&self.slices[before].sample(place, footprint), share);
        }
        if let Some(scale) = &self.colouring.scale {
            colour = on_scale(scale, colour.x, at[FIELD]);
        }
        if let Some(paint) = &self.colouring.paint {
            colour = colour.lerp(&PAINT, PAINT_OPACITY * paint.cover(place));
        }
        if self.is_solid {
            colour = (colour + CLAY * (1.0 - colour.w / 255.0)) * at[LIGHT];
            colour.w = 255.0;
        }
        colour
    }
}
