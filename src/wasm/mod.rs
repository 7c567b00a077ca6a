//! The JavaScript bindings. They mirror the library's types, with plain objects for settings and
//! reports. Call them from a worker: they block while the pool works.

mod crash;
mod problems;
mod relay;
mod source;
mod warp;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

type Result<T> = std::result::Result<T, JsError>;

#[wasm_bindgen(start)]
fn start() {
    gemm::set_wasm_simd128(true);
}

/// The number of threads that share the work.
#[wasm_bindgen(js_name = threadCount)]
pub fn thread_count() -> usize {
    rayon::current_num_threads()
}

#[cfg(target_feature = "atomics")]
#[expect(unused_imports, reason = "naming the crate links its `initThreadPool` in")]
use wasm_bindgen_rayon::init_thread_pool;

fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    Ok(serde_wasm_bindgen::from_value(value)?)
}

fn to_js(value: &impl Serialize) -> Result<JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// Moves to a thread of the pool, from where parallel loops start much faster.
fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    rayon::scope(|_| work())
}
