use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;

use super::{Result, from_js, in_pool, to_js};
use crate::picture::{self, Header, Picture, Volume};

/// `{format, size, advice}` of a picture file. Throws if it is none, is cut short or is too large.
#[wasm_bindgen(js_name = readHeader)]
pub fn read_header(file: &[u8]) -> Result<JsValue> {
    #[derive(serde::Serialize)]
    struct WithAdvice {
        #[serde(flatten)]
        header: Header,
        advice: String,
    }
    let header = Header::read(file)?;
    to_js(&WithAdvice { advice: header.advice(), header })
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

    /// A built-in volume: "balls", "rings" or "helix".
    pub fn volume(name: &str) -> Result<Self> {
        Ok(Self(from_js::<Volume>(name.into())?.source()))
    }

    /// Columns, rows and slices.
    pub fn shape(&self) -> Vec<usize> {
        self.0.shape().to_vec()
    }

    /// Paints mass on along `{from: [x, y], to: [x, y], radius}`.
    pub fn paint(&mut self, stroke: JsValue) -> Result<()> {
        Ok(self.0.paint(&from_js(stroke)?)?)
    }

    /// Removes all paint.
    #[wasm_bindgen(js_name = clearPaint)]
    pub fn clear_paint(&mut self) {
        self.0.clear_paint();
    }

    /// `{shape, values}`: a picture's density, with rows from the bottom up.
    pub fn density(&self, contrast: f64, heavy: &str) -> Result<JsValue> {
        #[derive(serde::Serialize)]
        struct Grid {
            shape: [usize; 2],
            #[serde(with = "serde_wasm_bindgen::preserve")]
            values: js_sys::Float64Array,
        }
        let density = self.0.density(contrast, from_js(heavy.into())?)?;
        to_js(&Grid { shape: density.shape(), values: density.values().into() })
    }

    /// The RGBA bytes of the unmoved source, flat or as a box.
    pub fn draw(&self, view: JsValue, is_solid: bool) -> Result<Clamped<Vec<u8>>> {
        let view = from_js(view)?;
        Ok(Clamped(in_pool(|| if is_solid { self.0.draw::<3>(&view) } else { self.0.draw::<2>(&view) })?.into_rgba()))
    }
}
