//! Parallel loops. Many last only microseconds, and in a browser rayon puts an idle thread to sleep
//! at once. Waking it takes longer than such a loop, so [`join`] keeps it looking for work a while.
//!
//! The loops take their work as `dyn`, so that rayon's code is not compiled again for each of about a hundred callers.
//! That would add 7% to all that the compiler has to optimise.

use std::sync::atomic::{AtomicBool, Ordering};

/// Work on fewer entries than this is not worth handing to another thread.
pub const TASK_ENTRIES: usize = 4096;
/// How often a waiting thread looks for work before it sleeps: some tens of microseconds. More gains nothing
/// on free cores, and on busy ones it takes the core from the very thread that is waited for.
const SPINS: usize = 250;

/// `item` of each index below `count`, with `per_task` of them to a task.
///
/// Use this and not a parallel iterator, for which all of rayon's machinery is compiled anew at each
/// call, which slows the build.
pub fn map<T: Send>(count: usize, per_task: usize, item: impl Fn(usize) -> T + Sync) -> Vec<T> {
    fn compiled_once<T: Send>(count: usize, per_task: usize, item: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
        let mut tasks: Vec<Vec<T>> = Vec::new();
        tasks.resize_with(count.div_ceil(per_task).max(1), Vec::new);
        for_each_chunk(&mut tasks, 1, |task, items| items[0].extend((task * per_task..count).take(per_task).map(item)));
        let mut items = Vec::with_capacity(count);
        tasks.iter_mut().for_each(|task| items.append(&mut std::mem::take(task)));
        items
    }
    compiled_once(count, per_task, &item)
}

/// Clears a flag when it is dropped, which a panic does too.
struct Clear<'a>(&'a AtomicBool);

impl Drop for Clear<'_> {
    fn drop(&mut self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

fn help_while(goes_on: impl Fn() -> bool) {
    let mut in_vain = 0;
    while in_vain < SPINS && goes_on() {
        if rayon::yield_now() == Some(rayon::Yield::Executed) {
            in_vain = 0;
        } else {
            in_vain += 1;
            std::thread::yield_now();
        }
    }
}

/// Like [`rayon::join`], but stays awake a little longer while another thread finishes `second`.
pub fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    fn compiled_once(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
        let is_running = AtomicBool::new(false);
        rayon::join(
            || {
                first();
                help_while(|| is_running.load(Ordering::Relaxed));
            },
            || {
                is_running.store(true, Ordering::Relaxed);
                let _clear = Clear(&is_running);
                second();
            },
        );
    }
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    compiled_once(&mut || a = first.take().map(|work| work()), &mut || b = second.take().map(|work| work()));
    a.zip(b).expect("both have run")
}

/// Calls `work` with the index of each chunk and the chunk, and sums what it returns in a fixed order.
pub fn sum_chunks<T: Send>(entries: &mut [T], length: usize, work: impl Fn(usize, &mut [T]) -> f64 + Sync) -> f64 {
    type Work<'a, T> = dyn Fn(usize, &mut [T]) -> f64 + Sync + 'a;
    fn halve<T: Send>(entries: &mut [T], length: usize, first: usize, work: &Work<T>) -> f64 {
        let half = entries.len().div_ceil(length) / 2;
        if half == 0 {
            return work(first, entries);
        }
        let (left, right) = entries.split_at_mut(half * length);
        let (left, right) = join(|| halve(left, length, first, work), || halve(right, length, first + half, work));
        left + right
    }
    halve(entries, length, 0, &work)
}

pub fn for_each_chunk<T: Send>(entries: &mut [T], length: usize, work: impl Fn(usize, &mut [T]) + Sync) {
    sum_chunks(entries, length, |index, chunk| {
        work(index, chunk);
        0.0
    });
}

/// The same for chunks that are too short to be a task each.
pub fn for_each_line<T: Send>(entries: &mut [T], length: usize, work: impl Fn(usize, &mut [T]) + Sync) {
    let per_task = TASK_ENTRIES.div_ceil(length);
    for_each_chunk(entries, length * per_task, |task, lines| {
        (task * per_task..).zip(lines.chunks_mut(length)).for_each(|(line, entries)| work(line, entries));
    });
}
