use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use super::relay::in_pool;
use crate::formats::Animation;
use crate::wasm::convert::from_image_data;
use crate::wasm::error::Result;

/// Collects the frames of a motion, for a GIF that plays them there and back.
#[wasm_bindgen]
#[derive(Default)]
pub struct Gif(Animation);

#[wasm_bindgen]
impl Gif {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, frame: &ImageData) -> Result<()> {
        let picture = from_image_data(frame)?;
        Ok(in_pool(|| self.0.extend(&[picture]))?)
    }

    /// The bytes of the file.
    pub fn bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.0.write_gif(&mut bytes)?;
        Ok(bytes)
    }
}
