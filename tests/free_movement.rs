//! Free movement against the reference maps, the paper's examples and the mathematics.

use std::ops::ControlFlow;

use brenier::jobs::warp::Onto;
use brenier::spline::Potential;
use brenier::transport::{CollocationTransport, Density, Quality, SplineTransport, Target};
use brenier::{Error, Lattice, Point, Progress, Unobserved};

use crate::common::{Reference, photo, rms_distance, solve};

#[test]
fn the_disc_and_the_ball_match_their_references() {
    for (onto, name, map_error, cost_error, boundary_error) in
        [(Onto::Disc, "uniform", 5e-4, 0.005, 1e-2), (Onto::Ball, "cube_ball", 2e-3, 0.01, 2e-2)]
    {
        let (warp, reference) = (solve(&photo("camera"), onto, "{}"), Reference::named(name));
        let report = warp.report();
        assert!(report.solve.converged && report.solve.complete);
        assert!(reference.map_error(&warp) <= map_error, "{name}");
        assert!((report.quality.cost / reference.cost - 1.0).abs() <= cost_error, "{name}");
        assert!(report.quality.boundary_error <= boundary_error, "{name}");
        let corner = &warp.probe(&[vec![1.0; warp.dimension()]]).unwrap().mapped[0];
        assert!((corner.iter().map(|along| along * along).sum::<f64>().sqrt() - 1.0).abs() <= boundary_error);
    }
}

#[test]
fn round_one_costs_what_the_centre_makes_it_and_later_rounds_forget_the_centre() {
    let (source, points) = (photo("uniform"), Reference::named("uniform").points);
    let centred = solve(&source, Onto::Disc, "{}").probe(&points).unwrap().mapped;
    for (centre, cost) in [("[0, 0]", 0.01339), ("[-0.4, 0]", 0.02461), ("[0, 0.4]", 0.02461)] {
        let first = solve(&source, Onto::Disc, &format!(r#"{{"centre": {centre}, "rounds": 1}}"#)).report();
        assert!(first.solve.converged && !first.solve.complete);
        assert!((first.quality.cost / cost - 1.0).abs() < 0.02, "{centre}");
        let last = solve(&source, Onto::Disc, &format!(r#"{{"centre": {centre}}}"#));
        assert!(rms_distance(&last.probe(&points).unwrap().mapped, &centred) < 1e-5, "{centre}");
    }
}

#[test]
fn a_box_goes_onto_a_box_by_scaling_each_axis() {
    let half_sides = Point::from([1.0, 0.3]);
    let solution = CollocationTransport::new(half_sides, Target::cube()).solve(&mut Unobserved).unwrap();
    assert!(solution.converged);
    for point in Lattice::corners(&half_sides, [9, 7]).points() {
        assert!((solution.potential.gradient(&point) - point.component_div(&half_sides)).norm() < 1e-5);
    }
}

#[test]
fn rectangles_of_any_aspect_agree_with_the_mass_solver() {
    for half_sides in [[1.0, 0.83], [0.25, 1.0], [1.0, 0.1], [1.0, 0.01], [0.001, 1.0]].map(Point::from) {
        let density = Density::uniform(half_sides).unwrap();
        let free = CollocationTransport::new(half_sides, Target::ball()).solve(&mut Unobserved).unwrap();
        let mass = SplineTransport::new(density.clone(), Target::ball()).solve(&mut Unobserved).unwrap();
        assert!(free.converged && mass.converged, "{half_sides:?}");
        let inside = Lattice::centres(&half_sides, [20, 20]);
        let squares: f64 = inside
            .points()
            .map(|point| (free.potential.gradient(&point) - mass.potential.gradient(&point)).norm_squared())
            .sum();
        assert!((squares / 400.0).sqrt() < 2e-3, "{half_sides:?}: {}", (squares / 400.0).sqrt());
        let quality = Quality::measure(&free.potential, &density, &Target::ball());
        assert!(quality.boundary_error < 1e-2, "{half_sides:?}: {quality:?}");
    }
}

#[test]
fn a_centre_near_the_rim_still_ends_in_the_optimal_map() {
    let warp = solve(&photo("uniform"), Onto::Disc, r#"{"centre": [0.7, -0.68]}"#);
    assert!(warp.summary().complete && Reference::named("uniform").map_error(&warp) < 5e-4);
}

#[test]
fn the_map_is_continuous_across_the_faces_of_the_mesh() {
    let potential =
        CollocationTransport::new(Point::from([1.0, 1.0]), Target::ball()).solve(&mut Unobserved).unwrap().potential;
    let mesh = potential.space().mesh();
    for corners in mesh.elements() {
        for edge in 0..3 {
            let [start, end] = [edge, (edge + 1) % 3].map(|corner| mesh.vertices()[corners[corner]]);
            let (middle, across) = (start.lerp(&end, 0.4), Point::from([end.y - start.y, start.x - end.x]) * 1e-8);
            assert!((potential.gradient(&(middle + across)) - potential.gradient(&(middle - across))).norm() < 5e-4);
        }
    }
}

/// A cube, and boxes whose equal sides are each pair of axes in turn.
const SYMMETRIC_BOXES: [[f64; 3]; 4] = [[1.0; 3], [1.0, 1.0, 0.7], [1.0, 0.7, 1.0], [0.7, 1.0, 1.0]];

#[test]
fn a_symmetric_box_gets_the_map_that_a_solve_of_all_of_it_gives() {
    for half_sides in SYMMETRIC_BOXES.map(Point::from) {
        let problem = CollocationTransport::new(half_sides, Target::ball()).cells(2);
        // The rounds forget the centre, but one beside the middle leaves no symmetry to use.
        let [part, whole] = [0.0, 1e-6]
            .map(|along| problem.clone().centre(Point::from([along; 3])).solve(&mut Unobserved).unwrap().potential);
        let inside = Lattice::centres(&half_sides, [7, 6, 5]);
        let miss = inside.points().map(|at| (part.gradient(&at) - whole.gradient(&at)).norm()).fold(0.0, f64::max);
        assert!(miss < 1.5e-2, "{half_sides:?}: {miss}");
    }
}

#[test]
fn the_map_has_no_seam_where_two_axes_trade_places() {
    let half_sides = Point::from([1.0; 3]);
    let potential = CollocationTransport::new(half_sides, Target::ball()).solve(&mut Unobserved).unwrap().potential;
    for on_plane in Lattice::corners(&Point::from([1.0; 2]), [20, 20]).points() {
        let [one, other] =
            [1e-8, -1e-8].map(|off| potential.gradient(&Point::from([on_plane.x + off, on_plane.x, on_plane.y])));
        assert!((one - other).norm() < 2e-3, "{on_plane:?}: {}", (one - other).norm());
    }
}

#[test]
fn every_iteration_is_told_and_any_can_cancel() {
    let problem = CollocationTransport::new(Point::from([1.0, 1.0]), Target::ball());
    let mut told = Vec::new();
    let mut listen = |progress: &Progress| {
        told.push(progress.iteration);
        ControlFlow::Continue(())
    };
    let iterations = problem.solve(&mut listen).unwrap().iterations;
    assert_eq!(told, (1..=iterations).collect::<Vec<_>>());
    for last in 1..=iterations {
        let mut cancel = |progress: &Progress| {
            if progress.iteration == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        assert_eq!(problem.solve(&mut cancel).unwrap_err(), Error::Cancelled);
    }
}

#[test]
fn one_thread_and_several_give_the_same_bits() {
    for (onto, settings) in [
        (Onto::Disc, "{}"),
        (Onto::Ball, r#"{"cells": 2}"#),
        (Onto::Disc, r#"{"mode": "mass", "cells": 150}"#),
        (Onto::Ball, r#"{"mode": "mass", "cells": 16}"#),
    ] {
        let [one, several] = [1, 3].map(|threads| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let warp = solve(&photo("camera"), onto.clone(), settings);
                (warp.report().quality, warp.draw(&Default::default()).unwrap())
            })
        });
        assert!(one == several, "{settings}");
    }
}
