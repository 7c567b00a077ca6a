//! JavaScript can be called only from the thread that called us, while a solve belongs in the pool.

use std::ops::ControlFlow;

use js_sys::Function;
use wasm_bindgen::JsValue;

use super::watch::is_halted;
use crate::wasm::convert::to_value;
use crate::{Interrupt, Observer, Progress};

/// Sends each iteration's progress, and cancels also by the word of `watchPool`.
pub struct Watched<F>(pub F);

impl<F: Fn(Progress) -> ControlFlow<()>> Observer for Watched<F> {
    fn observe(&mut self, progress: &Progress) -> ControlFlow<()> {
        if is_halted() { ControlFlow::Break(()) } else { self.0(*progress) }
    }

    fn interrupt(&self) -> Interrupt {
        Interrupt::when(is_halted)
    }
}

/// Runs `work` in the pool, and hands the events that it sends to `receive` on this thread, all that
/// have piled up at once. After `receive` breaks, so does sending.
#[cfg(target_feature = "atomics")]
pub fn relay<E: Send, T: Send>(
    work: impl FnOnce(&dyn Fn(E) -> ControlFlow<()>) -> T + Send,
    mut receive: impl FnMut(Vec<E>) -> ControlFlow<()>,
) -> T {
    use std::sync::{Condvar, Mutex, PoisonError};

    /// Waking this thread for every event would take a core from the pool, whose threads work in step.
    const REST: std::time::Duration = std::time::Duration::from_millis(15);

    struct Shared<E, T> {
        events: Vec<E>,
        is_heard: bool,
        result: Option<T>,
    }

    // Not a channel, whose atomics lie in memory that the sender allocates: see `notice_growth`.
    let shared = Mutex::new(Shared { events: Vec::new(), is_heard: true, result: None });
    let (has_news, has_ended) = (Condvar::new(), Condvar::new());
    let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let send = |event| {
        let mut shared = lock();
        if !shared.is_heard {
            return ControlFlow::Break(());
        }
        shared.events.push(event);
        has_news.notify_one();
        ControlFlow::Continue(())
    };
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| {
            let result = work(&send);
            lock().result = Some(result);
            has_news.notify_one();
            has_ended.notify_one();
        });
        loop {
            let news = has_news.wait_while(lock(), |shared| shared.events.is_empty() && shared.result.is_none());
            let events = std::mem::take(&mut news.unwrap_or_else(PoisonError::into_inner).events);
            notice_growth();
            if events.is_empty() || receive(events).is_break() {
                lock().is_heard = false;
                break;
            }
            let shared = lock();
            if shared.result.is_none() {
                drop(has_ended.wait_timeout(shared, REST));
            }
        }
    });
    notice_growth();
    let result = lock().result.take();
    result.expect("the scope waited for the work")
}

/// Chromium tells a thread late that another has grown the memory. Until then its atomics and copies there trap as out of
/// bounds. Growing by nothing brings it up to date, so do that before touching what the pool has made.
fn notice_growth() {
    #[cfg(target_feature = "atomics")]
    core::arch::wasm32::memory_grow::<0>(0);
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

/// Runs a solve in the pool, and tells the listener of its progress.
pub fn observed<T: Send>(listener: Option<Function>, solve: impl FnOnce(&mut dyn Observer) -> T + Send) -> T {
    let work = |send: &dyn Fn(Progress) -> ControlFlow<()>| solve(&mut Watched(send));
    relay(work, |steps| steps.iter().try_for_each(|step| tell(listener.as_ref(), to_value(step).unwrap_or_default())))
}

/// Moves to a thread of the pool, from where parallel loops start much faster.
pub fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    // For the time of the build: every export calls this, and rayon's scope is much code.
    fn compiled_once(work: &mut (dyn FnMut() + Send)) {
        rayon::scope(|_| work());
    }
    let (mut work, mut result) = (Some(work), None);
    compiled_once(&mut || result = work.take().map(|work| work()));
    notice_growth();
    result.expect("the scope waited for the work")
}
