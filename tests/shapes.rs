//! Densities with empty parts, against exact maps and the mathematics.

use std::f64::consts::TAU;
use std::ops::ControlFlow;

use brenier::jobs::warp::{Job, Onto, Solver, Warp};
use brenier::picture::{Source, Stroke};
use brenier::spline::Potential;
use brenier::transport::{Density, SinkhornSolution, SinkhornTransport, SplineTransport, Target};
use brenier::{Error, Lattice, Matrix, Point, Progress, Unobserved};
use proptest::prelude::*;

use crate::common::testing::seeded;
use crate::common::{Reference, field, mean_distance, photo, picture, rms_distance, silhouette, solve};

const EMPTY_GROUND: &str = r#"{"mode": "mass", "contrast": "inf"}"#;

fn solve_pair(name: &str, settings: &str) -> Warp {
    solve(&photo(&format!("shapes/{name}")), Onto::Picture(photo(&format!("shapes/{name}_target"))), settings)
}

fn carry<const D: usize>(source: &Density<D>, target: &Density<D>) -> SinkhornTransport<D> {
    SinkhornTransport::new(source.clone(), Target::weighted(target.clone()))
}

fn mean_error<const D: usize>(
    solution: &SinkhornSolution<D>,
    points: &[Point<D>],
    exact: impl Fn(&Point<D>) -> Point<D>,
) -> f64 {
    assert!(solution.converged && points.len() > 50);
    points.iter().map(|point| (solution.potential.gradient(point) - exact(point)).norm()).sum::<f64>()
        / points.len() as f64
}

#[test]
fn every_pair_has_its_exact_map_and_cost_and_the_inverse_leads_back() {
    for name in ["ellipse", "torn_disc", "wavy_horse", "torn_horse", "wavy_photo"] {
        let (warp, reference) = (solve_pair(name, EMPTY_GROUND), Reference::named(&format!("shapes/{name}")));
        let report = warp.report();
        assert!(
            report.solve.converged && report.solve.solver == Solver::Sinkhorn && report.notes.is_empty(),
            "{report:?}"
        );
        assert!(reference.mean_error(&warp) <= 1e-3, "{name}: {}", reference.mean_error(&warp));
        assert!((report.quality.cost / reference.cost - 1.0).abs() <= 0.01, "{name}: {report:?}");
        assert!(report.quality.mass_error < 0.01 && report.quality.boundary_error < 5e-3, "{name}: {report:?}");
        assert!(mean_distance(&warp.preimages(&reference.mapped).unwrap(), &reference.points) < 1.5e-3, "{name}");
    }
}

#[test]
fn a_tear_through_the_middle_of_a_column_of_cells_settles_too() {
    let warp = solve_pair("torn_disc", r#"{"mode": "mass", "contrast": "inf", "cells": 255}"#);
    assert!(warp.summary().converged && warp.summary().cells[0] % 2 == 1 && warp.summary().iterations < 300);
    assert!(Reference::named("shapes/torn_disc").mean_error(&warp) < 4e-4);
}

#[test]
fn narrow_gaussians_go_by_their_linear_map_and_with_a_blur_by_the_entropic_one() {
    let means = [[-0.4, 0.2], [0.35, -0.3]].map(Point::from);
    let deviations = [[0.06, 0.1], [0.12, 0.05]].map(Point::from);
    let [source, target] = [0, 1].map(|end| {
        field(256, 1, |point| (-(point - means[end]).component_div(&deviations[end]).norm_squared() / 2.0).exp())
    });
    let points: Vec<_> =
        Lattice::centres(&(deviations[0] * 2.0), [11; 2]).points().map(|offset| means[0] + offset).collect();
    for (blur, bound) in [(None, 5e-4), (Some(0.1), 2e-4), (Some(0.02), 2e-4)] {
        let epsilon: f64 = blur.map_or(0.0, |blur| blur * blur);
        let slopes =
            deviations[0].zip_map(&deviations[1], |a: f64, b| (epsilon.hypot(2.0 * a * b) - epsilon) / (2.0 * a * a));
        let solution = carry(&source, &target).blur(blur).solve(&mut Unobserved).unwrap();
        let error = mean_error(&solution, &points, |point| means[1] + slopes.component_mul(&(point - means[0])));
        assert!(error < bound, "blur {blur:?}: {error}");
        let hessian = solution.potential.hessian(&means[0]);
        assert!((hessian - Matrix::from_diagonal(&slopes)).norm() < 0.02, "blur {blur:?}: {hessian}");
    }
}

#[test]
fn a_torus_goes_onto_a_sheared_copy_by_the_shear() {
    let torus = |point: Point<3>| f64::from((point.xy().norm() - 0.55).hypot(point.z) < 0.22);
    let shear = Matrix::<3>::new(1.1, 0.25, 0.1, 0.25, 0.85, 0.2, 0.1, 0.2, 1.2);
    let back = shear.try_inverse().unwrap();
    let solution =
        carry(&field(64, 2, torus), &field(64, 2, |point| torus(back * point))).solve(&mut Unobserved).unwrap();
    let points: Vec<_> =
        Lattice::centres(&Point::repeat(1.0), [17; 3]).points().filter(|&point| torus(point) > 0.0).collect();
    let error = mean_error(&solution, &points, |point| shear * point);
    assert!(error < 1.5e-3, "{error}");
}

#[test]
fn it_agrees_with_the_semi_discrete_references_onto_the_disc_and_the_square() {
    for (name, onto) in [("camera", Onto::Disc), ("camera_square", Onto::Square)] {
        let warp = solve(&photo("camera"), onto, r#"{"mode": "mass", "solver": "sinkhorn"}"#);
        assert!(Reference::named(name).map_error(&warp) < 5e-4, "{name}");
    }
}

/// The share of a picture's mass whose mapped pixels fall in each bin.
fn shares_in_bins(warp: &Warp, density: &Density<2>, bins: usize, bin_of: impl Fn(f64, f64) -> usize) -> Vec<f64> {
    let centres = Lattice::centres(density.half_sides(), density.shape());
    let (points, masses): (Vec<_>, Vec<f64>) = centres
        .points()
        .zip(density.values())
        .filter(|(_, mass)| **mass > 0.0)
        .map(|(point, mass)| (vec![point.x, point.y], mass))
        .unzip();
    let (mut shares, total) = (vec![0.0; bins], masses.iter().sum::<f64>());
    for (image, mass) in warp.probe(&points).unwrap().mapped.iter().zip(masses) {
        shares[bin_of(image[0], image[1])] += mass / total;
    }
    shares
}

#[test]
fn a_photo_fills_a_silhouette_at_contrast_100() {
    let [camera, horse] = ["camera", "horse"].map(photo);
    let warp = solve(&camera, Onto::Picture(horse.clone()), r#"{"mode": "mass", "contrast": 100}"#);
    let [source, target] = [camera, horse].map(|own| own.density::<2>(100.0, Default::default()).unwrap());
    let bin = |x: f64, y: f64| (16.0 * (x + 1.0)) as usize + 32 * (16.0 * (y + 1.0)) as usize;
    let mut surplus = shares_in_bins(&warp, &source, 1024, bin);
    let total: f64 = target.values().iter().sum();
    for (point, mass) in Lattice::centres(target.half_sides(), target.shape()).points().zip(target.values()) {
        surplus[bin(point.x, point.y)] -= mass / total;
    }
    let misplaced = surplus.iter().map(|share| share.abs()).sum::<f64>() / 2.0;
    assert!(misplaced <= 0.02, "{misplaced}");
}

#[test]
fn a_cut_out_fills_the_disc_evenly_whatever_its_colours() {
    let horse = photo("shapes/blend_horse").density::<2>(f64::INFINITY, Default::default()).unwrap();
    let is_inside =
        |x: f64, y: f64| horse.values()[(192.0 * (x + 1.0)) as usize + 384 * (192.0 * (y + 1.0)) as usize] > 0.5;
    let uniform = silhouette(384, 384, is_inside).density(f64::INFINITY, Default::default()).unwrap();
    for ground in [[9, 9, 9, 0], [250, 240, 255, 255]] {
        let cut_out =
            picture(384, 384, |x, y| if is_inside(x, y) { [(100.0 * (x + 1.0)) as u8, 90, 40, 255] } else { ground });
        let source = Source::new(vec![cut_out]).unwrap();
        assert!(source.looks_like_shape());
        let bin = |x: f64, y: f64| {
            8 * ((4.0 * (x * x + y * y)) as usize).min(3) + (8.0 * y.atan2(x).rem_euclid(TAU) / TAU) as usize
        };
        let shares = shares_in_bins(&solve(&source, Onto::Disc, r#"{"mode": "shape"}"#), &uniform, 32, bin);
        let uneven = shares.iter().map(|share| (share - 1.0 / 32.0).abs()).sum::<f64>() / 2.0;
        assert!(uneven <= 0.005, "{uneven}");
    }
    assert!(!photo("camera").looks_like_shape() && !photo("coffee").looks_like_shape());
}

#[test]
fn auto_keeps_the_spline_for_gentle_densities_and_the_report_names_the_background() {
    let onto = |name| Onto::Picture(photo(name));
    for (source, onto, settings, solver) in [
        ("uniform", Onto::Disc, "{}", Solver::Collocation),
        ("camera", Onto::Disc, r#"{"mode": "mass", "contrast": 1000}"#, Solver::Spline),
        ("camera", onto("coffee"), r#"{"mode": "mass"}"#, Solver::Spline),
        ("camera", onto("horse"), r#"{"mode": "mass"}"#, Solver::Sinkhorn),
        ("camera", onto("horse"), r#"{"mode": "mass", "contrast": 100}"#, Solver::Sinkhorn),
        ("horse", onto("horse"), r#"{"mode": "mass", "contrast": 100}"#, Solver::Spline),
        ("horse", Onto::Disc, r#"{"mode": "mass", "contrast": 10000}"#, Solver::Sinkhorn),
        ("camera", Onto::Disc, r#"{"mode": "mass", "blur": 0.05}"#, Solver::Sinkhorn),
        ("camera", Onto::Disc, r#"{"mode": "mass", "empty_below": 0.3}"#, Solver::Spline),
        ("camera", Onto::Disc, r#"{"mode": "mass", "empty_below": 0.3, "contrast": "inf"}"#, Solver::Sinkhorn),
    ] {
        assert_eq!(solve(&photo(source), onto, settings).summary().solver, solver, "{source}, {settings}");
    }
    let quarter = silhouette(8, 8, |x, y| x > 0.0 && y > 0.0);
    for (settings, share) in [(r#"{"mode": "mass", "contrast": 5}"#, 0.5), (EMPTY_GROUND, 0.0), ("{}", 0.0)] {
        assert!((solve(&quarter, Onto::Square, settings).summary().background - share).abs() < 1e-12, "{settings}");
    }
}

/// Half the mean squared distance from a point to the unit disc, whose second moment is a half.
fn cost_onto_disc(point: [f64; 2]) -> f64 {
    (point[0].powi(2) + point[1].powi(2) + 0.5) / 2.0
}

#[test]
fn a_pixel_a_hairline_specks_and_a_panorama_get_their_known_costs() {
    let is_near = |along: f64, place: f64| (along - place).abs() < 1.0 / 512.0;
    let specks = |places: [[f64; 2]; 2]| {
        silhouette(512, 512, move |x, y| places.iter().any(|place| is_near(x, place[0]) && is_near(y, place[1])))
    };
    let line = |height: f64| silhouette(512, 512, move |x, y| x.abs() < 0.5 && is_near(y, height));
    let panorama = |start: f64| silhouette(1000, 100, move |x, y| (x - start).abs() < 0.3 && y > -0.5);
    for (name, source, onto, cost) in [
        ("a pixel", specks([[0.3, -0.6]; 2]), Onto::Disc, cost_onto_disc([0.3, -0.6])),
        // Each half of the disc has its centroid at 4/3π from the middle.
        (
            "specks",
            specks([[-0.9, 0.001], [0.9, 0.001]]),
            Onto::Disc,
            cost_onto_disc([0.9, 0.0]) - 0.9 * 8.0 / (3.0 * TAU),
        ),
        (
            "specks to specks",
            specks([[-0.9, -0.9], [0.9, 0.9]]),
            Onto::Picture(specks([[-0.9, -0.4], [0.9, 0.4]])),
            0.125,
        ),
        ("a hairline", line(0.001), Onto::Square, (1.0 / 12.0 + 1.0 / 3.0) / 2.0),
        ("onto a hairline", line(-0.3), Onto::Picture(line(0.3)), 0.18),
        ("a panorama", panorama(-0.6), Onto::Picture(panorama(0.6)), 0.72),
        ("one pixel in all", silhouette(1, 1, |_, _| true), Onto::Picture(silhouette(2, 2, |x, _| x > 0.0)), 1.0 / 6.0),
    ] {
        let report = solve(&source, onto, EMPTY_GROUND).report();
        assert!(
            report.solve.converged && (report.quality.cost / cost - 1.0).abs() < 0.015,
            "{name}: {cost}, {report:?}"
        );
        assert!((report.quality.mass_error + report.quality.boundary_error).is_finite(), "{name}");
        assert_eq!(
            report.quality.mass_error > 0.05,
            report.notes.iter().any(|note| note.contains("misplaces")),
            "{name}"
        );
    }
}

#[test]
fn a_density_needs_mass_and_the_spline_needs_it_everywhere() {
    let density = |values: [f64; 2]| Density::with_empty_parts(Point::repeat(1.0), [2, 1], values.to_vec());
    for values in [[0.0, 0.0], [1.0, -1e-9], [1.0, f64::NAN]] {
        assert!(matches!(density(values), Err(Error::Setting { name: "density", .. })), "{values:?}");
    }
    let refusal = SplineTransport::<2>::new(density([0.0, 1.0]).unwrap(), Target::ball()).solve(&mut Unobserved);
    assert!(matches!(refusal, Err(Error::Setting { name: "solver", .. })));
}

#[test]
fn it_shows_ever_finer_previews_counts_its_steps_and_can_be_cancelled() {
    let transport =
        SinkhornTransport::new(field(64, 2, |point: Point<2>| f64::from(point.x > point.y.abs())), Target::ball());
    let (mut told, mut cells) = (Vec::new(), Vec::new());
    let mut observer = |progress: &Progress| {
        told.push(progress.iteration);
        ControlFlow::Continue(())
    };
    let solution = transport.solve_with_previews(&mut observer, &mut |coarse| cells.push(coarse.cells[0])).unwrap();
    assert_eq!(told, (1..=solution.iterations).collect::<Vec<_>>());
    cells.push(solution.cells[0]);
    assert!(cells.len() > 4 && cells.is_sorted_by(|coarse, fine| coarse < fine), "{cells:?}");
    let mut impatient =
        |progress: &Progress| if progress.iteration < 9 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    assert_eq!(transport.solve(&mut impatient).unwrap_err(), Error::Cancelled);
}

#[test]
fn a_warm_start_ends_where_a_cold_one_does_in_fewer_steps_and_a_far_one_is_ignored() {
    let (mut source, points) = (photo("shapes/wavy_horse"), Reference::named("shapes/wavy_horse").points);
    let last = solve(&source, Onto::Disc, EMPTY_GROUND);
    source.paint(&Stroke { from: [0.0, 0.1], to: [0.02, 0.1], radius: 0.1 }).unwrap();
    let job = Job::new(source, Onto::Disc, serde_json::from_str(EMPTY_GROUND).unwrap());
    let other = solve_pair("torn_disc", EMPTY_GROUND);
    let [cold, warm, far] =
        [None, Some(&last), Some(&other)].map(|start| job.clone().start_from(start).solve(&mut Unobserved).unwrap());
    let [last_map, cold_map, warm_map, far_map] =
        [&last, &cold, &warm, &far].map(|warp| warp.probe(&points).unwrap().mapped);
    let [off, moved] = [&cold_map, &last_map].map(|other| rms_distance(&warm_map, other));
    assert!(off < 5e-4 && moved > 2.0 * off, "{off}, {moved}");
    assert!(warm.summary().iterations * 4 <= cold.summary().iterations, "{:?}", warm.summary());
    assert_eq!(far_map, cold_map);
}

#[test]
fn the_map_does_not_depend_on_the_threads() {
    let points = Reference::named("shapes/torn_horse").points;
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve_pair("torn_horse", EMPTY_GROUND).probe(&points).unwrap().mapped)
    });
    assert_eq!(one, three);
}

/// Up to three balls, each as its centre, radius and density.
type Blobs = Vec<([f64; 3], f64, f64)>;

fn blobs() -> impl Strategy<Value = Blobs> {
    prop::collection::vec((prop::array::uniform3(-0.45..0.45), 0.1..0.3, 0.2..1.0), 1..4)
}

fn density_at<const D: usize>(blobs: &Blobs, point: &Point<D>) -> f64 {
    let holds = |blob: &&([f64; 3], f64, f64)| (point - Point::from_fn(|axis, _| blob.0[axis])).norm() < blob.1;
    blobs.iter().filter(holds).map(|blob| blob.2).sum()
}

fn check_translate<const D: usize>(blobs: &Blobs, steps: [i32; 3], pixels: usize, bound: f64) {
    let shift = Point::<D>::from_fn(|axis, _| f64::from(steps[axis]) / 16.0);
    let [source, target] =
        [Point::zeros(), shift].map(|shift| field(pixels, 1, |point| density_at(blobs, &(point - shift))));
    let solution = carry(&source, &target).cells([96, 32][D - 2]).solve(&mut Unobserved).unwrap();
    let mut points: Vec<_> = Lattice::centres(&Point::repeat(1.0), [pixels; D])
        .points()
        .filter(|point| density_at(blobs, point) > 0.0)
        .collect();
    points = points.iter().copied().step_by(points.len().div_ceil(200)).collect();
    let error = mean_error(&solution, &points, |point| point + shift);
    assert!(error < bound, "{error}");
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn the_distance_is_symmetric_and_obeys_the_triangle_inequality(shapes in prop::array::uniform3(blobs())) {
        let shapes = shapes.map(|blobs| field::<2>(96, 1, |point| density_at(&blobs, &point)));
        let distance = |from: usize, to: usize| {
            let solution = carry(&shapes[from], &shapes[to]).cells(96).solve(&mut Unobserved).unwrap();
            assert!(solution.converged);
            (2.0 * solution.measure(&shapes[from], &Target::weighted(shapes[to].clone())).cost).sqrt()
        };
        let sides = [0, 1, 2].map(|side| distance(side, (side + 1) % 3));
        for side in 0..3 {
            prop_assert!((distance((side + 1) % 3, side) - sides[side]).abs() < 3e-3);
            prop_assert!(2.0 * sides[side] <= sides.iter().sum::<f64>() + 1e-3);
        }
        prop_assert!(distance(0, 0) < 2e-3);
    }

    #[test]
    fn a_translate_gives_the_translation(blobs in blobs(), steps in prop::array::uniform3(-4..=4)) {
        // About a tenth of a cell.
        check_translate::<2>(&blobs, steps, 128, 1.5e-3);
        check_translate::<3>(&blobs, steps, 64, 5e-3);
    }

    #[test]
    fn the_map_is_monotone_and_the_gradient_of_its_potential(shapes in prop::array::uniform2(blobs())) {
        let [source, target] = shapes.map(|blobs| field::<2>(96, 1, |point| density_at(&blobs, &point)));
        let potential = carry(&source, &target).cells(96).solve(&mut Unobserved).unwrap().potential;
        let jets: Vec<_> = Lattice::centres(&Point::repeat(0.8), [23; 2]).points().map(|point| (point, potential.jet(&point))).collect();
        for (point, jet) in &jets {
            let step = Point::from([1e-7, 2e-7]);
            let slope = (potential.value(&(point + step)) - potential.value(&(point - step))) / 2.0;
            prop_assert!((slope - jet.gradient.dot(&step)).abs() < 1e-12);
            prop_assert!(jets.iter().all(|(other, its)| (jet.gradient - its.gradient).dot(&(point - other)) >= -1e-12));
        }
    }
}
