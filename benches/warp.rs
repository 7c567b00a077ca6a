//! The native part of `./build.sh bench`. Prints one line of JSON for each case and thread count.
//! Arguments pick the cases whose names contain one of them.

#[path = "../tests/common/mod.rs"]
mod common;

use std::time::{Duration, Instant};

use brenier::Unobserved;
use brenier::picture::Stroke;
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
    /// The length of a brush stroke, after which the solve starts from the unpainted result.
    stroke: Option<f64>,
}

impl Case {
    fn solve(&self) -> Warp {
        let mut source = photo(&self.picture);
        let job = |source| Job::new(source, self.onto.clone(), self.settings.clone());
        let cold = job(source.clone()).solve(&mut Unobserved).unwrap();
        let Some(length) = self.stroke else { return cold };
        source.paint(&Stroke { from: [0.0, -0.3], to: [length, -0.3], radius: 0.14 }).unwrap();
        job(source).start_from(&cold).solve(&mut Unobserved).unwrap()
    }

    fn measure(&self, threads: usize) -> serde_json::Value {
        HEAP.reset_peak_usage();
        let (started, mut seconds) = (Instant::now(), Vec::new());
        let mut error = None;
        while seconds.len() < 3 || started.elapsed() < Duration::from_secs(2) {
            let warp = self.solve();
            seconds.push(warp.summary().seconds);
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
