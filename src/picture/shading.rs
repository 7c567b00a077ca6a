//! The colour of a point of the source.

use super::pixels::Colour;
use super::raster::{Attributes, Shader};
use super::texture::{Footprint, Place, neighbours};
use super::{Heavy, Picture, Source};
use crate::Result;

const PAINT: Colour = Colour::new(255.0, 120.0, 30.0, 255.0);
const PAINT_OPACITY: f32 = 0.55;
/// A solid is opaque. Its transparent parts have this colour.
const CLAY: Colour = Colour::new(200.0, 200.0, 205.0, 255.0);

/// Expects attributes whose source point is scaled to [0, 1]³, with y from the top down.
pub struct SourceShader<'a> {
    source: &'a Source,
    is_solid: bool,
}

impl<'a> SourceShader<'a> {
    pub fn new(source: &'a Source, is_solid: bool) -> Self {
        source.slices().iter().for_each(|slice| slice.prepare());
        Self { source, is_solid }
    }
}

impl Shader for SourceShader<'_> {
    type Filter = Footprint;

    fn filter(&self, steps: &[Attributes; 2]) -> Footprint {
        self.source.slices()[0].footprint(steps.map(|step| step.xy()))
    }

    #[inline]
    fn shade(&self, at: &Attributes, footprint: &Footprint) -> Colour {
        let (slices, place) = (self.source.slices(), Place::new(at.x, at.y));
        let ([behind, before], share) = neighbours(at.z, slices.len());
        let mut colour = slices[behind].sample(place, footprint);
        if before != behind {
            colour = colour.lerp(&slices[before].sample(place, footprint), share);
        }
        if let Some(paint) = self.source.paint_layer() {
            colour = colour.lerp(&PAINT, PAINT_OPACITY * paint.cover(place));
        }
        if self.is_solid {
            colour = (colour + CLAY * (1.0 - colour.w / 255.0)) * at.w;
            colour.w = 255.0;
        }
        colour
    }
}

/// A source that shows another's density in viridis, from 1 to the contrast.
pub fn density_picture(source: &Source, contrast: f64, heavy: Heavy) -> Result<Source> {
    let density = source.density::<3>(contrast, heavy)?;
    let [width, height, _] = density.shape();
    let colours: Vec<_> = (0..=255).map(|step| colorous::VIRIDIS.eval_rational(step, 256)).collect();
    let slice = |values: &[f64]| {
        Picture::from_fn(width, height, |column, row| {
            let share = values[(height - 1 - row) * width + column].ln() / contrast.ln().max(1e-9);
            let colour = colours[usize::from((255.0 * share) as u8)];
            [colour.r, colour.g, colour.b, 255]
        })
    };
    Source::new(density.values().chunks(width * height).map(slice).collect())
}
