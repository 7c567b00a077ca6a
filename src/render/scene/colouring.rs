//! What colours the points of a scene.

use std::sync::Arc;

use colorous::Gradient;
use serde::Serialize;

use crate::Result;
use crate::picture::paint::Paint;
use crate::picture::pyramid::Pyramid;
use crate::picture::{Picture, Source};
use crate::render::Show;
use crate::transport::Density;

/// Scales of ratios run from 2⁻³ to 2³.
const OCTAVES: f32 = 3.0;

/// Textures that ride on the mesh, and how numbers become colours.
pub struct Colouring {
    /// From z = −1 up. Each spans the source's box.
    pub slices: Arc<[Pyramid]>,
    /// Lies over all slices.
    pub paint: Option<Arc<Paint>>,
    /// Without one, the slices' own colours show.
    pub scale: Option<Scale>,
}

/// A number at each node of the mesh.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Field {
    /// The mesh's potential.
    Potential,
    /// log₂ of the change of area or volume at the time of the drawing.
    Swelling,
}

/// Picks from `colours` at the share `offset + per_grey · the slices' grey + per_field · field`,
/// where grey runs from 0 to 1.
#[derive(Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Scale {
    /// 256 of them, as red, green and blue.
    pub colours: Vec<[u8; 3]>,
    pub field: Option<Field>,
    pub offset: f32,
    pub per_grey: f32,
    pub per_field: f32,
}

impl Scale {
    /// For numbers from low to high.
    pub const SEQUENTIAL: Gradient = colorous::VIRIDIS;
    /// For numbers on either side of a middle, from high to low.
    pub const DIVERGING: Gradient = colorous::PURPLE_ORANGE;

    fn new(gradient: Gradient, field: Option<Field>, [offset, per_grey, per_field]: [f32; 3]) -> Self {
        let colours = (0..256).map(|step| gradient.eval_rational(step, 256).into_array()).collect();
        Self { colours, field, offset, per_grey, per_field }
    }
}

impl Colouring {
    pub fn new(source: &Source, show: Show) -> Result<Self> {
        let per_octave = 0.5 / OCTAVES;
        let scaled = |slices, scale| Self { slices, paint: None, scale: Some(scale) };
        let own = source.slices().clone();
        Ok(match show {
            Show::Picture => Self { slices: own, paint: source.paint_layer().cloned(), scale: None },
            Show::Area => scaled(own, Scale::new(Scale::DIVERGING, Some(Field::Swelling), [0.5, 0.0, -per_octave])),
            Show::Potential => scaled(own, Scale::new(Scale::SEQUENTIAL, Some(Field::Potential), [0.0, 0.0, 1.0])),
            Show::Density { contrast, heavy } => {
                let (slices, octaves) = logarithms(&source.density(contrast, heavy)?, contrast);
                scaled(slices, Scale::new(Scale::SEQUENTIAL, None, [0.0, octaves / (octaves - 1.0).max(1e-6), 0.0]))
            }
            Show::Flow { contrast, heavy } => {
                let density = source.density(contrast, heavy)?;
                let (slices, octaves) = logarithms(&density, contrast);
                let mean = density.values().iter().sum::<f64>() / density.values().len() as f64;
                let weights = [0.5 - per_octave * mean.log2() as f32, per_octave * octaves, -per_octave];
                scaled(slices, Scale::new(Scale::SEQUENTIAL, Some(Field::Swelling), weights))
            }
        })
    }

    pub fn field(&self) -> Option<Field> {
        self.scale.as_ref()?.field
    }
}

/// Grey slices that are black for 1, and the octaves from there to white.
fn logarithms(density: &Density<3>, contrast: f64) -> (Arc<[Pyramid]>, f32) {
    // Paint can double the heaviest tone.
    let ([width, height, _], octaves) = (density.shape(), (2.0 * contrast).log2() as f32);
    let slice = |values: &[f64]| {
        Picture::from_fn(width, height, |column, row| {
            let grey = (255.0 * (values[(height - 1 - row) * width + column] as f32).log2() / octaves).ceil() as u8;
            [grey, grey, grey, 255]
        })
    };
    (density.values().chunks(width * height).map(slice).map(Pyramid::new).collect(), octaves)
}
