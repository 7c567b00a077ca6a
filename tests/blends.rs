//! Barycentres, against known ones.

use brenier::jobs::blend::BlendJob;
use brenier::picture::{Picture, Source};
use brenier::transport::{Barycentre, Density};
use brenier::{Lattice, Point, Unobserved};

use crate::common::{field, misplaced, photo, picture, read_npy};

fn shape(name: &str) -> Density<2> {
    photo(&format!("shapes/{name}")).density(f64::INFINITY, Default::default()).unwrap()
}

#[test]
fn three_bent_horses_blend_into_the_horse_in_any_order() {
    let [one, other] = [[1, 2, 3], [3, 1, 2]].map(|order| {
        let inputs = order.map(|number| shape(&format!("blend_horse_{number}")));
        let solution = Barycentre::new(inputs.to_vec()).solve(&mut Unobserved).unwrap();
        assert!(solution.converged);
        solution.density(384).unwrap()
    });
    let error = misplaced(&one, &shape("blend_horse"));
    assert!(error < 0.015, "{error}");
    assert!(misplaced(&one, &other) < 0.01);
}

/// Balls blend into the ball with the mean centre and the mean radius.
fn check_balls<const D: usize>(cells: usize, bound: f64) {
    let balls = [([-0.5, 0.4, 0.1], 0.45), ([0.6, 0.3, -0.3], 0.3), ([0.0, -0.5, 0.4], 0.4)];
    let mean_ball = |weights: [f64; 3]| {
        let mean = |of: &dyn Fn(usize) -> f64| (0..3).map(|ball| weights[ball] * of(ball)).sum::<f64>();
        (Point::<D>::from_fn(|axis, _| mean(&|ball| balls[ball].0[axis])), mean(&|ball| balls[ball].1))
    };
    let density =
        |(centre, radius): (Point<D>, f64)| field(cells, 3, |point| f64::from((point - centre).norm() < radius));
    let corners = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(mean_ball);
    let inputs = corners.map(density).to_vec();
    for weights in [[0.5, 0.2, 0.3], [0.25, 0.0, 0.75], [0.0, 1.0, 0.0]] {
        let solution = Barycentre::new(inputs.clone())
            .weights(weights.map(|weight| 7.0 * weight).to_vec())
            .solve(&mut Unobserved)
            .unwrap();
        let (centre, radius) = mean_ball(weights);
        assert!(
            solution.converged && misplaced(&solution.density(cells).unwrap(), &density((centre, radius))) < bound,
            "{weights:?}"
        );
        for (found, (own_centre, own_radius)) in solution.distances.iter().zip(corners) {
            let exact = (centre - own_centre).norm().hypot((radius - own_radius) * (D as f64 / (D + 2) as f64).sqrt());
            assert!((found - exact).abs() < 5e-3, "{weights:?}: {found} is not {exact}");
        }
        // The maps between balls agree, so the quick estimate is right too.
        let others = [0.1, 0.6, 0.3];
        assert!(misplaced(&solution.estimate(&others, cells).unwrap(), &density(mean_ball(others))) < 2.0 * bound);
    }
}

#[test]
fn discs_and_balls_blend_into_the_one_with_the_mean_centre_and_radius() {
    check_balls::<2>(128, 0.015);
    check_balls::<3>(40, 0.06);
}

#[test]
fn halfway_through_a_tear_the_gap_is_half_open_and_empty() {
    let halfway = Barycentre::new(vec![shape("torn_disc"), shape("torn_disc_target")])
        .solve(&mut Unobserved)
        .unwrap()
        .density(200)
        .unwrap();
    let mass_within = |reach: f64| -> f64 {
        let cells = Lattice::centres(halfway.half_sides(), halfway.shape());
        cells.points().zip(halfway.values()).filter(|(point, _)| point.x.abs() < reach).map(|(_, mass)| mass).sum()
    };
    assert!(mass_within(0.14) == 0.0 && mass_within(0.17) > 0.03);
}

/// A circle that is one pixel thick, so many pixels to the right of the middle.
fn thin_circle(side: usize, shift: f64) -> Picture {
    let pixel = 2.0 / side as f64;
    picture(side, side, |x, y| [255 * u8::from(((x - shift * pixel).hypot(y) - 0.5).abs() < pixel / 2.0); 4])
}

/// The share of the mass that the export has in other pixels than `truth`, and the share that a note gives.
fn lost_and_noted(pictures: Vec<Picture>, weights: &[f64], truth: &Picture) -> (f64, Option<f64>) {
    let sources = pictures.into_iter().map(|own| Source::new(vec![own]).unwrap()).collect();
    let blend = BlendJob::new(sources).weights(weights.to_vec()).solve(&mut Unobserved).unwrap();
    let mut file = Vec::new();
    blend.write_npy(&mut file).unwrap();
    let tones = || truth.pixels().iter().map(|pixel| f64::from(pixel[0]));
    let total: f64 = tones().sum();
    let gaps = read_npy(&file).1.into_iter().zip(tones()).map(|(mass, tone)| (mass - tone / total).abs());
    let share = |note: &String| Some(note.split_once("about ")?.1.split_once('%')?.0.parse::<f64>().ok()? / 100.0);
    (gaps.sum::<f64>() / 2.0, blend.report().notes.iter().find_map(share))
}

#[test]
fn a_picture_that_has_all_the_weight_is_the_blend() {
    let (circle, other) = (thin_circle(128, 0.0), picture(128, 128, |x, y| [255 * u8::from(x + y > 0.3); 4]));
    for (sources, weights) in [
        (vec![circle.clone(); 2], &[1.0, 1.0][..]),
        (vec![other.clone(), circle.clone()], &[0.0, 1.0]),
        (vec![circle.clone(), other, thin_circle(128, 0.0)], &[2.0, 0.0, 1.0]),
    ] {
        let (lost, noted) = lost_and_noted(sources, weights, &circle);
        assert!(lost < 1e-9 && noted.is_none(), "{weights:?}: {lost}");
    }
}

#[test]
fn a_note_gives_the_share_of_fine_detail_that_is_blurred() {
    // Halfway between two copies is a third. A picture of over 1024 pixels is averaged before it is blended.
    for (side, shift) in [(128, 4.0), (1024, 50.0), (1400, 0.0)] {
        let copies = [-shift, shift].map(|shift| thin_circle(side, shift));
        let (lost, noted) = lost_and_noted(copies.to_vec(), &[1.0, 1.0], &thin_circle(side, 0.0));
        assert!(noted.is_some_and(|noted| (0.7..1.5).contains(&(noted / lost))), "{side}: {lost}, {noted:?}");
    }
    for names in [["shapes/blend_horse_1", "shapes/torn_disc"], ["camera", "coffee"]] {
        let blend = BlendJob::new(names.map(photo).to_vec()).solve(&mut Unobserved).unwrap();
        assert_eq!(blend.report().notes.concat(), "");
    }
}
