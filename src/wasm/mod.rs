//! The JavaScript bindings. They mirror the library's types, with plain objects for settings and
//! reports. Call them from a worker: they block while the pool works.
//!
//! Most visitors never need the decoders, so they make a module of their own that has no solver.

mod convert;
mod decoded;
#[cfg(brenier_decoders)]
mod decoders;
mod error;
#[cfg(not(brenier_decoders))]
mod solver;

use wasm_bindgen::prelude::*;

/// Without the hook, a panic would say only "unreachable".
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
}
