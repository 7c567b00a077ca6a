//! The native part of `./build.sh bench`. Prints one line of JSON for each case and thread count.
//! Arguments pick the cases whose names contain one of them.

#[path = "../tests/common/mod.rs"]
mod common;

use std::time::{Duration, Instant};

use brenier::Unobserved;
use brenier::jobs::blend::BlendJob;
use brenier::jobs::warp::{Job, Onto, Settings, Warp};
use brenier::picture::{Heavy, Source, Stroke};
use common::{Reference, misplaced, photo};
use serde::Deserialize;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

#[derive(Deserialize)]
struct Case {
    name: String,
    picture: String,
    #[serde(default)]
    onto: Onto,
    /// A picture in place of `onto`. The map error is then the mean, since a few points beside a tear would rule a root mean square.
    target: Option<String>,
    /// The pictures whose barycentre `picture` is.
    blend: Option<Vec<String>>,
    #[serde(default)]
    settings: Settings,
    reference: Option<String>,
    /// A brush stroke in this many moves. After each, a solve starts from the last result.
    moves: Option<u32>,
    /// Also time it with more threads than cores.
    #[serde(default)]
    crowded: bool,
}

impl Case {
    /// The last result, and the mean time of the solves that count.
    fn solve(&self) -> (Warp, f64) {
        let mut source = photo(&self.picture);
        let onto = self.target.as_deref().map(photo).map_or(self.onto.clone(), Onto::Picture);
        let job = |source: &Source| Job::new(source.clone(), onto.clone(), self.settings.clone());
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

    /// The time, and a way to find the error.
    fn run(&self) -> (f64, Box<dyn FnOnce() -> Option<f64> + '_>) {
        if let Some(names) = &self.blend {
            let blend = BlendJob::new(names.iter().map(|name| photo(name)).collect()).solve(&mut Unobserved).unwrap();
            let exact = photo(&self.picture).density::<2>(f64::INFINITY, Heavy::Light).unwrap();
            return (
                blend.report().seconds,
                Box::new(move || {
                    let mut array = Vec::new();
                    blend.write_npy(&mut array).unwrap();
                    Some(misplaced(
                        &Source::from_npy(&array).unwrap().density(f64::INFINITY, Heavy::Light).unwrap(),
                        &exact,
                    ))
                }),
            );
        }
        let (warp, seconds) = self.solve();
        let error = if self.target.is_some() { Reference::mean_error } else { Reference::map_error };
        (seconds, Box::new(move || self.reference.as_ref().map(|name| error(&Reference::named(name), &warp))))
    }

    fn measure(&self, threads: usize) -> serde_json::Value {
        HEAP.reset_peak_usage();
        let (started, mut seconds) = (Instant::now(), Vec::new());
        let mut error = None;
        while seconds.len() < 3 || started.elapsed() < Duration::from_secs(2) {
            let (taken, find_error) = self.run();
            seconds.push(taken);
            error = error.or_else(find_error);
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
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        for threads in [1, cores].into_iter().chain(case.crowded.then_some(4 * cores)) {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            println!("{}", pool.install(|| case.measure(threads)));
        }
    }
}
