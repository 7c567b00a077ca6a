//! Timing work, natively and in a browser.

/// What the work returns, and the seconds it took.
#[cfg(not(target_arch = "wasm32"))]
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = std::time::Instant::now();
    (work(), started.elapsed().as_secs_f64())
}

/// The standard library has no clock in a browser. Each worker's counts from its own start, which
/// is enough because both readings are taken on one thread.
#[cfg(target_arch = "wasm32")]
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    use wasm_bindgen::prelude::wasm_bindgen;

    #[wasm_bindgen]
    extern "C" {
        // Windows, workers and Node share this global, but no type of scope to ask for it.
        #[wasm_bindgen(thread_local_v2, js_name = performance)]
        static PERFORMANCE: web_sys::Performance;
    }

    let started = PERFORMANCE.with(web_sys::Performance::now);
    (work(), (PERFORMANCE.with(web_sys::Performance::now) - started) / 1000.0)
}
