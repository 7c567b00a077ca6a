use js_sys::Uint8Array;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::formats::raster::Layout;

/// A file's stored values, on their way from the decoders to a `Reader` of the same build.
#[derive(Serialize, Deserialize, Tsify)]
pub struct Decoded {
    #[tsify(type = "unknown")]
    pub layout: Layout,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub bytes: Uint8Array,
}
