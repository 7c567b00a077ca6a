//! The JavaScript bindings. They mirror the library's types, with plain objects for settings and
//! reports. Call them from a worker: they block while the pool works.

mod problems;
mod relay;
mod source;
mod warp;

use std::sync::atomic::{AtomicU32, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

type Result<T> = std::result::Result<T, JsError>;

#[wasm_bindgen(start)]
fn start() {
    gemm::set_wasm_simd128(true);
    std::panic::set_hook(Box::new(|_| PANICKED.store(1, Ordering::SeqCst)));
}

static PANICKED: AtomicU32 = AtomicU32::new(0);

/// Where in memory a 32-bit word turns 1 when any thread panics. The calling thread then waits for
/// ever, so only another one can notice and start afresh.
#[wasm_bindgen(js_name = panicAddress)]
pub fn panic_address() -> usize {
    PANICKED.as_ptr() as usize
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
