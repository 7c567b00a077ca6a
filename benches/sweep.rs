//! Seeded pairs with known distances, through `warp` and `distance`, and the time that `auto` loses on the spline.
//! Arguments pick the parts by a word of their names, and a number sets the count of pairs.

#[path = "../tests/common/mod.rs"]
mod common;

use brenier::Unobserved;
use brenier::jobs::distance::DistanceSettings;
use brenier::jobs::warp::{Mode, Settings, Solver};
use common::sweep::{Case, Outcome};
use rayon::prelude::*;

const PAIRS: u64 = 300;

/// An outcome with the truth.
struct Run(String, Outcome, f64);

impl Run {
    fn error(&self) -> f64 {
        (self.1.distance / self.2 - 1.0).abs()
    }

    /// An error under 0.1% needs no estimate.
    fn over_estimate(&self) -> f64 {
        if self.error() < 1e-3 { 0.0 } else { self.error() * self.2 / self.1.estimated_error }
    }
}

/// Each seed gets one thread.
fn for_seeds<T: Send>(count: u64, work: impl Fn(u64) -> Vec<T> + Sync) -> Vec<T> {
    let alone = |seed| rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| work(seed));
    let on_own_thread = |seed| std::thread::scope(|scope| scope.spawn(|| alone(seed)).join().unwrap());
    (0..count).collect::<Vec<_>>().into_par_iter().with_max_len(1).flat_map_iter(on_own_thread).collect()
}

fn print_row(name: &str, runs: &[Run]) {
    let count = |test: &dyn Fn(&Run) -> bool| runs.iter().filter(|run| test(run)).count();
    let greatest = |of: fn(&Run) -> f64| runs.iter().map(of).fold(0.0, f64::max);
    let is_silent = |run: &Run| run.error() > 0.01 && !run.1.has_note;
    for Run(name, outcome, truth) in
        runs.iter().filter(|run| !run.1.converged || is_silent(run) || run.over_estimate() > 5.0)
    {
        let Outcome { distance, estimated_error, converged, .. } = outcome;
        eprintln!("{name}: {distance} ± {estimated_error:.1e} for {truth}, converged: {converged}");
    }
    println!(
        "| {name} | {} | {} | {:.1}% | {:.2}% | {} | {:.1} |",
        runs.len(),
        count(&|run| run.1.converged),
        100.0 * count(&|run| run.error() <= 0.005) as f64 / runs.len() as f64,
        100.0 * greatest(Run::error),
        count(&is_silent),
        greatest(Run::over_estimate)
    );
}

fn distances(case: &Case) -> Vec<Run> {
    let run = |fits: bool| {
        let mut settings = DistanceSettings::default();
        settings.fit = fits;
        Run(case.name.clone(), case.distance(settings), case.exact[usize::from(fits)])
    };
    vec![run(false), run(true)]
}

fn warps(case: &Case) -> Vec<Run> {
    vec![Run(case.name.clone(), case.warp(), case.exact[1])]
}

fn both_ways(case: Case, runs: fn(&Case) -> Vec<Run>) -> Vec<Run> {
    let mut all = runs(&case);
    all.extend(runs(&case.reversed()));
    all
}

/// Resampling changes the distance. So the truth is a much finer solve, whose gap to the formula is printed apart.
fn turned(count: u64) {
    let mut finer = DistanceSettings::default();
    finer.tolerance = 5e-4;
    finer.memory = Some(0.2);
    let results = for_seeds(count, |seed| {
        let mut case = Case::turned(seed);
        let truth = case.distance(finer.clone()).distance;
        let gap = (truth - case.exact[0]).abs();
        case.exact = [truth, truth * case.exact[1] / case.exact[0]];
        let case = if seed % 8 < 4 { case } else { case.reversed() };
        vec![(gap, warps(&case), both_ways(case, distances))]
    });
    let gap = results.iter().map(|result| result.0).fold(0.0, f64::max);
    let (warps, distances): (Vec<_>, Vec<_>) = results.into_iter().map(|result| (result.1, result.2)).unzip();
    print_row("Turned, `distance`", &distances.into_iter().flatten().collect::<Vec<_>>());
    print_row("Turned, `warp`", &warps.into_iter().flatten().collect::<Vec<_>>());
    println!("\nTurning and resampling changed a distance by at most {gap:.2} pixels.");
}

/// The time of `auto` over that of the solver that it ends up with.
fn ratio(case: &Case, contrast: f64) -> (f64, Solver, String) {
    let solve = |solver| {
        let mut settings = Settings::default();
        settings.mode = Mode::Mass;
        settings.contrast = contrast;
        settings.solver = solver;
        case.job(settings).solve(&mut Unobserved).unwrap().summary().clone()
    };
    let auto = solve(Solver::Auto);
    let mut seconds = [auto.seconds, solve(auto.solver).seconds];
    // A high ratio may be noise.
    if seconds[0] > 2.0 * seconds[1] {
        seconds = [seconds[0].min(solve(Solver::Auto).seconds), seconds[1].min(solve(auto.solver).seconds)];
    }
    (seconds[0] / seconds[1], auto.solver, format!("{}, contrast {contrast}", case.name))
}

fn auto(count: u64) {
    let mut ratios = for_seeds(count, |seed| {
        let cases = [Case::products(seed), Case::products(seed).reversed()];
        cases.iter().flat_map(|case| [10.0, 100.0].map(|contrast| ratio(case, contrast))).collect()
    });
    ratios.sort_by(|a, b| b.0.total_cmp(&a.0));
    let splines = ratios.iter().filter(|ratio| ratio.1 == Solver::Spline).count();
    println!(
        "\n`auto` kept the spline in {splines} of {} runs. Its greatest times over the last solver's:",
        ratios.len()
    );
    ratios.iter().take(5).for_each(|(ratio, _, name)| println!("- {ratio:.1}: {name}"));
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let count = arguments.iter().find_map(|argument| argument.parse().ok()).unwrap_or(PAIRS);
    let words: Vec<_> = arguments.iter().filter(|argument| argument.parse::<u64>().is_err()).collect();
    let is_wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.to_lowercase().contains(*word));

    println!(
        "| Pairs | Runs | Converged | Within 0.5% | Worst | Over 1% without a note | Error over estimate, at worst |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    let part = |name, case: fn(u64) -> Case, runs| {
        if is_wanted(name) {
            print_row(name, &for_seeds(count, |seed| both_ways(case(seed), runs)));
        }
    };
    part("Products, `distance`", Case::products, distances);
    part("Products, `warp`", Case::products, warps);
    part("Side by side, `distance`", Case::side_by_side, distances);
    if is_wanted("turned") {
        turned(count);
    }
    if is_wanted("auto") {
        auto(count);
    }
}
