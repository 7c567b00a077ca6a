//! The native part of `./build.sh bench`. Prints one line of JSON for each case and thread count.
//! Arguments pick the cases whose names contain one of them.

#[path = "../tests/common/mod.rs"]
mod common;

use std::time::{Duration, Instant};

use brenier::Unobserved;
use brenier::picture::{Source, Stroke};
use brenier::warp::{Job, Onto, Settings, Warp};
use common::{Reference, photo};
use serde::Deserialize;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

#[derive(Deserialize)]
struct Case {
    name: String,
    picture: String,
    onto: Onto,
    settings: Settings,
    reference: Option<String>,
    /// A brush stroke in this many moves. After each, a solve starts from the last result.
    moves: Option<u32>,
}

impl Case {
    /// The last result, and the mean time of the solves that count.
    fn solve(&self) -> (Warp, f64) {
        let mut source = photo(&self.picture);
        let job = |source: &Source| Job::new(source.clone(), self.onto.clone(), self.settings.clone());
        let mut warp = job(&source).solve(&mut Unobserved).unwrap();
        let mut seconds = if self.moves.is_some() { 0.0 } else { warp.summary().seconds };
        for index in 0..self.moves.unwrap_or(0) {
            let moves = f64::from(self.moves.unwrap_or(1));
            let [from, to] = [index, index + 1].map(|end| [-0.3 + 0.6 * f64::from(end) / moves, -0.3]);
            source.paint(&Stroke { from, to, radius: 0.14 }).unwrap();
            warp = job(&source).start_from(&warp).solve(&mut Unobserved).unwrap();
            seconds += warp.summary().seconds / moves;
        }
        (warp, seconds)
    }

    fn measure(&self, threads: usize) -> serde_json::Value {
        HEAP.reset_peak_usage();
        let (started, mut seconds) = (Instant::now(), Vec::new());
        let mut error = None;
        while seconds.len() < 3 || started.elapsed() < Duration::from_secs(2) {
            let (warp, taken) = self.solve();
            seconds.push(taken);
            error = error.or_else(|| self.reference.as_ref().map(|name| Reference::named(name).map_error(&warp)));
        }
        let best = seconds.into_iter().fold(f64::INFINITY, f64::min);
        serde_json::json!({ "name": self.name, "threads": threads, "seconds": best, "error": error, "bytes": HEAP.peak_usage() })
    }
}

fn main() {
    let filters: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let cases: Vec<Case> = serde_json::from_str(include_str!("cases.json")).unwrap();
    for case in
        cases.iter().filter(|case| filters.is_empty() || filters.iter().any(|filter| case.name.contains(filter)))
    {
        for threads in [1, std::thread::available_parallelism().map_or(1, usize::from)] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            println!("{}", pool.install(|| case.measure(threads)));
        }
    }
}
