//! The colour of a point of the source.

use colorous::Gradient;

use super::pixels::Colour;
use super::raster::{Attributes, Shader};
use super::texture::{Footprint, Place, neighbours};
use super::{Picture, Show, Source};
use crate::Result;

const PAINT: Colour = Colour::new(255.0, 120.0, 30.0, 255.0);
const PAINT_OPACITY: f32 = 0.55;
/// A solid is opaque. Its transparent parts have this colour.
const CLAY: Colour = Colour::new(200.0, 200.0, 205.0, 255.0);
/// Scales of ratios run from 2⁻³ to 2³.
const OCTAVES: f32 = 3.0;

/// Where a [`Vertex`](super::raster::Vertex) keeps what. The source point, scaled to [0, 1]³ with y
/// from the top down, comes first.
pub const LIGHT: usize = 3;
pub const FIELD: usize = 4;

pub struct SourceShader {
    source: Source,
    is_solid: bool,
    scale: Option<Scale>,
}

/// Colours by a number: `offset + per_grey · the source's grey + per_field · the vertices' field`.
struct Scale {
    colours: Vec<Colour>,
    offset: f32,
    per_grey: f32,
    per_field: f32,
}

impl Scale {
    fn new(gradient: Gradient, [offset, per_grey, per_field]: [f32; 3]) -> Self {
        let colour = |step| gradient.eval_rational(step, 256).into_array().map(f32::from);
        let colours = (0..256).map(colour).map(|[red, green, blue]| Colour::new(red, green, blue, 255.0)).collect();
        Self { colours, offset, per_grey, per_field }
    }
}

impl SourceShader {
    /// The vertices' field must be u from 0 to 1 for [`Show::Potential`], and otherwise log₂ of the change of area.
    pub fn new(source: &Source, show: Show, is_solid: bool) -> Result<Self> {
        let per_octave = 0.5 / OCTAVES;
        let (source, scale) = match show {
            Show::Picture => (source.clone(), None),
            Show::Area => (source.clone(), Some(Scale::new(colorous::PURPLE_ORANGE, [0.5, 0.0, -per_octave]))),
            Show::Potential => (source.clone(), Some(Scale::new(colorous::VIRIDIS, [0.0, 0.0, 1.0]))),
            Show::Density { contrast, heavy } | Show::Flow { contrast, heavy } => {
                let density = source.density::<3>(contrast, heavy)?;
                let octaves = (2.0 * contrast).log2() as f32;
                let weights = if let Show::Flow { .. } = show {
                    let mean = density.values().iter().sum::<f64>() / density.values().len() as f64;
                    [0.5 - per_octave * mean.log2() as f32, per_octave * octaves, -per_octave]
                } else {
                    [0.0, octaves / (octaves - 1.0).max(1e-6), 0.0]
                };
                (logarithms(density.shape(), density.values(), octaves)?, Some(Scale::new(colorous::VIRIDIS, weights)))
            }
        };
        source.slices().iter().for_each(|slice| slice.prepare());
        Ok(Self { source, is_solid, scale })
    }
}

/// A grey source that is black for 1 and white for 2^`octaves`.
fn logarithms([width, height, _]: [usize; 3], values: &[f64], octaves: f32) -> Result<Source> {
    let slice = |values: &[f64]| {
        Picture::from_fn(width, height, |column, row| {
            let grey = (255.0 * (values[(height - 1 - row) * width + column] as f32).log2() / octaves).ceil() as u8;
            [grey, grey, grey, 255]
        })
    };
    Source::new(values.chunks(width * height).map(slice).collect())
}

impl Shader for SourceShader {
    type Filter = Footprint;

    fn filter(&self, steps: &[Attributes; 2]) -> Footprint {
        self.source.slices()[0].footprint(steps.map(|step| Place::new(step[0], step[1])))
    }

    #[inline]
    fn shade(&self, at: &Attributes, footprint: &Footprint) -> Colour {
        let (slices, place) = (self.source.slices(), Place::new(at[0], at[1]));
        let ([behind, before], share) = neighbours(at[2], slices.len());
        let mut colour = slices[behind].sample(place, footprint);
        if before != behind {
            colour = colour.lerp(&slices[before].sample(place, footprint), share);
        }
        if let Some(scale) = &self.scale {
            let share = scale.offset + scale.per_grey * colour.x / 255.0 + scale.per_field * at[FIELD];
            colour = scale.colours[usize::from((255.0 * share + 0.5) as u8)];
        } else if let Some(paint) = self.source.paint_layer() {
            colour = colour.lerp(&PAINT, PAINT_OPACITY * paint.cover(place));
        }
        if self.is_solid {
            colour = (colour + CLAY * (1.0 - colour.w / 255.0)) * at[LIGHT];
            colour.w = 255.0;
        }
        colour
    }
}
