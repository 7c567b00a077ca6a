//! Transport to points and between them. Prints a line of JSON for each case, with its problem for the peers.

#[path = "../tests/common/mod.rs"]
mod common;

use std::time::Instant;

use brenier::jobs::stipple::StippleJob;
use brenier::picture::Weighing;
use brenier::transport::{CellTransport, Cloud, PointTransport};
use brenier::{Point, Unobserved};
use common::{photo, scattered};
use serde_json::{Value, json};

/// A case is repeated up to so many times, while it has taken less than so many seconds.
const ROUNDS: usize = 5;
const PATIENCE: f64 = 5.0;
const TOLERANCE: f64 = 1e-6;

/// Adds the median time, on one thread and on all, and what `solve` says of its result.
fn report(mut case: Value, solve: impl Fn() -> Value + Sync) {
    let seconds = [1, 0].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut times = Vec::new();
        while times.len() < ROUNDS && times.iter().sum::<f64>() < PATIENCE {
            let started = Instant::now();
            case["result"] = pool.install(&solve);
            times.push(started.elapsed().as_secs_f64());
        }
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    });
    case["seconds"] = json!(seconds);
    println!("{case}");
}

fn listed(points: &[Point<2>]) -> Vec<[f64; 2]> {
    points.iter().map(|&point| point.into()).collect()
}

fn main() {
    let sources = scattered(1000, 1);
    let onto_ring =
        |point: &Point<2>| Point::from([(3.0 * point.x).cos(), (3.0 * point.x).sin()]) * (0.8 + 0.1 * point.y);
    for (name, targets) in [
        ("square to square", scattered(1000, 2)),
        ("square to ring", scattered(1000, 2).iter().map(onto_ring).collect()),
        ("far apart", scattered(1000, 2).iter().map(|point| point / 2.0 + Point::from([3.0, 1.0])).collect()),
    ] {
        let case = json!({"kind": "match", "name": name, "sources": listed(&sources), "targets": listed(&targets)});
        report(case, || {
            let [source, target] = [&sources, &targets].map(|points| Cloud::even(points.clone()).unwrap());
            let plan = PointTransport::new(source, target).exact(&mut Unobserved).unwrap();
            json!({"cost": plan.cost, "iterations": plan.iterations})
        });
    }

    let (camera, mut weighing) = (photo("camera"), Weighing::default());
    weighing.contrast = 10.0;
    let stipple = StippleJob::new(camera.clone(), 5000).weighing(weighing).solve(&mut Unobserved).unwrap();
    for (name, sites) in [("scattered sites", scattered(5000, 3)), ("a stipple's sites", stipple.cells().sites.clone())]
    {
        report(json!({"kind": "cells", "name": name, "sites": listed(&sites), "tolerance": TOLERANCE}), || {
            let transport = CellTransport::new(camera.weigh(&weighing).unwrap(), Cloud::even(sites.clone()).unwrap());
            let cells = transport.tolerance(TOLERANCE).solve(&mut Unobserved).unwrap();
            json!({"cost": cells.cost, "iterations": cells.iterations, "error": cells.mass_error, "weights": cells.weights})
        });
    }

    for (name, source) in [("camera", camera), ("three bars", common::bars())] {
        for points in [500, 5000, 50_000] {
            report(json!({"kind": "stipple", "name": name, "points": points}), || {
                let stipple = StippleJob::new(source.clone(), points).solve(&mut Unobserved).unwrap();
                json!({"iterations": stipple.report().iterations, "error": stipple.report().mass_error})
            });
        }
    }
}
