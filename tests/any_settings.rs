//! Whatever the settings, the library solves what the manual allows, and names what is wrong with the rest.

use brenier::jobs::dirichlet::{Domain, Problem};
use brenier::jobs::warp::{Job, Onto};
use brenier::render::View;
use brenier::{Error, Unobserved};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{from_value, json};

use crate::common::silhouette;
use crate::common::testing::seeded;

/// Mostly sensible, and sometimes not.
fn number(usual: std::ops::Range<f64>) -> impl Strategy<Value = f64> {
    prop_oneof![8 => usual, 1 => select(vec![0.0, -1.0, 1.0, 1e-300, 1e300])]
}

/// The result, unless a setting is faulty. Then the error must name one that is.
fn unless_faulty<T>(result: brenier::Result<T>, is_faulty: &[(&str, bool)]) -> Option<T> {
    let faults: Vec<_> = is_faulty.iter().filter_map(|&(name, is_faulty)| is_faulty.then_some(name)).collect();
    match result {
        Ok(value) if faults.is_empty() => Some(value),
        Err(Error::Setting { name, .. }) if faults.contains(&name) => None,
        other => panic!("{:?} with the faults {faults:?}", other.map(|_| "solved")),
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn of_a_warp(
        size in prop::array::uniform2(select(vec![1, 2, 7, 300])),
        (onto, mode) in (0..5_usize, select(vec!["free", "mass"])),
        (centre, contrast) in (prop::array::uniform2(number(-0.7..0.7)), number(1.0..100.0)),
        (cells, rounds) in (select(vec![0, 1, 2, 2, 3, 3, u32::MAX]), prop::option::of(0..4)),
        (frame, time, cut, show) in (0..40_usize, number(0.0..1.0), number(0.0..1.0), select(vec!["picture", "flow", "area", "potential", "density"])),
    ) {
        let source = silhouette(size[0], size[1], |x, y| x > y);
        let is_free = mode == "free";
        let depth = if onto % 2 == 0 { centre[0].hypot(centre[1]) } else { centre[0].abs().max(centre[1].abs()) };
        let faults = [
            ("contrast", contrast < 1.0),
            ("onto", is_free && onto == 4),
            ("centre", is_free && depth >= 1.0),
            ("rounds", is_free && rounds == Some(0)),
            ("cells", !(if is_free { 1 } else { 2 }..=3).contains(&cells)),
        ];
        let onto = [Onto::Disc, Onto::Square, Onto::Ball, Onto::Cube, Onto::Picture(silhouette(size[1], 5, |x, _| x > 0.5))][onto].clone();
        let settings = from_value(json!({ "mode": mode, "centre": centre, "contrast": contrast, "cells": cells, "rounds": rounds })).unwrap();
        if let Some(warp) = unless_faulty(Job::new(source, onto, settings).solve(&mut Unobserved), &faults) {
            let probe = warp.probe(&[vec![0.0; warp.dimension()]]).unwrap();
            prop_assert!(probe.mapped[0].iter().all(|along| along.is_finite()));
            let view: View = from_value(json!({ "size": frame, "time": time, "cut": cut, "show": { "kind": show, "contrast": contrast, "heavy": "dark" } })).unwrap();
            let faults = [("size", frame == 0), ("time", !(0.0..=1.0).contains(&time)), ("cut", !(0.0..=1.0).contains(&cut))];
            prop_assert!(unless_faulty(warp.draw(&view), &faults).is_none_or(|picture| picture.width() == frame));
        }
    }

    #[test]
    fn of_a_shape(
        (size, onto) in (prop::array::uniform2(select(vec![2, 7, 300])), 0..5_usize),
        (mode, contrast) in (select(vec!["mass", "shape"]), select(vec![json!("inf"), json!(1e4), json!(1e300)])),
        (cells, blur) in (select(vec![1, 2, 3, 9]), prop::option::of(number(1.5..5.0).prop_filter("wide enough", |blur| *blur != 1.0))),
        (time, cut, show) in (select(vec![0.0, 0.4, 1.0]), select(vec![0.0, 0.5, 1.0]), select(vec!["picture", "mass", "flow", "area", "potential", "density"])),
    ) {
        let faults = [("cells", cells == 1), ("blur", blur.is_some_and(|blur| !(0.1..1e3).contains(&blur)))];
        let onto = [Onto::Disc, Onto::Square, Onto::Ball, Onto::Cube, Onto::Picture(silhouette(size[1], 5, |x, _| x > 0.4))][onto].clone();
        let settings = from_value(json!({ "mode": mode, "contrast": contrast, "cells": cells, "blur": blur, "solver": "sinkhorn" })).unwrap();
        let job = Job::new(silhouette(size[0], size[1], |x, y| x > y), onto, settings);
        if let Some(warp) = unless_faulty(job.solve(&mut Unobserved), &faults) {
            let (report, origin) = (warp.report(), [vec![0.0; warp.dimension()]]);
            prop_assert!((report.distance + report.quality.mass_error + report.quality.boundary_error).is_finite());
            prop_assert!(warp.probe(&origin).unwrap().mapped[0].iter().chain(&warp.preimages(&origin).unwrap()[0]).all(|along| along.is_finite()));
            let view: View = from_value(json!({ "size": 30, "time": time, "cut": cut, "show": { "kind": show, "contrast": 1e300, "heavy": "light" } })).unwrap();
            prop_assert_eq!(warp.draw(&view).unwrap().width(), 30);
        }
    }

    #[test]
    fn of_a_dirichlet_problem(
        (domain, h) in (select(vec![Domain::Square, Domain::Disc, Domain::Cube]), number(0.7..2.0)),
        (f, g) in (number(0.0..9.0), select(vec!["0", "x*y", "1e300*x", "abs(x - 0.3)", "log(x)"])),
        (degree, smoothness, collocation_degree) in (0..6, 1..3, prop::option::of(0..8)),
        (method, adapt) in (select(vec!["newton", "anderson", "iterative", "averaged"]), any::<bool>()),
        (a, p) in (prop::option::of(number(1.0..90.0)), prop::option::of(number(-5.0..5.0))),
    ) {
        let problem: Problem = from_value(json!({
            "f": format!("{f:e}"), "g": g, "degree": degree, "smoothness": smoothness, "collocation_degree": collocation_degree,
            "method": method, "adapt": adapt, "max_simplices": 40, "a": a, "p": p, "max_iterations": 30,
        })).unwrap();
        let faults = [
            ("h", h < 0.5),
            ("f", f < 0.0),
            ("g", g == "log(x)"),
            ("degree", degree < 2),
            ("collocation-degree", collocation_degree.is_some_and(|own| own < degree)),
            ("a", a.is_some_and(|a| a <= 0.0)),
        ];
        let result = domain.mesh(h).and_then(|mesh| problem.solve(mesh, &mut Unobserved));
        let overflows = g.contains("1e300") || [Some(f), a, p].contains(&Some(1e300));
        if !(overflows && matches!(result, Err(Error::Breakdown(_)))) && let Some(answer) = unless_faulty(result, &faults) {
            prop_assert!(answer.probe(&[vec![0.2; answer.report(5).dimension]]).unwrap().values[0].is_finite());
        }
    }
}
