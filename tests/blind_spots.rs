//! Detail between the collocation points, and kinks in an exact solution.

use brenier::Unobserved;
use brenier::jobs::dirichlet::Domain::{self, Ball, Cube, Disc, FlatL, Square};
use brenier::jobs::dirichlet::{Problem, Report};

const EQUATIONS: [&str; 2] = ["poisson", "monge-ampere"];

fn report(domain: Domain, equation: &str, formulas: &[(&str, &str)], more: &str) -> Report {
    let fields: String = formulas.iter().map(|(name, text)| format!(r#", "{name}": "{text}""#)).collect();
    let problem: Problem = serde_json::from_str(&format!(r#"{{"equation": "{equation}"{fields}{more}}}"#)).unwrap();
    let h = match domain {
        Ball | Cube => 1.0,
        _ => 0.25,
    };
    problem.solve(domain.mesh(h).unwrap(), &mut Unobserved).unwrap().report(2)
}

fn assert_noted(domain: Domain, formulas: &[(&str, &str)], words: &str) {
    for equation in EQUATIONS {
        let Report { notes, estimated_error, .. } = report(domain, equation, formulas, "");
        assert!(notes.concat().contains(words) && estimated_error.is_none(), "{equation}, {formulas:?}: {notes:?}");
    }
}

#[test]
fn a_narrow_source_is_found_however_it_is_written() {
    for spike in [
        "1e6 exp(-1e6 ((x - 0.4)^2 + (y - 0.3)^2))",
        "1e8 exp(-1e8 (x^2 + y^2 - 0.8x - 0.6y + 0.25))",
        "1e7 max(0, 1 - 1e7 ((x - 0.4)^2 + (y - 0.3)^2))",
        "1e-12/(1e-12 + (x - 0.4)^2 + (y - 0.3)^2)^2",
        "1e8/cosh(1e4 (x - 0.4))^2/cosh(1e4 (y - 0.3))^2",
        "1e7 (1 - tanh(1e5 (sqrt((x - 0.4)^2 + (y - 0.3)^2) - 2e-4)))",
        "1e7 (1 - ((x - 0.4)^2 + (y - 0.3)^2)/4)^4e7",
    ] {
        assert_noted(Disc, &[("f", &format!("1 + {spike}")), ("g", "0")], "detail in f near (0.4, 0.3)");
    }
    let spike = "1 + 1e9 exp(-1e6 ((x - 0.4)^2 + (y - 0.3)^2 + (z + 0.2)^2))";
    assert_noted(Ball, &[("f", spike), ("g", "0")], "detail in f near (0.4, 0.3, -0.2)");
    for domain in [Disc, Ball] {
        assert_noted(domain, &[("f", "1 + 1e7 exp(-1e14 (x + 0.7y - 0.3141)^2)"), ("g", "0")], "detail in f");
    }
}

#[test]
fn the_note_gives_the_size_of_what_is_missed_and_no_tolerance_is_met() {
    // A source of π adds ½ ln r to u, which is −1.5 at a fifth of a cell from it.
    let formulas = [("f", "1 + 1e6 exp(-1e6 ((x - 0.4)^2 + (y - 0.3)^2))"), ("g", "0")];
    let Report { converged, notes, .. } = report(Disc, "poisson", &formulas, r#", "tolerance": 1e-3"#);
    let size: f64 = notes[1].split("off by about ").nth(1).unwrap().split(';').next().unwrap().parse().unwrap();
    assert!(!converged && notes[0].contains("not met") && (1.0..4.0).contains(&size), "{notes:?}");
}

#[test]
fn narrow_detail_in_g_is_found_on_flat_and_round_boundaries() {
    for (domain, spike, place) in [
        (Square, "(x - 0.37)^2 + y^2", "(0.37, 0)"),
        (Disc, "(x - cos(1))^2 + (y - sin(1))^2", "(0.54, 0.84)"),
        (Cube, "(x - 0.37)^2 + (y - 0.2)^2 + (z - 1)^2", "(0.37, 0.2, 1)"),
        (Ball, "(x - 0.48)^2 + (y - 0.64)^2 + (z - 0.6)^2", "(0.48, 0.64, 0.6)"),
    ] {
        let depth = if matches!(domain, Cube | Ball) { "+ z^2" } else { "" };
        let g = format!("(x^2 + y^2 {depth})/2 - exp(-1e8 ({spike}))");
        assert_noted(domain, &[("f", "1"), ("g", &g)], &format!("detail in g near {place}"));
    }
}

#[test]
fn narrow_detail_in_the_exact_function_is_found() {
    let words = "detail in the exact function near (0.37, 0.61";
    assert_noted(Square, &[("exact", "x^2 + y^2 - exp(-1e8 ((x - 0.37)^2 + (y - 0.61)^2))")], words);
    let solid = "x^2 + y^2 + z^2 - 0.01exp(-1e8 ((x - 0.37)^2 + (y - 0.61)^2 + (z - 0.2)^2))";
    assert_noted(Cube, &[("exact", solid)], words);
    let rounded_kink = "x^2 + y^2 + sqrt(1e-9 + (x - 0.37)^2)";
    assert_noted(Square, &[("exact", rounded_kink)], "the exact function");
}

#[test]
fn a_kink_in_the_exact_function_is_named() {
    for exact in [
        "max(x^2 + y^2, 0.5(x^2 + y^2) + 0.2)",
        "x^2 + y^2 - min(x, y)",
        "x^2 + y^2 + abs(x - 0.5)",
        "x^2 + y^2 + 1e-3 sqrt((x - 0.3y - 0.2)^2)",
        "x^2 + y^2 + (x^2 - 0.62x + 0.0961)^0.5",
        "x^2 + y^2 + abs(x) + max(x + y - 1.9, 0)",
    ] {
        assert_noted(Square, &[("exact", exact)], "has a kink");
    }
    assert_noted(Cube, &[("exact", "x^2 + y^2 + z^2 + abs(x + y - z - 0.3)")], "has a kink");
    // The tip of a cone holds an area of gradients, but no flux.
    let cone = [("exact", "x^2 + y^2 + sqrt((x - 0.4)^2 + (y - 0.3)^2)")];
    let has_kink = EQUATIONS.map(|equation| report(Square, equation, &cone, "").notes.concat().contains("kink"));
    assert_eq!(has_kink, [false, true]);
}

#[test]
fn what_the_points_can_see_or_what_lies_outside_keeps_its_estimate() {
    let keeps_it = |domain, formulas: &[(&str, &str)]| {
        for equation in EQUATIONS {
            let Report { notes, estimated_error, .. } = report(domain, equation, formulas, "");
            assert!(estimated_error.is_some(), "{equation}, {formulas:?}: {notes:?}");
        }
    };
    for more in ["abs(x + 1)", "abs(x) + max(y, 1)", "abs(x - 0.3)^3", "max(x - 0.3, 0)^2", "abs(x - 0.41)^1.5", "x^20"]
    {
        keeps_it(Square, &[("exact", &format!("x^2 + y^2 + {more}"))]);
    }
    keeps_it(FlatL, &[("exact", "x^2 + y^2 + max(x + y - 1.6, 0) + exp(-1e8 ((x - 0.7)^2 + (y - 0.7)^2))")]);
    keeps_it(Disc, &[("exact", "-sqrt(1 - x^2 - y^2)")]);
    for f in [
        "2 + sin(30x) cos(20y)",
        "1 + 9exp(-100 (x - 0.4)^2)",
        "1 + abs(x - 0.3)",
        "1/sqrt(x)",
        "2 + tanh(1e4 (x - 0.3))",
    ] {
        keeps_it(Square, &[("f", f), ("g", "x^2 + y^2")]);
    }
    // Only g's values on the boundary count, and an exact function that is only compared with may have kinks.
    keeps_it(Square, &[("f", "4"), ("g", "x^2 + y^2 + exp(-1e8 ((x - 0.4)^2 + (y - 0.3)^2))")]);
    keeps_it(Square, &[("f", "0"), ("g", "x y"), ("exact", "max(x + y - 1, 0)")]);
}
