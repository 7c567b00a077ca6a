//! When a thread of the pool traps, the calling thread waits for ever. So only a third one, such as
//! the page's, can notice and start afresh.

use std::sync::atomic::AtomicU32;

use wasm_bindgen::prelude::*;

pub static CRASHED: AtomicU32 = AtomicU32::new(0);

/// Returns the address of a 32-bit word that from now on turns 1 when a thread of the pool panics or
/// runs out of memory. Call it after `initThreadPool`. Storing 2 there stops every solve, even one whose
/// caller is gone: WebKit cannot end a worker that is running WebAssembly.
#[wasm_bindgen(js_name = watchPool)]
pub fn watch_pool() -> usize {
    let address = CRASHED.as_ptr() as usize;
    #[cfg(target_feature = "atomics")]
    rayon::broadcast(|_| flag_traps(wasm_bindgen::memory(), address));
    address
}

// A panic hook would miss a failed allocation. Every trap rejects the promise that the thread runs in.
#[cfg(target_feature = "atomics")]
#[wasm_bindgen(inline_js = "export function flagTraps(memory, address) {
  globalThis.addEventListener?.('unhandledrejection', (event) => {
    if (!(event.reason instanceof WebAssembly.RuntimeError)) return;
    event.preventDefault();
    Atomics.store(new Int32Array(memory.buffer, address, 1), 0, 1);
  });
}")]
extern "C" {
    #[wasm_bindgen(js_name = flagTraps)]
    fn flag_traps(memory: JsValue, address: usize);
}
