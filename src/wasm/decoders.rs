//! All that the page's second module exports. It is loaded only for a file that needs it.

use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use super::convert::{from_image_data, from_js, to_js};
use super::decoded::Decoded;
use super::error::Result;
use crate::formats::raster::Raster;
use crate::formats::{ReadOptions, decode};
use crate::picture::Picture;

/// A file's stored values, for the solver's `Reader`. Throws if it is damaged, not read or past a limit.
#[wasm_bindgen(js_name = decode)]
pub fn decode_file(file: Vec<u8>, options: Ts<ReadOptions>) -> Result<Ts<Decoded>> {
    decoded(options, |options| decode::decode(file, options))
}

/// The same for a picture whose stored values the browser has decoded, at any size. Only its colour profile is read.
#[wasm_bindgen(js_name = withProfile)]
pub fn with_profile(file: &[u8], stored: &ImageData, options: Ts<ReadOptions>) -> Result<Ts<Decoded>> {
    let stored = from_image_data(stored)?;
    decoded(options, |options| decode::with_profile(file, stored, options))
}

/// Whether `withProfile` would change any colours or give a note. It need not wait for the pixels.
#[wasm_bindgen(js_name = profileMatters)]
pub fn profile_matters(file: &[u8]) -> Result<bool> {
    let trial = Picture::from_fn(1, 1, |_, _| [u8::MAX; 4]);
    let layout = decode::with_profile(file, trial, &ReadOptions::default())?.layout;
    Ok(layout.has_srgb || !layout.notes.is_empty())
}

fn decoded(
    options: Ts<ReadOptions>,
    decode: impl FnOnce(&ReadOptions) -> crate::Result<Raster>,
) -> Result<Ts<Decoded>> {
    let options: ReadOptions = from_js(options)?;
    options.check()?;
    let raster = decode(&options)?;
    to_js(&Decoded { layout: raster.layout, bytes: raster.bytes.as_slice().into() })
}
