//! The Dirichlet solvers against exact solutions and the paper's figures.

use brenier::jobs::dirichlet::tables::{ROUND_OFF, published};
use brenier::jobs::dirichlet::{Domain, Problem, Report};
use brenier::mesh::AnyMesh;
use brenier::{Error, Result, Unobserved};

fn try_solve(domain: Domain, h: f64, problem: &str) -> Result<Report> {
    Ok(serde_json::from_str::<Problem>(problem).unwrap().solve(domain.mesh(h)?, &mut Unobserved)?.report(41))
}

fn solve(domain: Domain, h: f64, problem: &str) -> Report {
    let report = try_solve(domain, h, problem).unwrap();
    assert!(report.converged, "{domain:?}, {problem}");
    report
}

fn l2(domain: Domain, h: f64, problem: &str) -> f64 {
    solve(domain, h, problem).errors.unwrap().l2
}

#[test]
fn the_poisson_solver_is_exact_on_polynomials_of_every_degree_and_smoothness() {
    for (degree, smoothness) in (2..=9).flat_map(|degree| [(degree, 1), (degree, 2)]) {
        for (domain, h, last) in [(Domain::FlatL, 0.25, "y"), (Domain::Cube, 1.0, "z")] {
            let exact = format!("(x - 0.3y + 0.2)^{degree} - x*{last}^({degree} - 1)");
            let problem = format!(
                r#"{{"exact": "{exact}", "equation": "poisson", "degree": {degree}, "smoothness": {smoothness}}}"#
            );
            assert!(solve(domain, h, &problem).errors.unwrap().h1 < 1e-9, "{problem}");
        }
    }
}

#[test]
fn convex_polynomials_are_solved_to_round_off_on_every_domain() {
    use Domain::*;
    for domain in [Square, Disc, FlatL, Cube, LetterL, LetterC, LetterS, Ball, ThreeQuarterBall, Torus] {
        let depth = if let AnyMesh::Space(_) = domain.mesh(1.0).unwrap() { " + z^2 + x*z/2" } else { "" };
        let report = solve(domain, 0.5, &format!(r#"{{"exact": "2x^2 + y^2 + x*y + x^3/6{depth}", "degree": 3}}"#));
        assert!(report.errors.unwrap().h1 < 1e-10 && report.folded == 0.0, "{domain:?}");
    }
}

#[test]
fn stretched_quadratics_need_no_hand_picked_start() {
    for exact in ["u3ds1", "u3ds2"] {
        assert!(
            solve(Domain::Cube, 0.5, &format!(r#"{{"exact": "{exact}"}}"#)).errors.unwrap().h1 < ROUND_OFF,
            "{exact}"
        );
    }
    assert!(l2(Domain::Cube, 0.5, r#"{"exact": "(x + y)^2 + 10(x - y + z)^2 + z^2/2 + exp(x - z)"}"#) < 1e-5);
}

#[test]
fn errors_fall_at_high_order_in_both_dimensions() {
    for (domain, h, degree, least_rate) in
        [(Domain::Square, 0.25, 5, 3.7), (Domain::Square, 0.25, 7, 5.7), (Domain::Cube, 0.5, 5, 4.0)]
    {
        for equation in ["monge-ampere", "poisson"] {
            let problem = format!(r#"{{"exact": "u3ds3", "degree": {degree}, "equation": "{equation}"}}"#);
            let rate = (l2(domain, h, &problem) / l2(domain, h / 2.0, &problem)).log2();
            assert!(rate > least_rate, "{domain:?}, {problem}: {rate}");
        }
    }
}

#[test]
fn the_papers_quick_rows_are_beaten() {
    let is_quick = |h: f64| h >= 0.5;
    let rows: Vec<_> = published().into_iter().filter(|row| !row.is_rival() && row.h.is_some_and(is_quick)).collect();
    assert_eq!(rows.len(), 16);
    for row in rows {
        let recipe = row.recipe().unwrap();
        let errors = recipe.problem.solve(recipe.mesh, &mut Unobserved).unwrap().report(101).errors.unwrap();
        assert!(
            errors.l2 <= row.l2.unwrap().max(ROUND_OFF) && errors.h1 <= row.h1.unwrap().max(ROUND_OFF),
            "{row:?}: {errors:?}"
        );
    }
}

#[test]
fn all_methods_find_the_solution_and_rank_as_expected() {
    let steps = ["newton", "anderson", "iterative", "averaged"].map(|method| {
        let report = solve(Domain::Cube, 0.5, &format!(r#"{{"exact": "u3ds3", "method": "{method}"}}"#));
        assert!(report.errors.unwrap().l2 < 2e-5, "{method}");
        assert!(method == "newton" || report.work.factorisations == 1);
        report.iterations
    });
    assert!(steps.is_sorted(), "{steps:?}");
}

#[test]
fn the_history_shows_how_the_parameter_a_sets_the_pace() {
    let contraction = [6, 9, 27].map(|a| {
        let report = try_solve(
            Domain::Cube,
            1.0,
            &format!(r#"{{"exact": "u3ds5", "method": "iterative", "a": {a}, "max_iterations": 8}}"#),
        )
        .unwrap();
        let last = report.history[8];
        assert!(!report.converged && last.smallest_eigenvalue > 0.0 && last.rho.unwrap() > last.contraction.unwrap());
        assert!(last.residual < last.running_mean && last.running_mean < report.history[0].residual);
        last.contraction.unwrap()
    });
    // Where the Hessian is near a multiple of I, a step multiplies the error by 1 − a/27.
    assert!(
        (contraction[0] - 21.0 / 27.0).abs() < 0.03
            && (contraction[1] - 18.0 / 27.0).abs() < 0.03
            && contraction[2] < 0.3,
        "{contraction:?}"
    );
}

#[test]
fn the_papers_rule_stops_when_the_residual_first_rises_and_p_sets_the_start() {
    let history =
        try_solve(Domain::Cube, 0.5, r#"{"exact": "u3ds3", "method": "averaged", "stop": "paper"}"#).unwrap().history;
    let rises: Vec<bool> = history.windows(2).map(|pair| pair[1].residual > pair[0].residual).collect();
    assert_eq!(rises.iter().position(|&rise| rise), Some(rises.len() - 1));
    let start = solve(Domain::Cube, 1.0, r#"{"exact": "u3ds1", "method": "iterative", "p": 21}"#).history[0];
    assert!(start.max.unwrap() < 1e-9 && (start.laplacian - 21.0).abs() < 1e-7);
}

#[test]
fn adapting_to_a_singular_corner_beats_a_finer_even_mesh() {
    let adapted = solve(Domain::Square, 0.5, r#"{"exact": "(x^2 + y^2)^(3/4)", "adapt": true, "max_simplices": 400}"#);
    assert!(adapted.simplices <= 400);
    assert!(adapted.errors.unwrap().l2 < l2(Domain::Square, 1.0 / 16.0, r#"{"exact": "(x^2 + y^2)^(3/4)"}"#) / 10.0);
    assert_eq!(
        solve(Domain::Cube, 1.0, r#"{"exact": "u3ds1", "adapt": true}"#).simplices,
        6,
        "an exact result is not refined"
    );
}

#[test]
fn f_and_g_give_what_the_exact_solution_gives() {
    let given = r#""f": "(1 + x^2 + y^2) exp(x^2 + y^2)", "g": "u3ds3","#;
    // On the disc a typed g is taken on the circle, and a derived one on the polygon.
    for (domain, plain, bound) in
        [(Domain::Square, false, 1e-3), (Domain::Disc, true, 1e-3), (Domain::Disc, false, 0.3)]
    {
        let [typed, derived] = [given, ""].map(|data| {
            l2(domain, 0.25, &format!(r#"{{{data} "exact": "u3ds3", "collocation_degree": 8, "plain": {plain}}}"#))
        });
        assert!((typed / derived - 1.0).abs() < bound, "{domain:?}: {typed}, {derived}");
    }
}

#[test]
fn the_norms_are_root_mean_squares_over_the_grid() {
    // The solution is zero, so the error is x on the 41 × 41 grid.
    let errors =
        solve(Domain::Square, 0.25, r#"{"exact": "x", "f": "0", "g": "0", "equation": "poisson"}"#).errors.unwrap();
    let mean_square = 81.0 / 240.0_f64;
    assert!(
        (errors.l2 - mean_square.sqrt()).abs() < 1e-12
            && (errors.h1 - (1.0 + mean_square).sqrt()).abs() < 1e-12
            && errors.max == 1.0
    );
    // The distinct second derivatives are 2, 1 and 0.
    let bent = solve(Domain::Square, 0.25, r#"{"exact": "x^2 + x*y", "f": "0", "g": "0", "equation": "poisson"}"#);
    let errors = bent.errors.unwrap();
    assert!((errors.h2.powi(2) - errors.h1.powi(2) - 5.0).abs() < 1e-12, "{errors:?}");
}

#[test]
fn bad_problems_are_refused_with_their_cause() {
    for (problem, cause) in [
        (r#"{"f": "x - 0.5", "g": "0"}"#, "f: it is negative"),
        (r#"{"f": "sqrt(x - 0.5)", "g": "0"}"#, "not finite (NaN) at ("),
        (r#"{"f": "1", "g": "1/x"}"#, "g: it is not finite"),
        (r#"{"f": "1"}"#, "g: it is missing"),
        (r#"{"exact": "z^2"}"#, "no z"),
        (r#"{"exact": "x", "degree": 1}"#, "degree"),
        (r#"{"exact": "x", "smoothness": 3}"#, "smoothness"),
        (r#"{"exact": "x", "collocation_degree": 2}"#, "collocation-degree"),
    ] {
        let message = try_solve(Domain::Square, 0.5, problem).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(matches!(try_solve(Domain::Cube, 0.05, r#"{"exact": "u3ds3", "degree": 9}"#), Err(Error::TooLarge { .. })));
    assert!(try_solve(Domain::Cube, 1e-9, r#"{"exact": "u3ds3"}"#).unwrap_err().to_string().contains("memory"));
}
