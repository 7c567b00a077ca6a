//! The JavaScript bindings. They mirror the library's types, with plain objects for settings and
//! reports. Call them from a worker: they block while the pool works.

mod blend;
mod constants;
mod convert;
mod crash;
mod error;
mod problems;
mod relay;
mod scene;
mod source;
mod warp;

use wasm_bindgen::prelude::*;
#[cfg(target_feature = "atomics")]
#[expect(unused_imports, reason = "naming the crate links its `initThreadPool` in")]
use wasm_bindgen_rayon::init_thread_pool;

/// Without the hook, a panic would say only "unreachable".
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
}

/// The number of threads that share the work.
#[wasm_bindgen(js_name = threadCount)]
pub fn thread_count() -> usize {
    rayon::current_num_threads()
}
