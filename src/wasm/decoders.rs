//! All that the page's second module exports. It is loaded only for a file that needs it.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use super::decoded::Decoded;
use super::error::Result;
use crate::formats::{ReadOptions, decode};

/// A file's stored values, for the solver's `Reader`. Throws if it is damaged, not read or past a limit.
#[wasm_bindgen(js_name = decode)]
pub fn decode_file(file: Vec<u8>, options: Ts<ReadOptions>) -> Result<Ts<Decoded>> {
    let options: ReadOptions = from_js(options)?;
    options.check()?;
    let raster = decode::decode(file, &options)?;
    to_js(&Decoded { layout: raster.layout, bytes: raster.bytes.as_slice().into() })
}
