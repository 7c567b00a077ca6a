//! Distances against exact ones, through `distance` and through `warp`.

use std::ops::ControlFlow;

use brenier::jobs::distance::{DistanceJob, DistanceReport, DistanceSettings};
use brenier::jobs::warp::{Job, Mode, Onto, Settings, Solver};
use brenier::transport::{Cloud, Masses, PointTransport};
use brenier::{Error, Point, Progress, Unobserved};

use crate::common::photo;
use crate::common::products::{Dice, Product};
use crate::common::sweep::{Case, Outcome, source_of};

fn job(inputs: &[Masses]) -> DistanceJob {
    let mut job = DistanceJob::new(DistanceSettings::default()).unwrap();
    inputs.iter().for_each(|masses| job.add_masses("it", masses.clone()).unwrap());
    job
}

fn solved(inputs: &[Masses]) -> DistanceReport {
    job(inputs).solve(&mut Unobserved).unwrap()
}

fn picture(side: usize, mut value: impl FnMut(usize, usize) -> f64) -> Masses {
    Masses::new(&[side; 2], (0..side * side).map(|pixel| value(pixel % side, pixel / side)).collect()).unwrap()
}

/// `slack` is an error that the input itself explains.
fn assert_close(case: &Case, outcome: &Outcome, truth: f64, slack: f64) {
    let error = (outcome.distance - truth).abs() - slack;
    let facts = format!("{}: {} ± {:.1e} for {truth}", case.name, outcome.distance, outcome.estimated_error);
    assert!(outcome.converged && error < 0.005 * truth, "{facts}");
    assert!(error < (5.0 * outcome.estimated_error).max(1e-3 * truth), "{facts}");
}

fn mass_settings(contrast: f64) -> Settings {
    let mut settings = Settings::default();
    settings.mode = Mode::Mass;
    settings.contrast = contrast;
    settings
}

#[test]
fn products_have_their_exact_distance_in_both_frames() {
    for case in (0..24).map(Case::products) {
        for fits in [false, true] {
            let mut settings = DistanceSettings::default();
            settings.fit = fits;
            assert_close(&case, &case.distance(settings), case.exact[usize::from(fits)], 0.0);
        }
    }
}

#[test]
fn so_have_products_that_are_turned_or_lie_side_by_side() {
    // The last ones stand still from grid to grid: their pieces hide in a cell each, or a spike lies off its cell's centre.
    for seed in (0..9).chain([134, 292, 230]) {
        // Resampling moves mass by up to half a pixel, most of which cancels.
        for (case, slack) in [(Case::side_by_side(seed), 0.0), (Case::turned(seed), 0.15)] {
            assert_close(&case, &case.distance(DistanceSettings::default()), case.exact[0], slack);
        }
    }
}

#[test]
fn warp_converges_on_spikes_and_far_pieces_and_has_their_distance() {
    for case in [Case::products(8), Case::products(12).reversed(), Case::products(15), Case::products(41)] {
        assert_close(&case, &case.warp(), case.exact[1], 0.0);
    }
}

fn product_case(profiles: [[Vec<f64>; 2]; 2]) -> Case {
    Case::of_products("given", profiles.map(|own| Product { kinds: Vec::new(), profiles: own.to_vec() }))
}

#[test]
fn warp_counts_a_faint_far_piece_at_its_true_weight() {
    let falling: Vec<_> = (0..64).map(|cell| (-f64::from(cell) / 3.2).exp()).collect();
    let bell: Vec<_> = (0..64).map(|cell| (-(f64::from(cell) - 31.5).powi(2) / 20.0).exp()).collect();
    let mut with_piece = falling.clone();
    with_piece[62] = 0.037;
    let case = product_case([[with_piece, bell.clone()], [falling, bell]]);
    assert_close(&case, &case.warp(), case.exact[1], 0.0);
}

#[test]
fn warp_converges_from_a_few_dots_onto_a_square() {
    let dots = |places: [usize; 2], second: f64| {
        (0..128).map(|cell| f64::from(cell == places[0]) + second * f64::from(cell == places[1])).collect()
    };
    let case = product_case([[dots([20, 90], 0.5), dots([37, 101], 1.0)], [vec![1.0; 8], vec![1.0; 8]]]);
    assert_close(&case, &case.warp(), case.exact[1], 0.0);
}

#[test]
fn warp_says_when_it_cannot_vouch_for_its_distance() {
    // The difference is finer than any of its grids, and neither marginal shows it.
    let board = |odd: usize| {
        let values: Vec<_> =
            (0..1000 * 1000).map(|pixel| 0.5 + 0.5 * ((pixel + pixel / 1000 + odd) % 2) as f64).collect();
        source_of(&[1000; 2], &values, &[])
    };
    assert!(Case { name: String::new(), sources: [board(0), board(1)], exact: [0.0; 2] }.warp().has_note);

    let warp = |blur, cells| {
        let mut settings = mass_settings(10.0);
        settings.blur = blur;
        settings.cells = cells;
        Job::new(photo("camera"), Onto::Square, settings).solve(&mut Unobserved).unwrap().report()
    };
    let sharp = warp(None, None);
    assert!(sharp.notes.is_empty() && sharp.distance_error.unwrap() < 0.005 * sharp.distance, "{sharp:?}");
    for rough in [warp(Some(0.3), None), warp(None, Some(2))] {
        let error = (rough.distance - sharp.distance).abs();
        assert!(error > 0.01 * sharp.distance && error < 1.1 * rough.distance_error.unwrap(), "{rough:?}");
        assert!(rough.notes.iter().any(|note| note.contains("are this map's")), "{rough:?}");
    }
}

#[test]
fn auto_leaves_a_spline_that_stumbles_within_a_few_steps() {
    for case in [Case::products(33), Case::products(37)] {
        let steps = |solver| {
            let (mut settings, mut steps) = (mass_settings(100.0), 0);
            settings.solver = solver;
            let mut count = |_: &Progress| {
                steps += 1;
                ControlFlow::Continue(())
            };
            let solver = case.job(settings).solve(&mut count).unwrap().summary().solver;
            (solver, steps)
        };
        let ((solver, with_trial), (_, without)) = (steps(Solver::Auto), steps(Solver::Sinkhorn));
        assert!(solver == Solver::Sinkhorn && with_trial < without + 100, "{}: {with_trial}, {without}", case.name);
    }
}

#[test]
fn auto_keeps_the_spline_between_photos_on_few_cells_and_on_many() {
    for cells in [16, 600] {
        let mut settings = mass_settings(10.0);
        settings.cells = Some(cells);
        let warp = Job::new(photo("camera"), Onto::Picture(photo("coffee")), settings).solve(&mut Unobserved).unwrap();
        assert_eq!(warp.summary().solver, Solver::Spline, "{cells}");
    }
}

/// The exact plan between points, of which each pixel has 8².
fn between_points(dots: [&[([usize; 2], f64)]; 2]) -> f64 {
    let [source, target] = dots.map(|dots| {
        let parts = dots.iter().flat_map(|&([x, y], mass)| {
            (0..64).map(move |part| {
                (Point::from([8 * x + part % 8, 8 * y + part / 8].map(|along| along as f64 / 8.0)), mass)
            })
        });
        let (points, masses) = parts.unzip();
        Cloud::new(points, masses).unwrap()
    });
    (2.0 * PointTransport::new(source, target).exact(&mut Unobserved).unwrap().cost).sqrt()
}

#[test]
fn a_slight_surplus_is_carried_across_the_gaps_between_dots() {
    for (seed, change) in [(0, 1e-1), (1, 1e-2), (2, 1e-3), (3, 1e-3)] {
        let mut dice = Dice::new(seed);
        let dots: Vec<_> = (0..8).map(|_| ([dice.below(400), dice.below(400)], 0.3 + dice.share())).collect();
        let changed: Vec<_> = dots.iter().map(|&(place, mass)| (place, mass * (1.0 + change * dice.share()))).collect();
        let draw = |dots: &[([usize; 2], f64)]| {
            picture(400, |x, y| dots.iter().filter(|dot| dot.0 == [x, y]).map(|dot| dot.1).sum())
        };
        let (report, truth) = (solved(&[draw(&dots), draw(&changed)]), between_points([&dots, &changed]));
        let error = (report.distances[0][1] - truth).abs();
        assert!(
            error < 0.05_f64.max(0.005 * truth) && error < 5.0 * report.estimated_errors[0][1],
            "{report:?}, {truth}"
        );
    }
}

#[test]
fn detail_that_the_coarse_grids_miss_is_found() {
    // Each white square goes to its four black neighbours. Away from the border that costs 4² / 6.
    let board = |odd: usize| picture(128, |x, y| ((x / 4 + y / 4 + odd) % 2) as f64);
    let distance = solved(&[board(0), board(1)]).distances[0][1];
    assert!((0.85..1.05).contains(&(distance / (16.0_f64 / 6.0).sqrt())), "{distance}");
}

#[test]
fn a_padded_copy_is_at_0_and_a_moved_one_at_5() {
    let mut dice = Dice::new(0);
    let noise: Vec<_> = (0..300 * 300).map(|_| dice.share()).collect();
    let copy = |side, [left, top]: [usize; 2]| {
        let inside = |along: usize, start: usize| along.checked_sub(start).filter(|&own| own < 300);
        picture(side, |x, y| inside(x, left).zip(inside(y, top)).map_or(0.0, |(x, y)| 7.0 * noise[300 * y + x]))
    };
    let report = solved(&[copy(300, [0, 0]), copy(357, [0, 0]), copy(304, [3, 4])]);
    let expected = [[0.0, 0.0, 5.0], [0.0, 0.0, 5.0], [5.0, 5.0, 0.0]];
    let apart = report.distances.iter().flatten().zip(expected.as_flattened()).map(|(found, own)| (found - own).abs());
    assert!(report.converged && report.notes.is_empty() && apart.fold(0.0, f64::max) < 1e-4, "{report:?}");
}

#[test]
fn pixels_are_squares_and_no_points() {
    // Half of the mass moves by one pixel between points. Between squares x goes to 2x.
    let [one, two] = [1, 2].map(|length| Masses::new(&[length], vec![1.0; length]).unwrap());
    assert!((solved(&[one, two]).distances[0][1] - (1.0_f64 / 3.0).sqrt()).abs() < 1e-12);
}

#[test]
fn the_pairs_give_the_same_bits_on_any_threads_and_can_be_cancelled() {
    let mut dice = Dice::new(0);
    let inputs: Vec<_> = (0..5).map(|_| picture(12, |_, _| dice.share().powi(4))).collect();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut last = 0;
        let mut follow = |progress: &Progress| {
            assert!(progress.round >= last);
            last = progress.round;
            ControlFlow::Continue(())
        };
        let distances = pool.install(|| job(&inputs).solve(&mut follow)).unwrap().distances;
        (distances, last)
    };
    let (distances, last) = on(1);
    assert_eq!((on(3), last), ((distances.clone(), 10), 10));
    assert_eq!(distances[3][1], solved(&[inputs[1].clone(), inputs[3].clone()]).distances[0][1]);
    assert_eq!(job(&inputs).solve(&mut |_: &Progress| ControlFlow::Break(())), Err(Error::Cancelled));
}

#[test]
fn a_tolerance_that_the_memory_does_not_allow_is_not_met() {
    let mut settings = DistanceSettings::default();
    settings.memory = Some(2e-4);
    let mut job = DistanceJob::new(settings).unwrap();
    let mut dice = Dice::new(0);
    ["a", "b"].into_iter().for_each(|name| job.add_masses(name, picture(100, |_, _| dice.share().powi(8))).unwrap());
    let report = job.solve(&mut Unobserved).unwrap();
    assert!(!report.converged && report.notes[0].contains("from a to b may be off"), "{report:?}");
}
