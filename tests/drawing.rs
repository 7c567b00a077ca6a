//! From maps to pixels.

use std::f64::consts::PI;

use brenier::jobs::warp::{Onto, Warp};
use brenier::picture::{Picture, Source, Stroke, Volume};
use colorous::{Gradient, PURPLE_ORANGE, VIRIDIS};

use crate::common::{photo, picture, silhouette, solve, view};

#[test]
fn an_unmoved_picture_is_drawn_as_it_is() {
    let original = picture(32, 32, |x, y| [(100.0 + 100.0 * x) as u8, (100.0 + 100.0 * y) as u8, 7, 255]);
    let warp = solve(&Source::new(vec![original.clone()]).unwrap(), Onto::Disc, "{}");
    let drawn = warp.draw(&view(r#"{"size": 32, "time": 0}"#)).unwrap();
    assert!(
        drawn.pixels().as_flattened().iter().zip(original.pixels().as_flattened()).all(|(a, b)| a.abs_diff(*b) <= 1)
    );
}

#[test]
fn chequers_finer_than_a_pixel_blend_into_an_even_grey_disc_with_the_right_area() {
    let chequers =
        silhouette(1400, 1400, |x, y| (((x + 1.0) * 700.0).floor() + ((y + 1.0) * 700.0).floor()) % 2.0 == 0.0);
    let disc = solve(&chequers, Onto::Disc, "{}").draw(&view(r#"{"size": 200}"#)).unwrap();
    assert!(disc.pixels().iter().filter(|pixel| pixel[3] == 255).all(|pixel| pixel[0].abs_diff(128) < 12));
    let area = disc.pixels().iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum::<f64>() / 1e4;
    assert!((area - PI).abs() < 2e-3);
}

#[test]
fn transparent_parts_stay_transparent_and_lend_no_colour() {
    let logo = picture(40, 40, |x, y| if x.hypot(y) < 0.5 { [0, 0, 255, 255] } else { [255, 0, 0, 0] });
    let drawn = solve(&Source::new(vec![logo]).unwrap(), Onto::Disc, "{}").draw(&view(r#"{"size": 100}"#)).unwrap();
    assert!(drawn.pixels().iter().all(|pixel| pixel[0] == 0));
    assert_eq!([drawn.pixels()[5050][3], drawn.pixels()[5010][3]], [255, 0]);
}

#[test]
fn a_cut_lays_open_the_slice_at_its_depth() {
    let slices = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]].map(|colour| picture(2, 2, |_, _| colour));
    let warp = solve(&Source::new(slices.to_vec()).unwrap(), Onto::Ball, r#"{"cells": 2}"#);
    for (cut, channel) in [(0.0, 2), (0.5, 1), (0.9, 0)] {
        let middle = warp.draw(&view(&format!(r#"{{"size": 64, "turn": [0, 0], "cut": {cut}}}"#))).unwrap().pixels()
            [32 * 64 + 32];
        assert!((0..3).all(|own| (middle[own] > 200) == (own == channel)), "{cut}: {middle:?}");
    }
}

/// The pixel at a point of [−1, 1]², with y up, in a view that has these further fields.
fn pixel(warp: &Warp, fields: &str, [x, y]: [f64; 2]) -> [u8; 4] {
    let [column, row] = [1.0 + x, 1.0 - y].map(|along| (100.0 * along) as usize);
    warp.draw(&view(&format!(r#"{{"size": 200, {fields}}}"#))).unwrap().pixels()[200 * row + column]
}

/// Where on a scale a pixel's colour lies, however brightly it is lit.
fn share_on(scale: Gradient, pixel: [u8; 4]) -> f64 {
    let hue = |colour: [u8; 3]| nalgebra::Vector3::from(colour.map(f64::from)).normalize();
    let distance =
        |share| (hue(scale.eval_continuous(share).into_array()) - hue([pixel[0], pixel[1], pixel[2]])).norm();
    (0..=500).map(|step| f64::from(step) / 500.0).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap()
}

#[track_caller]
fn assert_share(scale: Gradient, pixel: [u8; 4], expected: f64) {
    let found = share_on(scale, pixel);
    assert!((found - expected).abs() < 0.012, "{pixel:?} is at {found} of its scale, not at {expected}");
}

#[test]
fn the_area_view_shows_the_stretch_so_far_in_octaves() {
    let warp = solve(&silhouette(40, 10, |_, _| true), Onto::Square, "{}");
    for (time, stretch) in [(1.0, 4.0_f64), (0.5, 2.5)] {
        let drawn = pixel(&warp, &format!(r#""time": {time}, "show": {{"kind": "area"}}"#), [0.3, 0.1]);
        assert_share(PURPLE_ORANGE, drawn, 0.5 - stretch.log2() / 6.0);
    }
}

#[test]
fn the_density_views_are_logarithmic_and_the_moving_density_ends_even() {
    let warp = solve(&silhouette(64, 64, |_, y| y > 0.0), Onto::Square, r#"{"mode": "mass", "contrast": 4}"#);
    let drawn = |kind: &str, contrast: f64, time: f64, y: f64| {
        let show = format!(r#"{{"kind": "{kind}", "contrast": {contrast}, "heavy": "light"}}"#);
        pixel(&warp, &format!(r#""time": {time}, "show": {show}"#), [0.0, y])
    };
    for (y, density) in [(0.7, 4.0_f64), (-0.9, 1.0)] {
        assert_share(VIRIDIS, drawn("density", 4.0, 0.0, y), density.log(4.0));
        assert_share(VIRIDIS, drawn("flow", 4.0, 0.0, y), 0.5 + (density / 2.5).log2() / 6.0);
        assert_share(VIRIDIS, drawn("flow", 4.0, 1.0, y), 0.5);
    }
    let grey = Source::new(vec![picture(4, 4, |_, _| [51, 51, 51, 255])]).unwrap();
    let show = r#""show": {"kind": "density", "contrast": 16, "heavy": "light"}"#;
    assert_share(VIRIDIS, pixel(&solve(&grey, Onto::Square, "{}"), show, [0.0; 2]), 0.5);
}

#[test]
fn the_potential_of_the_identity_is_drawn_as_circles_and_spheres() {
    let (white, show) = (silhouette(4, 4, |_, _| true), r#""show": {"kind": "potential"}"#);
    let square = solve(&white, Onto::Square, "{}");
    for [x, y] in [[0.0, 0.0], [0.6, -0.5], [-0.9, 0.9]] {
        assert_share(VIRIDIS, pixel(&square, show, [x, y]), (x * x + y * y) / 2.0);
    }
    // The frame reaches to the cube's corners, so a sphere's level is its drawn radius squared.
    let (cube, halved) =
        (solve(&white, Onto::Cube, r#"{"cells": 2}"#), format!(r#""turn": [0, 0], "cut": 0.5, {show}"#));
    for level in [0.03_f64, 0.12, 0.27] {
        assert_share(VIRIDIS, pixel(&cube, &halved, [level.sqrt() - 0.03, 0.0]), level);
    }
}

#[test]
fn paint_is_drawn_where_it_was_put() {
    let mut black = silhouette(100, 100, |_, _| false);
    black.paint(&Stroke { from: [0.5, 0.4], to: [0.5, 0.4], radius: 0.2 }).unwrap();
    let warp = solve(&black, Onto::Square, "{}");
    let reds = [[0.5, 0.4], [0.5, -0.4], [-0.5, 0.4]].map(|point| pixel(&warp, r#""time": 0"#, point)[0]);
    assert!(reds[0] > 50 && reds[1..] == [0, 0], "{reds:?}");
}

#[test]
fn turning_right_shows_the_left_side_and_turning_down_shows_the_top() {
    let slice =
        |is_front| picture(8, 8, |x, y| [x < -0.7, y > 0.7, is_front, true].map(|is_full| 255 * u8::from(is_full)));
    let warp = solve(&Source::new([false, false, true].map(slice).to_vec()).unwrap(), Onto::Ball, r#"{"cells": 2}"#);
    for (turn, lit) in [("90, 0", Some(0)), ("0, 90", Some(1)), ("0, 0", Some(2)), ("-90, 0", None), ("0, -90", None)] {
        let middle = pixel(&warp, &format!(r#""turn": [{turn}]"#), [0.0; 2]);
        assert_eq!(middle[..3].iter().position(|&channel| channel > 150), lit, "{turn}: {middle:?}");
    }
}

#[test]
fn a_ball_is_opaque_lit_from_the_upper_left_and_grows_with_the_zoom() {
    let clear = Source::new(vec![picture(4, 4, |_, _| [0; 4])]).unwrap();
    let warp = solve(&clear, Onto::Ball, r#"{"cells": 4}"#);
    for zoom in [1.0, 0.5] {
        let drawn = warp.draw(&view(&format!(r#"{{"size": 200, "zoom": {zoom}}}"#))).unwrap();
        let area = drawn.pixels().iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum::<f64>() / 1e4;
        assert!((area / (PI * zoom * zoom) - 1.0).abs() < 0.02, "{zoom}: {area}");
    }
    let [lit, shaded] = [[-0.4, 0.5], [0.4, -0.5]].map(|point| pixel(&warp, r#""time": 1"#, point)[0]);
    assert!(lit > 190 && (120..170).contains(&shaded), "{lit}, {shaded}");
}

/// The mean of a channel, from 0 to 1, over the pixels of a region of the frame.
fn mean_over(frame: &Picture, channel: usize, is_inside: impl Fn(f64, f64) -> bool) -> f64 {
    let region = picture(frame.width(), frame.height(), |x, y| [is_inside(x, y).into(); 4]);
    let inside: Vec<_> = frame.pixels().iter().zip(region.pixels()).filter(|(_, region)| region[0] == 1).collect();
    inside.iter().map(|(pixel, _)| f64::from(pixel[channel]) / 255.0).sum::<f64>() / inside.len() as f64
}

#[test]
fn a_tear_is_a_gap_and_empty_parts_are_empty_in_the_picture_and_in_the_mass() {
    let [disc, halves] = ["torn_disc", "torn_disc_target"].map(|name| photo(&format!("shapes/{name}")));
    let warp = solve(&disc, Onto::Picture(halves), r#"{"mode": "mass", "contrast": "inf"}"#);
    for time in [0.2, 0.5, 1.0] {
        // Each half of the disc, whose radius is 0.6, moves outward by 0.3.
        let depth = |x: f64, y: f64| (0.6 - (x.abs() - 0.3 * time).hypot(y)).min(x.abs() - 0.3 * time);
        for (kind, channel) in [("picture", 3), ("mass", 0)] {
            let drawn =
                warp.draw(&view(&format!(r#"{{"size": 300, "time": {time}, "show": {{"kind": "{kind}"}}}}"#))).unwrap();
            assert_eq!(mean_over(&drawn, channel, |x, y| depth(x, y) < -0.025), 0.0, "{kind} at {time}");
            assert!(mean_over(&drawn, channel, |x, y| depth(x, y) > 0.025) > 0.95, "{kind} at {time}");
        }
    }
}

#[test]
fn pieces_meet_without_a_crack_or_a_seam_of_the_ground() {
    let spots = picture(200, 200, |x, y| if (x.abs() - 0.5).hypot(y) < 0.3 { [200, 0, 0, 255] } else { [255; 4] });
    let disc = solve(&Source::new(vec![spots]).unwrap(), Onto::Disc, r#"{"mode": "shape"}"#)
        .draw(&view(r#"{"size": 300}"#))
        .unwrap();
    let is_seam = |x: f64, y: f64| x.abs() < 0.02 && y.abs() < 0.95;
    assert!(mean_over(&disc, 3, is_seam) > 0.99 && mean_over(&disc, 1, is_seam) < 0.02);
    assert!((4.0 * mean_over(&disc, 3, |_, _| true) - PI).abs() < 0.02);
}

#[test]
fn dark_mass_is_ink_on_white() {
    let warp = solve(
        &silhouette(40, 40, |x, _| x > 0.0),
        Onto::Disc,
        r#"{"mode": "mass", "contrast": "inf", "heavy": "dark"}"#,
    );
    let ink = warp.draw(&view(r#"{"size": 100, "time": 0, "show": {"kind": "mass"}}"#)).unwrap();
    assert!(mean_over(&ink, 0, |x, _| x < -0.1) < 0.05 && mean_over(&ink, 0, |x, _| x > 0.1) == 1.0);
}

#[test]
fn a_solid_shows_its_hole_and_its_tear_and_is_filled_where_it_is_cut() {
    let front =
        |time: f64, cut: f64| view(&format!(r#"{{"size": 200, "turn": [0, 0], "time": {time}, "cut": {cut}}}"#));
    let torus = solve(&Volume::Torus.source(), Onto::Ball, r#"{"mode": "shape", "cells": 40}"#);
    // At first the frame reaches to the box's corners.
    let radius = |x: f64, y: f64| 3.0_f64.sqrt() * x.hypot(y);
    let start = torus.draw(&front(0.0, 0.0)).unwrap();
    assert_eq!(mean_over(&start, 3, |x, y| (radius(x, y) - 0.65).abs() > 0.33), 0.0);
    assert_eq!(mean_over(&start, 3, |x, y| (radius(x, y) - 0.65).abs() < 0.2), 1.0);
    assert_eq!(mean_over(&torus.draw(&front(1.0, 0.5)).unwrap(), 3, |x, y| (0.1..0.9).contains(&x.hypot(y))), 1.0);

    let slabs = |is_inside: fn(f64, f64) -> bool| {
        Source::new(vec![picture(40, 40, |x, y| [255, 255, 255, 255 * u8::from(is_inside(x, y))]); 2]).unwrap()
    };
    let torn = solve(
        &slabs(|x, _| x.abs() < 0.5),
        Onto::Picture(slabs(|x, _| x.abs() > 0.5)),
        r#"{"mode": "shape", "cells": 41}"#,
    );
    let end = torn.draw(&front(1.0, 0.0)).unwrap();
    assert_eq!(mean_over(&end, 3, |x, _| x.abs() < 0.26), 0.0);
    assert_eq!(mean_over(&end, 3, |x, y| (0.38..0.52).contains(&x.abs()) && y.abs() < 0.5), 1.0);
}
