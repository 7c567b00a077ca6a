//! The colour of a point of the source.

use super::filter::{Footprint, Texture};
use super::frame::Frame;
use super::raster::{Attributes, FIELD, GLEAM, IMAGE, LIGHT, Shader};
use crate::picture::pixels::{Colour, opaque, over};
use crate::picture::pyramid::Pyramid;
use crate::picture::sampling::{Place, between_slices, interpolated};
use crate::render::scene::{CLAY, Colouring, Cutout, Position, Scale};

const PAINT: Colour = Colour::new(255.0, 120.0, 30.0, 255.0);
const PAINT_OPACITY: f32 = 0.55;
/// A pixel on a shape's rim gives way to the fill once 1 over this of it is the ground's colour.
const TAINT: f32 = 25.0;

pub struct Shading<'a> {
    colouring: &'a Colouring,
    slices: Vec<Texture<'a>>,
    /// With its source's mask.
    cutout: Option<(&'a Cutout, Vec<Texture<'a>>)>,
    is_solid: bool,
    time: f32,
    pallor: f32,
}

impl<'a> Shading<'a> {
    pub fn new(colouring: &'a Colouring, cutout: Option<&'a Cutout>, frame: &Frame) -> Self {
        let textures = |slices: &'a [Pyramid]| slices.iter().map(Texture::new).collect();
        Self {
            colouring,
            slices: textures(&colouring.slices),
            cutout: cutout.map(|cutout| (cutout, textures(&cutout.source_mask))),
            is_solid: frame.mesh.is_solid(),
            time: frame.time,
            pallor: 0.0,
        }
    }

    /// The same, faded towards clay by a share.
    pub fn paled(self, pallor: f32) -> Self {
        Self { pallor, ..self }
    }
}

#[inline]
pub fn painted(colouring: &Colouring, colour: Colour, place: Place) -> Colour {
    colouring.paint.as_ref().map_or(colour, |paint| colour.lerp(&PAINT, PAINT_OPACITY * paint.cover(place)))
}

#[inline]
pub fn on_scale(scale: &Scale, grey: f32, field: f32) -> Colour {
    let share = scale.offset + scale.per_grey * grey / 255.0 + scale.per_field * field;
    let [red, green, blue] = scale.colours[usize::from((255.0 * share + 0.5) as u8)].map(f32::from);
    Colour::new(red, green, blue, 255.0)
}

impl Shader for Shading<'_> {
    /// For the slices, and for the source's mask.
    type Filter = [Footprint; 2];

    fn filter(&self, steps: &[Attributes; 2]) -> Self::Filter {
        let sides = steps.map(|step| Place::new(step[0], step[1]));
        [
            self.slices[0].footprint(sides),
            self.cutout.as_ref().map_or_else(Footprint::default, |(_, mask)| mask[0].footprint(sides)),
        ]
    }

    #[inline]
    fn shade(&self, at: &Attributes, [footprint, of_mask]: &Self::Filter) -> Colour {
        let place = Place::new(at[0], at[1]);
        let mut colour = between_slices(self.slices.len(), at[2], |slice| self.slices[slice].sample(place, footprint));
        let mut opacity = 1.0;
        if let Some((cutout, mask)) = &self.cutout {
            let cover = between_slices(mask.len(), at[2], |slice| mask[slice].sample(place, of_mask)).w / 255.0;
            if !self.is_solid {
                let image = Position::new(at[IMAGE], at[IMAGE + 1], 0.0);
                opacity = Cutout::departure(cover, self.time) * cutout.arrival(&image, self.time);
            }
            if self.colouring.scale.is_none() && cover < 0.999 {
                let fill =
                    between_slices(cutout.fill.len(), at[2], |slice| interpolated(&cutout.fill[slice].picture, place));
                // On the rim, the picture's colour is partly the ground's, or its alpha is cut by the cover.
                let alpha = colour.w / 255.0;
                let trust = cover.powi(4) * (1.0 - TAINT * (alpha - cover)).clamp(0.0, 1.0);
                colour = fill.lerp(&(colour / cover.max(alpha).max(1e-3)), trust);
            }
        }
        if let Some(scale) = &self.colouring.scale {
            colour = on_scale(scale, colour.x, at[FIELD]);
        }
        if let Some(relighting) = &self.colouring.relighting {
            colour = relighting.relit(colour, at[FIELD], self.time);
        }
        colour = painted(self.colouring, colour, place);
        if self.is_solid {
            let solid = over(colour, opaque(self.colouring.clay));
            colour = (solid.lerp(&opaque(CLAY), self.pallor) * at[LIGHT]).lerp(&Colour::repeat(255.0), at[GLEAM]);
            colour.w = 255.0;
        }
        colour * opacity
    }
}
