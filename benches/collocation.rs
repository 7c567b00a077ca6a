//! The sparse factorisation against faer's dense one, the memory of the largest usual problem, and
//! what the estimate and the cures add to the paper's method.

use std::time::Instant;

use brenier::Unobserved;
use brenier::collocation::{Dirichlet, Method, Work};
use brenier::jobs::dirichlet::{Domain, Equation, Formula, Problem};
use brenier::mesh::{AnyMesh, Mesh};
use brenier::spline::{Degree, Potential, Smoothness, SplineSpace};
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

/// The seconds of the paper's method alone, with no estimate and no cures.
fn time_bare<const D: usize>(mesh: Mesh<D>, equation: Equation, [f, g]: [&str; 2]) -> f64 {
    let started = Instant::now();
    let [f, g] = [f, g].map(|text| Formula::<D>::parse(text).unwrap());
    let problem = match equation {
        Equation::Poisson => Dirichlet::poisson(|point| f.value(point), |point| g.value(point)),
        _ => Dirichlet::new(|point| f.value(point), |point| g.value(point)),
    };
    let space = SplineSpace::new(mesh, Degree(Problem::default().degree), Smoothness::C1).unwrap();
    problem.solve(&space, Method::Newton, &mut Unobserved).unwrap();
    started.elapsed().as_secs_f64()
}

fn compare_with_bare_method() {
    use Equation::{MongeAmpere, Poisson};
    let flat = ["(1 + x^2 + y^2) exp(x^2 + y^2)", "u3ds3"];
    let solid = ["(1 + x^2 + y^2 + z^2) exp(1.5(x^2 + y^2 + z^2))", "u3ds3"];
    let laplacian = ["(3 + x^2 + y^2 + z^2) exp((x^2 + y^2 + z^2)/2)", "u3ds3"];
    println!("| Problem, at default settings | The paper's method alone | With estimate and cures | Ratio |");
    println!("| --- | --- | --- | --- |");
    for (name, domain, equation, data) in [
        ("u3ds3 on the square", Domain::Square, MongeAmpere, flat),
        ("u3ds3 on the cube", Domain::Cube, MongeAmpere, solid),
        ("u3ds3 on the ball", Domain::Ball, MongeAmpere, solid),
        ("u3ds3 on the L in 3D, Poisson", Domain::LetterL, Poisson, laplacian),
        ("Δu = 1, g = 0 on the L in 2D", Domain::FlatL, Poisson, ["1", "0"]),
        ("f = 1, g = 0 on the square", Domain::Square, MongeAmpere, ["1", "0"]),
        ("f = 1, g = 0 on the cube", Domain::Cube, MongeAmpere, ["1", "0"]),
    ] {
        let mut problem = Problem::default();
        (problem.equation, [problem.f, problem.g]) = (equation, data.map(|text| Some(text.into())));
        let (mut bare, mut whole) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..REPEATS {
            let mesh = domain.mesh(None).unwrap();
            whole = whole.min(problem.solve(mesh.clone(), &mut Unobserved).unwrap().report(2).seconds);
            bare = bare.min(match mesh {
                AnyMesh::Plane(mesh) => time_bare(mesh, equation, data),
                AnyMesh::Space(mesh) => time_bare(mesh, equation, data),
            });
        }
        println!("| {name} | {bare:.3} s | {whole:.3} s | {:.2} |", whole / bare);
    }
    println!();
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
    compare_with_bare_method();
}
