//! JavaScript can be called only from the thread that called us, while a solve belongs in the pool.

use std::ops::ControlFlow;

use js_sys::Function;
use wasm_bindgen::JsValue;

/// Runs `work` in the pool, and hands the events that it sends to `receive` on this thread, all that
/// have piled up at once. After `receive` breaks, so does sending.
#[cfg(target_feature = "atomics")]
pub fn relay<E: Send, T: Send>(
    work: impl FnOnce(&dyn Fn(E) -> ControlFlow<()>) -> T + Send,
    mut receive: impl FnMut(Vec<E>) -> ControlFlow<()>,
) -> T {
    let (sender, events) = std::sync::mpsc::channel();
    let mut result = None;
    rayon::in_place_scope(|scope| {
        let result = &mut result;
        scope.spawn(move |_| {
            *result = Some(work(&|event| sender.send(event).map_or(ControlFlow::Break(()), ControlFlow::Continue)))
        });
        let events = events;
        while let Ok(first) = events.recv()
            && receive([first].into_iter().chain(events.try_iter()).collect()).is_continue()
        {}
    });
    result.expect("the scope waited for the work")
}

/// Without threads there is no pool, and each event is handed over as it happens.
#[cfg(not(target_feature = "atomics"))]
pub fn relay<E, T>(
    work: impl FnOnce(&dyn Fn(E) -> ControlFlow<()>) -> T,
    receive: impl FnMut(Vec<E>) -> ControlFlow<()>,
) -> T {
    let receive = std::cell::RefCell::new(receive);
    work(&|event| receive.borrow_mut()(vec![event]))
}

/// Breaks if the listener returns false or throws.
pub fn tell(listener: Option<&Function>, news: JsValue) -> ControlFlow<()> {
    let goes_on = listener
        .is_none_or(|listener| listener.call1(&JsValue::NULL, &news).is_ok_and(|answer| answer != JsValue::FALSE));
    if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

/// Moves to a thread of the pool, from where parallel loops start much faster.
pub fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    rayon::scope(|_| work())
}
