//! From maps to pixels.

mod common;

use std::f64::consts::PI;

use brenier::picture::{Source, Stroke, View};
use brenier::warp::{Onto, Warp};
use colorous::{Gradient, PURPLE_ORANGE, VIRIDIS};
use common::{picture, silhouette, solve};

fn view(json: &str) -> View {
    serde_json::from_str(json).unwrap()
}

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
