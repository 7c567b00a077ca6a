//! A word that the pool shares with a thread outside it, such as the page's. When a thread of the pool traps, the
//! calling thread waits for ever, so only a third one can notice. And only a third one is free to stop a solve.

use std::sync::atomic::{AtomicU32, Ordering};

use wasm_bindgen::prelude::*;

static WORD: AtomicU32 = AtomicU32::new(0);

/// Whether a thread has trapped, or solves are to stop.
pub fn is_halted() -> bool {
    WORD.load(Ordering::Relaxed) != 0
}

/// Returns the address of a 32-bit word that from now on turns 1 when a thread of the pool panics or
/// runs out of memory. Call it after `initThreadPool`. While the word holds 2, every solve ends as cancelled, even
/// within a factorisation. Store 0 again once it has ended.
#[wasm_bindgen(js_name = watchPool)]
pub fn watch_pool() -> usize {
    let address = WORD.as_ptr() as usize;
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
