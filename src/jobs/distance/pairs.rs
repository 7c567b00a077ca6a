//! Many pairs, spread over the threads.

use std::ops::ControlFlow;

use crate::numerics::parallel;
use crate::runtime::clock::timed;
use crate::transport::distance::Distance;
use crate::{Observer, Progress, Result};

/// Batches grow while they take less than this, in seconds. The observer hears of each.
const QUICK_BATCH: f64 = 0.05;

/// `solve` gets a pair's number. In the progress, `round` is that of the pair at hand, counted from 1.
pub fn solve_all(
    count: usize,
    solve: &(dyn Fn(usize, &mut dyn Observer) -> Result<Distance> + Sync),
    observer: &mut dyn Observer,
) -> Result<Vec<Distance>> {
    let interrupt = observer.interrupt();
    let mut progress = Progress { iteration: 0, round: 0, residual: 0.0, step: 0.0 };
    let mut found = Vec::with_capacity(count);
    let mut batch = rayon::current_num_threads();
    while found.len() < count {
        let first = found.len();
        let length = batch.min(count - first);
        let (solved, seconds) = timed(|| {
            if length > 1 {
                let heeding = |_: &Progress| interrupt.check().map_or(ControlFlow::Break(()), ControlFlow::Continue);
                return parallel::map(length, 1, |pair| solve(first + pair, &mut { heeding }));
            }
            // The observer belongs to this thread, so only a pair on its own can tell it of every iteration.
            vec![solve(first, &mut |step: &Progress| {
                progress = Progress { iteration: progress.iteration + 1, round: first + 1, ..*step };
                observer.observe(&progress)
            })]
        });
        found.extend(solved.into_iter().collect::<Result<Vec<_>>>()?);
        progress = Progress { iteration: progress.iteration + 1, round: found.len(), ..progress };
        progress.tell(observer)?;
        batch = if seconds < QUICK_BATCH { 2 * batch } else { (batch / 2).max(rayon::current_num_threads()) };
    }
    Ok(found)
}
