//! What colours the points of a scene.

use std::f32::consts::LOG2_E;
use std::sync::Arc;

use colorous::Gradient;
use serde::Serialize;

use super::cutout::slices;
use super::{LEVELS, Matter, Relighting, SceneMesh};
use crate::Result;
use crate::numerics::elementary::ln;
use crate::picture::paint::Paint;
use crate::picture::pyramid::Pyramid;
use crate::picture::{Heavy, Source, ground_for};
use crate::render::Show;
use crate::transport::Density;

/// Scales of ratios run from 2⁻³ to 2³.
const OCTAVES: f32 = 3.0;
/// What the scales of density span when the contrast is infinite.
const ENDLESS_CONTRAST: f64 = 100.0;
/// A solid is opaque. Its transparent parts have this colour, unless the others would be lost in it.
pub const CLAY: [u8; 3] = [200, 200, 205];

/// Textures that ride on the mesh, and how numbers become colours.
pub struct Colouring {
    /// From z = −1 up. Each spans the source's box.
    pub slices: Arc<[Pyramid]>,
    /// Lies over all slices.
    pub paint: Option<Arc<Paint>>,
    /// Without one, the slices' own colours show.
    pub scale: Option<Scale>,
    pub relighting: Option<Relighting>,
    /// The colour of a solid's transparent parts.
    pub clay: [u8; 3],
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

impl SceneMesh {
    /// u and the colour of each of the nested surfaces, from the inside out.
    pub fn levels(&self) -> [(f32, [u8; 3]); LEVELS.len()] {
        let [least, most] = self.potential_range;
        LEVELS
            .map(|share| (least + share * (most - least), Scale::SEQUENTIAL.eval_continuous(share.into()).into_array()))
    }
}

impl Colouring {
    pub fn new(source: &Source, matter: &Matter, is_solid: bool, show: Show) -> Result<Self> {
        let weighed = |contrast, heavy| weighed(source, matter, contrast, heavy);
        let per_octave = 0.5 / OCTAVES;
        let scaled = |slices, scale| Self { slices, paint: None, scale: Some(scale), relighting: None, clay: CLAY };
        let own = source.slices().clone();
        Ok(match show {
            Show::Picture | Show::Mass | Show::Relit => Self {
                clay: if is_solid && !own.iter().all(Pyramid::is_opaque) {
                    clay_for(&own[own.len() / 2])
                } else {
                    CLAY
                },
                slices: own,
                paint: source.paint_layer().cloned(),
                scale: None,
                relighting: (show == Show::Relit).then(|| Relighting::new(matter, is_solid)).flatten(),
            },
            Show::Area => scaled(own, Scale::new(Scale::DIVERGING, Some(Field::Swelling), [0.5, 0.0, -per_octave])),
            Show::Potential => scaled(own, Scale::new(Scale::SEQUENTIAL, Some(Field::Potential), [0.0, 0.0, 1.0])),
            Show::Density { contrast, heavy } => {
                let (density, contrast) = weighed(contrast, heavy)?;
                let (slices, octaves) = logarithms(&density, contrast);
                scaled(slices, Scale::new(Scale::SEQUENTIAL, None, [0.0, octaves / (octaves - 1.0).max(1e-6), 0.0]))
            }
            Show::Flow { contrast, heavy } => {
                let (density, contrast) = weighed(contrast, heavy)?;
                let (slices, octaves) = logarithms(&density, contrast);
                let weights = [0.5 - per_octave * density.mean().log2() as f32, per_octave * octaves, -per_octave];
                scaled(slices, Scale::new(Scale::SEQUENTIAL, Some(Field::Swelling), weights))
            }
        })
    }

    pub fn field(&self) -> Option<Field> {
        self.scale.as_ref()?.field
    }
}

fn clay_for(slice: &Pyramid) -> [u8; 3] {
    // The lamp washes bright colours out, so they must stand out from a brighter clay than it is.
    const LIT_CLAY: [u8; 3] = [225; 3];
    Some(ground_for([slice.within(256)], LIT_CLAY)).filter(|ground| *ground != LIT_CLAY).unwrap_or(CLAY)
}

/// A density that is 1 or more, and its contrast. It is the scene's own if the two settings are.
fn weighed(
    source: &Source,
    Matter { density, weighing, .. }: &Matter,
    contrast: f64,
    heavy: Heavy,
) -> Result<(Density<3>, f64)> {
    let is_own = weighing.is_shape || (weighing.contrast, weighing.heavy) == (contrast, heavy);
    let density = if is_own { density.clone() } else { source.density(contrast, heavy)? };
    if contrast.is_finite() && !weighing.is_shape {
        return Ok((density, contrast));
    }
    // A logarithmic scale has no place for 0.
    let scale = (ENDLESS_CONTRAST - 1.0) / density.values().iter().copied().fold(0.0, f64::max);
    let values = density.values().iter().map(|value| 1.0 + scale * value).collect();
    Ok((Density::new(*density.half_sides(), density.shape(), values)?, ENDLESS_CONTRAST))
}

/// Grey slices that are black for 1, and the octaves from there to white.
fn logarithms(density: &Density<3>, contrast: f64) -> (Arc<[Pyramid]>, f32) {
    // Paint can double the heaviest tone.
    let octaves = (2.0 * contrast.min(1e30)).log2() as f32;
    let scale = 255.0 * LOG2_E / octaves;
    let pixel = |cell: usize| {
        // Rounded up, so that only 1 is black.
        let grey = u8::MAX - (255.0 - scale * ln(density.values()[cell] as f32)) as u8;
        [grey, grey, grey, 255]
    };
    (slices(density.shape(), pixel).into(), octaves)
}
