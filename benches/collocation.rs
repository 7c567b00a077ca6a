//! The sparse factorisation against faer's dense one, and the memory of the largest usual problem.

use std::time::Instant;

use brenier::Unobserved;
use brenier::collocation::Work;
use brenier::problems::{Domain, Problem};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::{Mat, Par};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const DENSE_SIZE: usize = 3000;
const REPEATS: usize = 3;

fn dense_rate() -> f64 {
    let mut matrix = Mat::from_fn(DENSE_SIZE, DENSE_SIZE, |i, j| 1.0 / (1 + i.abs_diff(j)) as f64 + f64::from(i == j));
    let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(DENSE_SIZE, Par::Seq, Default::default()));
    let started = Instant::now();
    cholesky_in_place(matrix.as_mut(), Default::default(), Par::Seq, MemStack::new(&mut scratch), Default::default())
        .unwrap();
    (DENSE_SIZE as f64).powi(3) / 3.0 / started.elapsed().as_secs_f64()
}

fn solve(degree: usize) -> Work {
    let mut problem = Problem::default();
    (problem.exact, problem.degree) = (Some("u3ds3".into()), degree);
    problem.solve(Domain::Cube.mesh(0.25).unwrap(), &mut Unobserved).unwrap().report(2).work
}

fn main() {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let runs: Vec<_> = (0..REPEATS).map(|_| (dense_rate(), one_thread.install(|| solve(6)))).collect();
    let least = |of: fn(&Work) -> f64| runs.iter().map(|run| of(&run.1)).fold(f64::INFINITY, f64::min);
    let factorisation = least(|work| work.factorisation_seconds / work.factorisations as f64);
    let assembly = least(|work| work.assembly_seconds / work.assemblies as f64);
    let (dense, sparse) =
        (runs.iter().map(|run| run.0).fold(0.0, f64::max), runs[0].1.flops_per_factorisation / factorisation);
    HEAP.reset_peak_usage();
    solve(9);

    println!("| u3ds3 on 384 tetrahedra | |\n| --- | --- |");
    println!("| faer's dense Cholesky of size {DENSE_SIZE}, one thread | {:.1} Gflop/s |", dense / 1e9);
    println!(
        "| Sparse factorisation at D = 6, one thread | {:.1} Gflop/s, {:.0}% of dense |",
        sparse / 1e9,
        100.0 * sparse / dense
    );
    println!("| One factorisation, one assembly | {:.0} ms, {:.0} ms |", 1e3 * factorisation, 1e3 * assembly);
    println!("| Peak memory at D = 9, all threads | {:.2} GB |\n", HEAP.peak_usage_as_gb());
}
