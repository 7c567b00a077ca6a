//! The colour of a point of the source.

use super::filter::{Footprint, Texture};
use super::frame::Frame;
use super::raster::{Attributes, Shader};
use crate::picture::pixels::Colour;
use crate::picture::pyramid::Pyramid;
use crate::picture::sampling::{Place, interpolated, neighbours};
use crate::render::scene::{Colouring, Cutout, Position, Scale};

const PAINT: Colour = Colour::new(255.0, 120.0, 30.0, 255.0);
const PAINT_OPACITY: f32 = 0.55;
/// A solid is opaque. Its transparent parts have this colour.
const CLAY: Colour = Colour::new(200.0, 200.0, 205.0, 255.0);

/// Where a [`Vertex`](super::raster::Vertex) keeps what. The source point, scaled to [0, 1]³ with y
/// from the top down, comes first.
const LIGHT: usize = 3;
const FIELD: usize = 4;
pub const IMAGE: usize = 5;

/// The source's mask fades in the last part of the motion, which is 1 over this, so that pieces meet without
/// a crack. The target's mask fades in as quickly at the start.
const FADE: f32 = 100.0;

pub struct Shading<'a> {
    colouring: &'a Colouring,
    slices: Vec<Texture<'a>>,
    /// With its source's mask.
    cutout: Option<(&'a Cutout, Vec<Texture<'a>>)>,
    is_solid: bool,
    time: f32,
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
        }
    }

    /// How much of a point of a flat shape shows, given how much of the source has mass there.
    fn opacity(&self, cutout: &Cutout, cover: f32, at: &Attributes) -> f32 {
        let faded = |cover: f32, time: f32| 1.0 - (1.0 - cover) * (FADE * time).min(1.0);
        // Before the end, the soft rim of a thin target would spread over much of a wide source.
        let arrival =
            cutout.target_cover(&Position::new(at[IMAGE], at[IMAGE + 1], 0.0)) * (1.0 + FADE / 4.0 * (1.0 - self.time));
        faded(cover, 1.0 - self.time) * faded(arrival.min(1.0), self.time)
    }
}

#[inline(always)]
fn between_slices(count: usize, depth: f32, in_slice: impl Fn(usize) -> Colour) -> Colour {
    let ([behind, before], share) = neighbours(depth, count);
    if before == behind { in_slice(behind) } else { in_slice(behind).lerp(&in_slice(before), share) }
}

#[inline]
fn on_scale(scale: &Scale, grey: f32, field: f32) -> Colour {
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
                opacity = self.opacity(cutout, cover, at);
            }
            if self.colouring.scale.is_none() && cover < 0.999 {
                let fill =
                    between_slices(cutout.fill.len(), at[2], |slice| interpolated(&cutout.fill[slice].picture, place));
                // On the rim, the picture's colour is partly the ground's, or its alpha is cut by the cover.
                colour = fill.lerp(&(colour / cover.max(colour.w / 255.0).max(1e-3)), cover.powi(4));
            }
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
        colour * opacity
    }
}
