//! Mass transport against the reference maps, known answers and hard pictures.

use brenier::jobs::warp::{Job, Onto, Report};
use brenier::picture::{Source, Stroke, Volume};
use brenier::spline::{Jet, Potential};
use brenier::transport::{Density, InverseMap, Quality, SplineTransport, Target};
use brenier::{Lattice, Point, Unobserved};
use proptest::prelude::*;

use crate::common::testing::seeded;
use crate::common::{Reference, at, photo, picture, rms_distance, silhouette, solve, view};

const MASS: &str = r#"{"mode": "mass"}"#;

#[test]
fn every_reference_is_matched_at_default_settings() {
    const STRONG: &str = r#"{"mode": "mass", "contrast": 100}"#;
    // No bound is above the error of release 9a2babc. That for the square is otmap's on 256² cells.
    let plain =
        [("uniform", 7.7e-6), ("camera", 5e-5), ("horse", 1e-4), ("text", 2e-5), ("coffee", 5e-5), ("ring", 2e-4)]
            .map(|(name, bound)| (name, name, Onto::Disc, MASS, bound));
    let others = [
        ("camera_c100", "camera", Onto::Disc, STRONG, 1e-4),
        ("horse_c100", "horse", Onto::Disc, STRONG, 4.8e-4),
        ("camera_square", "camera", Onto::Square, MASS, 6.5e-5),
        ("cube_ball", "uniform", Onto::Ball, MASS, 2.42e-4),
    ];
    for (name, picture, onto, settings, bound) in plain.into_iter().chain(others) {
        let (warp, reference) = (solve(&photo(picture), onto, settings), Reference::named(name));
        let report = warp.report();
        assert!(report.solve.converged && report.quality.folded <= 1e-4, "{name}: {report:?}");
        assert!(reference.map_error(&warp) <= bound, "{name}: {}", reference.map_error(&warp));
        assert!((report.quality.cost / reference.cost - 1.0).abs() <= 0.005, "{name}");
    }
}

fn check_separable<const D: usize>(bound: f64) {
    // Along each axis the density is 1 + slope·x, whose cumulative map is x + slope·(x² − 1)/2.
    let (slopes, unit) = ([0.8, -0.5, 0.3], Point::<D>::repeat(1.0));
    let shape = [[300, 60][D - 2]; D];
    let values = Lattice::centres(&unit, shape)
        .points()
        .map(|point| (0..D).map(|axis| 1.0 + slopes[axis] * point[axis]).product())
        .collect();
    let solution = SplineTransport::new(Density::new(unit, shape, values).unwrap(), Target::cube())
        .solve(&mut Unobserved)
        .unwrap();
    for point in Lattice::corners(&unit, [7; D]).points() {
        let exact = Point::<D>::from_fn(|axis, _| point[axis] + slopes[axis] * (point[axis].powi(2) - 1.0) / 2.0);
        assert!((solution.potential.gradient(&point) - exact).norm() < bound);
    }
}

#[test]
fn a_separable_density_goes_onto_the_square_and_the_cube_by_its_cumulative_maps() {
    check_separable::<2>(1e-4);
    check_separable::<3>(2e-3);
}

#[test]
fn a_picture_goes_onto_itself_by_the_identity() {
    let points = Reference::named("uniform").points;
    for (name, contrast, bound) in [("camera", 10, 1e-4), ("horse", 10, 1e-4), ("horse", 100, 5e-4)] {
        let warp =
            solve(&photo(name), Onto::Picture(photo(name)), &format!(r#"{{"mode": "mass", "contrast": {contrast}}}"#));
        assert!(rms_distance(&warp.probe(&points).unwrap().mapped, &points) < bound, "{name}");
    }
}

#[test]
fn the_map_between_two_pictures_is_the_inverse_of_the_map_back() {
    let points = Reference::named("uniform").points;
    let [there, back] = [["camera", "coffee"], ["coffee", "camera"]]
        .map(|[from, to]| solve(&photo(from), Onto::Picture(photo(to)), MASS));
    assert!(rms_distance(&there.probe(&points).unwrap().mapped, &back.preimages(&points).unwrap()) < 5e-4);
}

#[test]
fn at_contrast_one_it_agrees_with_free_movement() {
    let points = Reference::named("uniform").points;
    let [mass, free] =
        [r#"{"mode": "mass", "contrast": 1}"#, "{}"].map(|settings| solve(&photo("horse"), Onto::Disc, settings));
    assert!(rms_distance(&mass.probe(&points).unwrap().mapped, &free.probe(&points).unwrap().mapped) < 1e-4);
}

/// Each with the most mass that it may misplace or have moved by blur at contrast 100. That grows with the
/// length of its edges, and strokes thinner than a cell are beyond the grid.
fn hard_pictures() -> [(&'static str, Source, f64); 5] {
    [
        ("silhouette", photo("horse"), 0.02),
        (
            "thin strokes",
            silhouette(512, 512, |x, y| {
                (x.hypot(y) - 0.6).abs() < 0.004 || (y - 0.4 * x).abs() < 0.003 || (x + 0.8).abs() < 0.002
            }),
            0.3,
        ),
        ("one pixel", silhouette(64, 64, |x, y| (x - 0.3).abs().max((y + 0.2).abs()) < 1.0 / 64.0), 0.006),
        ("panorama", silhouette(1000, 100, |x, y| y < 0.6 * (9.0 * x).sin() + 0.3 * (31.0 * x).cos()), 0.04),
        ("chequers", silhouette(256, 256, |x, y| (20.0 * x).sin() * (20.0 * y).sin() > 0.0), 0.1),
    ]
}

#[test]
fn hard_pictures_converge_without_folds_and_keep_their_mass_at_every_contrast() {
    for (name, source, bound) in hard_pictures() {
        for (contrast, heavy, share) in
            [(10, "dark", 0.15), (35, "light", 0.5), (100, "light", 1.0), (100, "dark", 1.0)]
        {
            let settings = format!(r#"{{"mode": "mass", "contrast": {contrast}, "heavy": "{heavy}"}}"#);
            let Report { solve, quality, notes, .. } = solve(&source, Onto::Disc, &settings).report();
            let case = format!("{name}, {settings}: {solve:?}, {quality:?}");
            assert!(solve.converged && quality.folded <= 1e-4 && quality.boundary_error < 2e-3, "{case}");
            assert!(quality.mass_error.max(solve.extra_blur) < share * bound, "{case}");
            assert_eq!(solve.extra_blur > 0.0, notes.iter().any(|note| note.contains("blurred")), "{case}");
            // Much misplaced mass comes from the blur, which must own up to it.
            assert!(quality.mass_error < 2e-3 + 2.5 * solve.extra_blur, "{case}");
        }
    }
}

#[test]
fn a_hard_picture_goes_onto_another_and_onto_the_ball() {
    for onto in [Onto::Picture(photo("horse")), Onto::Ball] {
        let report = solve(
            &silhouette(200, 150, |x, y| x.hypot(y - 0.2) < 0.5),
            onto,
            r#"{"mode": "mass", "contrast": 100, "solver": "spline"}"#,
        )
        .report();
        assert!(report.solve.converged && report.quality.folded <= 1e-4, "{report:?}");
        assert!(report.quality.mass_error < 0.08 && (0.02..0.1).contains(&report.solve.extra_blur), "{report:?}");
    }
}

#[test]
fn the_built_in_volumes_vary_with_depth_and_are_carried_well() {
    for volume in [Volume::Balls, Volume::Rings, Volume::Helix] {
        let density = volume.source().density::<3>(10.0, Default::default()).unwrap();
        let slices: Vec<_> = density.values().chunks(96 * 96).collect();
        assert!(slices[20].iter().zip(slices[50]).filter(|(a, b)| (*a - *b).abs() > 4.0).count() > 500, "{volume:?}");
        let report = solve(&volume.source(), Onto::Ball, r#"{"mode": "mass", "cells": 24}"#).report();
        assert!(report.solve.converged && report.quality.mass_error < 0.05, "{volume:?}: {report:?}");
    }
}

#[test]
fn a_solve_that_starts_from_the_last_ends_where_a_cold_one_does_in_fewer_steps() {
    let (mut source, points) = (photo("camera"), Reference::named("uniform").points);
    let last = solve(&source, Onto::Disc, MASS);
    source.paint(&Stroke { from: [0.0, 0.0], to: [0.2, 0.1], radius: 0.15 }).unwrap();
    let cold = solve(&source, Onto::Disc, MASS);
    let warm = Job::new(source, Onto::Disc, serde_json::from_str(MASS).unwrap())
        .start_from(&last)
        .solve(&mut Unobserved)
        .unwrap();
    let [last, cold_map, warm_map] = [&last, &cold, &warm].map(|warp| warp.probe(&points).unwrap().mapped);
    assert!(rms_distance(&warm_map, &cold_map) < 2e-4 && rms_distance(&warm_map, &last) > 1e-3);
    assert!(warm.summary().iterations * 3 <= cold.summary().iterations);
}

#[test]
fn a_chain_of_brush_moves_and_new_targets_stays_with_the_cold_solves() {
    let (mut source, points) = (photo("coffee"), Reference::named("coffee").points);
    let mut last = solve(&source, Onto::Disc, MASS);
    let targets = [Onto::Disc, Onto::Square, Onto::Picture(photo("camera")), Onto::Disc];
    for (index, onto) in targets.iter().flat_map(|onto| [onto; 3]).enumerate() {
        let [from, to] = [index, index + 1].map(|end| [-0.3 + 0.05 * end as f64, 0.1]);
        source.paint(&Stroke { from, to, radius: 0.1 }).unwrap();
        let job = Job::new(source.clone(), onto.clone(), serde_json::from_str(MASS).unwrap());
        last = job.start_from(&last).solve(&mut Unobserved).unwrap();
        let [warm, cold] = [&last, &solve(&source, onto.clone(), MASS)].map(|warp| warp.probe(&points).unwrap().mapped);
        assert!(last.summary().converged && rms_distance(&warm, &cold) < 3e-4, "move {index}");
    }
}

#[test]
fn the_frames_of_a_moving_picture_each_get_their_own_map_in_a_few_steps() {
    let settings = r#"{"mode": "mass", "cells": 96}"#;
    let frame = |index: i32| {
        let grey =
            |x: f64, y: f64| (20.0 + 220.0 * (-12.0 * (x - 0.02 * f64::from(index)).hypot(y).powi(2)).exp()) as u8;
        Source::new(vec![picture(192, 144, |x, y| [grey(x, y), grey(x, y), grey(x, y), 255])]).unwrap()
    };
    let mut last = solve(&frame(0), Onto::Disc, settings);
    for index in 1..6 {
        let job = Job::new(frame(index), Onto::Disc, serde_json::from_str(settings).unwrap());
        last = job.start_from(&last).solve(&mut Unobserved).unwrap();
        let (quick, cold) = (last.quick_report(), solve(&frame(index), Onto::Disc, settings).report());
        assert!(quick.solve.iterations <= 3 && quick.quality.mass_error < 3e-3, "{quick:?}");
        assert!((quick.distance / cold.distance - 1.0).abs() < 1e-3);
        assert_eq!((quick.distance_error, cold.distance_error.is_some()), (None, true));
    }
}

#[test]
fn a_map_keeps_its_mass_when_it_takes_the_pixels_of_another_picture() {
    let is_right = |x: f64, _| x > 0.0;
    let warp = solve(&silhouette(16, 16, is_right), Onto::Square, r#"{"mode": "mass", "contrast": 3, "cells": 64}"#);
    let halves = picture(300, 300, |x, y| if is_right(x, y) { [0, 0, 255, 255] } else { [255, 0, 0, 255] });
    let halves = Source::new(vec![halves]).unwrap();
    let drawn = warp.coloured_by(&halves).unwrap().draw(&view(r#"{"size": 200}"#)).unwrap();
    // The left half has a quarter of the mass.
    assert_eq!([-0.53, -0.47].map(|x| at(&drawn, x, 0.3)), [[255, 0, 0, 255], [0, 0, 255, 255]]);
    assert!(warp.coloured_by(&Volume::Balls.source()).is_err());
}

#[test]
fn a_report_measures_what_the_potential_alone_tells() {
    let density = photo("coffee").density::<2>(10.0, Default::default()).unwrap();
    let potential = SplineTransport::new(density.clone(), Target::ball()).solve(&mut Unobserved).unwrap().potential;
    let quality = solve(&photo("coffee"), Onto::Disc, MASS).quick_report().quality;
    assert_eq!(quality, Quality::measure(&potential, &density, &Target::ball()));
}

/// Another potential plus a wave that leaves the boundary where it is.
struct Rippled<'a>(&'a dyn Potential<2>);

impl Potential<2> for Rippled<'_> {
    fn jet(&self, point: &Point<2>) -> Jet<2> {
        let mut jet = self.0.jet(point);
        jet.gradient.x += 0.02 * (3.0 * std::f64::consts::PI * point.x).sin() * (1.0 - point.y * point.y);
        jet
    }
}

#[test]
fn the_mass_error_catches_a_wrong_map() {
    let [camera, coffee] = ["camera", "coffee"].map(|name| photo(name).density::<2>(10.0, Default::default()).unwrap());
    let map = SplineTransport::new(camera.clone(), Target::ball()).solve(&mut Unobserved).unwrap().potential;
    assert!(Quality::measure(&map, &camera, &Target::ball()).mass_error < 2e-3);
    assert!(Quality::measure(&map, &coffee, &Target::ball()).mass_error > 0.1, "another density's map");
    assert!(Quality::measure(&map, &camera, &Target::cube()).mass_error > 0.1, "another target's map");
    assert!(Quality::measure(&Rippled(&map), &camera, &Target::ball()).mass_error > 0.02, "a slightly bent map");
}

#[test]
fn polygons_must_be_convex() {
    let polygon = |corners: &[[f64; 2]]| Target::polygon(&corners.iter().copied().map(Point::from).collect::<Vec<_>>());
    assert!(polygon(&[[0.0, 0.0], [0.0, 1.0], [0.5, 1.0], [1.0, 1.0], [0.0, 0.0]]).is_ok());
    assert!(polygon(&[[0.0, 0.0], [1.0, 0.0], [0.4, 0.4], [0.0, 1.0]]).is_err());
    assert!(polygon(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]).is_err());
    assert!(polygon(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]]).is_err());
}

/// A target, its centroid, and how far a point lies outside it.
type Body = (Target<2>, Point<2>, fn(&Point<2>) -> f64);

fn bodies() -> [Body; 4] {
    let triangle = [[2.0, 1.0], [2.0, 3.0], [4.0, 1.0]].map(Point::from);
    [
        (Target::ball(), Point::zeros(), |p| p.norm() - 1.0),
        (Target::cube(), Point::zeros(), |p| p.amax() - 1.0),
        (Target::ellipsoid(Point::from([0.5, 1.5])).unwrap(), Point::zeros(), |p| (p.x / 0.5).hypot(p.y / 1.5) - 1.0),
        (Target::polygon(&triangle).unwrap(), triangle.iter().sum::<Point<2>>() / 3.0, |p| {
            (2.0 - p.x).max(1.0 - p.y).max(p.x + p.y - 5.0)
        }),
    ]
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn random_densities_keep_their_mass_and_go_monotonically_into_the_target(
        tones in prop::collection::vec(0.0..1.0, 30),
        contrast in 1.0..30.0,
        height in 0.3..1.0,
        body in 0..4_usize,
    ) {
        let (half_sides, (target, centroid, excess)) = (Point::from([1.0, height]), bodies()[body].clone());
        let density = Density::new(half_sides, [6, 5], tones.iter().map(|tone: &f64| 1.0 + (contrast - 1.0) * tone).collect()).unwrap();
        let solution = SplineTransport::new(density.clone(), target.clone()).cells(120).solve(&mut Unobserved).unwrap();
        prop_assert!(solution.converged);
        prop_assert!(Quality::measure(&solution.potential, &density, &target).mass_error < 0.02);

        let lattice = Lattice::centres(&half_sides, [60, 50]);
        let pairs: Vec<_> = lattice.points().map(|point| (point, solution.potential.gradient(&point))).collect();
        let mass = |index: usize| density.values()[index / 600 * 6 + index % 60 / 10] / density.values().iter().sum::<f64>() / 100.0;
        let mean: Point<2> = pairs.iter().enumerate().map(|(index, (_, image))| image * mass(index)).sum();
        prop_assert!((mean - centroid).norm() < 2e-3, "the centre of mass goes to the target's");

        let inverse = InverseMap::new(&solution.potential, half_sides);
        for (index, (point, image)) in pairs.iter().enumerate() {
            prop_assert!(excess(image) < 1e-3);
            prop_assert!((solution.potential.gradient(&inverse.preimage(image)) - image).norm() < 1e-8);
            for (other, other_image) in [1, 59, 60, 61, 1234].map(|step| pairs[(index + step) % pairs.len()]) {
                prop_assert!((image - other_image).dot(&(point - other)) > 0.0);
            }
        }
    }
}
