use std::sync::Arc;

use js_sys::Float64Array;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use super::relay::in_pool;
use super::scene::Scene;
use crate::formats::Header;
use crate::picture::{self, Picture, Stroke, Volume, Weighing};
use crate::render::{self, View, software};
use crate::wasm::convert::{from_image_data, from_js, from_name, to_js};
use crate::wasm::error::Result;

#[derive(Serialize, Tsify)]
pub struct FileHeader {
    #[serde(flatten)]
    header: Header,
    /// What to say if a decoder does not take this format.
    advice: String,
}

impl From<Header> for FileHeader {
    fn from(header: Header) -> Self {
        Self { advice: header.advice(), header }
    }
}

/// A flat picture's density, with rows from the bottom up.
#[derive(Serialize, Tsify)]
pub struct Density {
    shape: [usize; 2],
    #[serde(with = "serde_wasm_bindgen::preserve")]
    values: Float64Array,
}

impl Density {
    fn of(density: &crate::transport::Density<2>) -> Result<Ts<Self>> {
        to_js(&Self { shape: density.shape(), values: density.values().into() })
    }
}

/// Recognises a picture file. Throws if it is none, is cut short or is too large.
#[wasm_bindgen(js_name = readHeader)]
pub fn read_header(file: &[u8]) -> Result<Ts<FileHeader>> {
    to_js(&Header::read(file)?.into())
}

/// Collects pictures for a `Source`.
#[wasm_bindgen]
#[derive(Default)]
pub struct Slices(Vec<Picture>);

#[wasm_bindgen]
impl Slices {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the fields of an `ImageData`.
    pub fn add(&mut self, width: usize, height: usize, rgba: Clamped<Vec<u8>>) -> Result<()> {
        self.0.push(Picture::new(width, height, rgba.0)?);
        Ok(())
    }

    /// Adds an `ImageData`.
    #[wasm_bindgen(js_name = addImage)]
    pub fn add_image(&mut self, image: &ImageData) -> Result<()> {
        self.0.push(from_image_data(image)?);
        Ok(())
    }

    /// Moves the pictures into a source.
    pub fn finish(&mut self) -> Result<Source> {
        Ok(Source(picture::Source::new(std::mem::take(&mut self.0))?))
    }
}

/// What gets carried: a picture, or slices that fill a box.
#[wasm_bindgen]
pub struct Source(pub(super) picture::Source);

#[wasm_bindgen]
impl Source {
    /// From the bytes of a `.npy` file.
    #[wasm_bindgen(js_name = fromNpy)]
    pub fn from_npy(bytes: &[u8]) -> Result<Self> {
        Ok(Self(picture::Source::from_npy(bytes)?))
    }

    /// A built-in volume: "balls", "rings", "helix" or "torus".
    pub fn volume(name: &str) -> Result<Self> {
        Ok(Self(from_name::<Volume>(name)?.source()))
    }

    /// Columns, rows and slices.
    pub fn shape(&self) -> Vec<usize> {
        self.0.shape().to_vec()
    }

    /// Half the sides of its box in 3D.
    #[wasm_bindgen(js_name = halfSides)]
    pub fn half_sides(&self) -> Vec<f64> {
        self.0.half_sides::<3>().as_slice().to_vec()
    }

    /// Paints mass on along a stroke.
    pub fn paint(&mut self, stroke: Ts<Stroke>) -> Result<()> {
        Ok(self.0.paint(&from_js(stroke)?)?)
    }

    /// Removes all paint.
    #[wasm_bindgen(js_name = clearPaint)]
    pub fn clear_paint(&mut self) {
        self.0.clear_paint();
    }

    /// A part of it, turned, and without its paint.
    pub fn framed(&self, framing: Ts<picture::Framing>) -> Result<Self> {
        let framing = from_js(framing)?;
        Ok(Self(in_pool(|| self.0.framed(&framing))?))
    }

    /// `heavy` is "light" or "dark".
    pub fn density(&self, contrast: f64, heavy: &str) -> Result<Ts<Density>> {
        Density::of(&self.0.density(contrast, from_name(heavy)?)?)
    }

    /// The same for any weighing.
    pub fn weigh(&self, weighing: Ts<Weighing>) -> Result<Ts<Density>> {
        Density::of(&self.0.weigh(&from_js(weighing)?)?)
    }

    /// Whether it is a logo or a cut-out.
    #[wasm_bindgen(js_name = looksLikeShape)]
    pub fn looks_like_shape(&self) -> bool {
        in_pool(|| self.0.looks_like_shape())
    }

    /// The unmoved source, flat or as a box.
    pub fn scene(&self, is_solid: bool) -> Result<Scene> {
        let unmoved = if is_solid { render::Scene::unmoved::<3> } else { render::Scene::unmoved::<2> };
        Ok(Scene(Arc::new(in_pool(|| unmoved(&self.0))?)))
    }

    /// The same with its own mass, and without its empty parts.
    #[wasm_bindgen(js_name = weighedScene)]
    pub fn weighed_scene(&self, weighing: Ts<Weighing>, is_solid: bool) -> Result<Scene> {
        let weighing = from_js(weighing)?;
        let weighed = if is_solid { render::Scene::weighed::<3> } else { render::Scene::weighed::<2> };
        Ok(Scene(Arc::new(in_pool(|| weighed(&self.0, &weighing))?)))
    }

    /// The RGBA bytes of the unmoved source.
    pub fn draw(&self, view: Ts<View>, is_solid: bool) -> Result<Clamped<Vec<u8>>> {
        let (view, scene) = (from_js(view)?, self.scene(is_solid)?);
        Ok(Clamped(in_pool(|| software::draw(&scene.0, &view))?.into_rgba()))
    }
}
