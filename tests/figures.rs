//! Results worth taking away: the ball, seams, marks, crops, and the blend's colours.

use std::f64::consts::{PI, TAU};

use brenier::Unobserved;
use brenier::jobs::blend::BlendJob;
use brenier::jobs::warp::{Onto, Warp};
use brenier::picture::{Framing, Picture, Source, Weighing};
use brenier::render::{Marks, Overlay, View};

use crate::common::{at, photo, picture, read_npy, silhouette, solve, view};

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const YELLOW: [u8; 4] = [255, 255, 0, 255];

fn quarters(width: usize, height: usize) -> Source {
    let colour = |x: f64, y: f64| [[BLUE, YELLOW], [RED, GREEN]][usize::from(y > 0.0)][usize::from(x > 0.0)];
    Source::new(vec![picture(width, height, colour)]).unwrap()
}

/// Which channels are lit at the top left, top right, bottom left and bottom right.
fn lit_quarters(picture: &Picture, reach: f64) -> [[u8; 4]; 4] {
    [[-1.0, 1.0], [1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
        .map(|[x, y]| at(picture, reach * x, reach * y).map(|level| if level > 100 { 255 } else { 0 }))
}

/// The most by which an outline misses the unit circle. Each of 180 sectors' radii is found from its area.
fn unroundness(picture: &Picture) -> f64 {
    const SECTORS: usize = 180;
    let size = picture.width();
    // In each, the pixels of a ring around the outline: how much of them is covered, and how much would be by a circle.
    let mut sums = [[0.0; 2]; SECTORS];
    for (index, pixel) in picture.pixels().iter().enumerate() {
        let [x, y] = [index % size, index / size].map(|along| along as f64 + 0.5 - size as f64 / 2.0);
        let (radius, wanted) = (x.hypot(y), 0.45 * size as f64);
        if radius > 0.8 * wanted {
            let sum = &mut sums[((y.atan2(x) + PI) / TAU * SECTORS as f64) as usize % SECTORS];
            *sum = [sum[0] + f64::from(pixel[3]) / 255.0, sum[1] + (wanted + 0.5 - radius).clamp(0.0, 1.0)];
        }
    }
    let sector = TAU / SECTORS as f64 * (0.45 * size as f64).powi(2);
    sums.iter().map(|[covered, circle]| (covered - circle).abs() / sector).fold(0.0, f64::max)
}

#[test]
fn the_ball_is_drawn_round_and_its_report_still_has_the_maps_own_gap() {
    let cat_like = quarters(45, 30);
    for (source, settings) in [(&cat_like, "{}"), (&photo("coffee"), r#"{"mode": "mass", "cells": 16}"#)] {
        let warp = solve(source, Onto::Ball, settings);
        for turn in ["[-25, 18]", "[0, 0]", "[45, 35]"] {
            let miss =
                unroundness(&warp.draw(&view(&format!(r#"{{"size": 900, "zoom": 0.9, "turn": {turn}}}"#))).unwrap());
            assert!(miss < 0.0015, "{settings} from {turn}: {miss}");
        }
        let corner = &warp.probe(&[vec![1.0, source.half_sides::<2>().y, 1.0]]).unwrap().mapped[0];
        let gap = (corner.iter().map(|along| along * along).sum::<f64>().sqrt() - 1.0).abs();
        assert!(gap > 1e-5 && warp.report().quality.boundary_error > 0.0015_f64.max(0.9 * gap), "{settings}: {gap}");
    }
    let early = solve(&cat_like, Onto::Ball, r#"{"rounds": 1}"#);
    assert!(unroundness(&early.draw(&view(r#"{"size": 300, "zoom": 0.9}"#)).unwrap()) > 0.02);
}

#[test]
fn each_face_shows_the_picture_upright_and_no_mirror_image() {
    let warp = solve(&quarters(60, 40), Onto::Ball, r#"{"cells": 2}"#);
    for turn in ["[0, 0]", "[90, 0]", "[180, 0]", "[-90, 0]", "[0, 90]", "[0, -90]"] {
        let ball = warp.draw(&view(&format!(r#"{{"size": 64, "fill": "faces", "turn": {turn}}}"#))).unwrap();
        assert_eq!(lit_quarters(&ball, 0.25), [RED, GREEN, BLUE, YELLOW], "{turn}");
    }
    let from_behind = warp.draw(&view(r#"{"size": 64, "turn": [180, 0]}"#)).unwrap();
    assert_eq!(lit_quarters(&from_behind, 0.25), [GREEN, RED, YELLOW, BLUE], "the stack");

    let as_mass = solve(&quarters(60, 40), Onto::Ball, r#"{"mode": "mass", "cells": 6}"#);
    assert!(as_mass.draw(&view(r#"{"fill": "faces"}"#)).unwrap_err().to_string().contains("free movement"));
}

#[test]
fn a_ball_is_lit_from_above_and_its_shadow_lies_under_it() {
    let grey = Source::new(vec![picture(8, 8, |_, _| [160, 160, 160, 255])]).unwrap();
    let warp = solve(&grey, Onto::Ball, r#"{"cells": 2}"#);
    let ball = warp.draw(&view(r#"{"size": 200, "fill": "faces", "shadow": true}"#)).unwrap();
    assert!(at(&ball, -0.2, 0.25)[0] > at(&ball, 0.5, -0.55)[0] + 70);
    let [below, above, beside] = [[0.0, -0.87], [0.0, 0.87], [0.87, 0.0]].map(|[x, y]| at(&ball, x, y));
    assert!(below[0] == 0 && (40..128).contains(&below[3]) && above[3] == 0 && beside[3] == 0, "{below:?}");
    assert_eq!(at(&ball, 0.0, -0.999)[3], 0, "the frame does not cut it off");
}

#[test]
fn a_hole_closes_without_a_scar() {
    let cover = |x: f64, y: f64| (0.5 + 150.0 * (0.15 - (x.hypot(y) - 0.75).abs())).clamp(0.0, 1.0);
    let level = |x, y| (255.0 * cover(x, y)) as u8;
    let ring = Source::new(vec![picture(300, 300, |x, y| [level(x, y), level(x, y), level(x, y), 255])]).unwrap();
    let warp = solve(&ring, Onto::Disc, r#"{"mode": "mass", "contrast": "inf"}"#);
    for (kind, most) in [("picture", 6), ("mass", 25)] {
        let disc = warp.draw(&view(&format!(r#"{{"size": 400, "show": {{"kind": "{kind}"}}}}"#))).unwrap();
        let middle = (160..240).flat_map(|row| &disc.pixels()[400 * row + 160..][..80]);
        let levels: Vec<u8> = middle.flat_map(|pixel| [pixel[0], pixel[3]]).collect();
        assert!(255 - levels.iter().min().unwrap() < most, "{kind}: {:?}", levels.iter().min());
    }
}

fn corners<'a>(marks: &'a Marks, name: &'a str) -> impl Iterator<Item = &'a Vec<[f32; 2]>> {
    marks.lines.iter().filter(move |own| own.name == name).flat_map(|own| &own.lines)
}

fn widened(point: &[f32]) -> Vec<f64> {
    point.iter().copied().map(f64::from).collect()
}

fn apart(a: &[f64], b: &[f64]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

#[test]
fn overlays_follow_the_map() {
    let warp: Warp = solve(&photo("coffee"), Onto::Disc, r#"{"mode": "mass", "cells": 48}"#);
    let all = [Overlay::Grid, Overlay::Arrows, Overlay::Ellipses, Overlay::Contours, Overlay::Mesh];
    let marks = warp.marks(&View::default(), &all).unwrap();
    let back =
        |line: &[[f32; 2]]| warp.preimages(&line.iter().map(|corner| widened(corner)).collect::<Vec<_>>()).unwrap();
    assert!(["grid", "arrows", "ellipses", "contours", "mesh"].iter().all(|name| corners(&marks, name).count() > 20));

    for arrow in corners(&marks, "arrows") {
        assert!(apart(&warp.probe(&[widened(&arrow[0])]).unwrap().mapped[0], &widened(&arrow[1])) < 2e-3);
    }
    for point in corners(&marks, "grid").flat_map(|line| back(&line[line.len() / 3..][..1])) {
        assert!(point.iter().any(|along| (8.0 * along - (8.0 * along).round()).abs() < 0.03), "{point:?}");
    }
    for segment in corners(&marks, "contours").step_by(20) {
        let values = warp.probe(&back(segment)).unwrap().values;
        assert!((values[0] - values[1]).abs() < 3e-3, "the contours are 0.07 apart: {values:?}");
    }
    // An ellipse's area against its circle's is the change of area, and all of them together fill the disc.
    let area = |line: &Vec<[f32; 2]>| {
        line.windows(2).map(|ends| ends[0][0] * ends[1][1] - ends[0][1] * ends[1][0]).sum::<f32>() / 2.0
    };
    let mean = corners(&marks, "ellipses").map(area).sum::<f32>() / corners(&marks, "ellipses").count() as f32;
    let swelling = PI / (4.0 * photo("coffee").half_sides::<2>().product());
    assert!((f64::from(mean) / (PI * 0.045 * 0.045) / swelling - 1.0).abs() < 0.1, "{mean}");
}

#[test]
fn on_a_ball_the_grid_lies_on_the_near_side_and_the_surfaces_of_u_get_their_box_and_values() {
    let warp = solve(&quarters(8, 8), Onto::Ball, r#"{"cells": 2}"#);
    let face_on = warp.marks(&view(r#"{"time": 0, "turn": [0, 0]}"#), &[Overlay::Grid]).unwrap();
    assert_eq!(corners(&face_on, "grid").count(), 18, "nine lines each way, on the one face that shows");

    let marks = warp.marks(&view(r#"{"time": 0, "turn": [0, 0], "show": {"kind": "potential"}}"#), &[]).unwrap();
    assert_eq!(corners(&marks, "box").count(), 12);
    let half_side = 3.0_f32.sqrt().recip();
    assert!(corners(&marks, "box").flatten().all(|[x, y]| (x.abs().max(y.abs()) - half_side).abs() < 1e-4));
    let u = warp.probe(&[vec![0.0; 3], vec![1.0; 3]]).unwrap().values;
    let outermost: f64 = marks.labels[0].text.replace('−', "-").strip_prefix("u = ").unwrap().parse().unwrap();
    assert!(marks.labels.len() == 5 && (outermost - (0.25 * u[0] + 0.75 * u[1])).abs() < 2e-3);
}

#[test]
fn an_early_round_gets_the_circle_that_it_should_fill_and_a_note() {
    let says_so = |warp: &Warp| warp.report().notes.iter().any(|note| note.contains("does not fill the target"));
    let [early, whole] = [r#"{"rounds": 1}"#, "{}"].map(|settings| solve(&quarters(8, 8), Onto::Disc, settings));
    let marks = early.marks(&View::default(), &[]).unwrap();
    assert!(says_so(&early) && corners(&marks, "outline").count() > 50);
    assert!(corners(&marks, "outline").flatten().all(|[x, y]| (x.hypot(*y) - 1.0).abs() < 1e-5));
    assert!(!says_so(&whole) && whole.marks(&View::default(), &[]).unwrap() == Marks::default());
}

#[test]
fn a_crop_keeps_the_pixels_and_a_turn_is_clockwise() {
    let framed = |source: &Source, json: &str| source.framed(&serde_json::from_str::<Framing>(json).unwrap());
    let whole = quarters(60, 40);
    let turned = framed(&whole, r#"{"quarter_turns": 1}"#).unwrap();
    assert_eq!((turned.shape(), turned.half_sides::<2>().y), ([40, 60, 1], 1.0));
    assert_eq!(lit_quarters(&turned.draw::<2>(&view(r#"{"size": 32}"#)).unwrap(), 0.3), [BLUE, RED, YELLOW, GREEN]);

    let masses = |source: &Source| source.weigh::<2>(&Weighing::default()).unwrap().values().to_vec();
    let camera = photo("camera");
    let round_trip = (0..4).fold(camera.clone(), |own, _| framed(&own, r#"{"quarter_turns": 3}"#).unwrap());
    assert_eq!(masses(&round_trip), masses(&camera));

    let top_right = framed(&whole, r#"{"crop": [0.5, 0, 1, 0.5], "quarter_turns": 2}"#).unwrap();
    assert_eq!(top_right.shape(), [30, 20, 1]);
    assert_eq!(lit_quarters(&top_right.draw::<2>(&view(r#"{"size": 32}"#)).unwrap(), 0.55), [GREEN; 4]);
    assert!(framed(&whole, r#"{"crop": [0.5, 0, 0.5, 1]}"#).unwrap_err().to_string().starts_with("crop"));
}

#[test]
fn a_blend_of_two_discs_is_a_sharp_even_disc_in_their_mixed_colour() {
    let disc = |middle: f64, radius: f64, [red, green, blue, _]: [u8; 4]| {
        let alpha = |x: f64, y: f64| (255.0 * (0.5 + 100.0 * (radius - (x - middle).hypot(y))).clamp(0.0, 1.0)) as u8;
        Source::new(vec![picture(200, 200, |x, y| [red, green, blue, alpha(x, y)])]).unwrap()
    };
    let mut weighing = Weighing::default();
    weighing.is_shape = true;
    let job = BlendJob::new(vec![disc(-0.6, 0.2, RED), disc(0.2, 0.6, BLUE)]).weights(vec![1.0, 3.0]);
    let blend = job.weighing(weighing).solve(&mut Unobserved).unwrap();
    let drawn = blend.draw_colours(&[1.0, 3.0], &view(r#"{"size": 1000}"#)).unwrap();
    let mut soft = 0;
    for (index, pixel) in drawn.pixels().iter().enumerate() {
        let radius = ((index % 1000) as f64 - 499.5).hypot((index / 1000) as f64 - 499.5) / 500.0;
        let is_mixed = pixel.iter().zip([64, 0, 191, 255]).all(|(own, wanted)| own.abs_diff(wanted) <= 4);
        assert!(if radius < 0.48 { is_mixed } else { radius < 0.51 || pixel[3] == 0 }, "{pixel:?} at {radius}");
        soft += usize::from((25..230).contains(&pixel[3]));
    }
    assert!((soft as f64) < 2.0 * TAU * 250.0, "the rim has {soft} soft pixels");

    let average = blend.draw_average_colours(&[1.0, 3.0], &view(r#"{"size": 100}"#)).unwrap();
    assert_eq!([at(&average, -0.65, 0.0)[0], at(&average, 0.3, 0.0)[2], at(&average, 0.0, 0.9)[3]], [255, 255, 0]);
}

#[test]
fn a_blends_blur_adds_its_square_to_the_variance_and_keeps_the_mass() {
    let bar = |middle: f64| silhouette(100, 100, |x, y| (x - middle).abs() < 0.1 && y.abs() < 0.3);
    let mut blend = BlendJob::new(vec![bar(-0.4), bar(0.4)]).solve(&mut Unobserved).unwrap();
    let mut variance = |blur: Option<f64>| {
        let mut file = Vec::new();
        blend.set_blur(blur).unwrap();
        blend.write_npy(&mut file).unwrap();
        let masses = read_npy(&file).1;
        assert!((masses.iter().sum::<f64>() - 1.0).abs() < 1e-9);
        masses.iter().enumerate().map(|(cell, mass)| mass * (((cell % 100) as f64 - 49.5) / 50.0).powi(2)).sum::<f64>()
    };
    assert!(((variance(Some(0.1)) - variance(None)) / 0.01 - 1.0).abs() < 0.03);
    assert!(blend.set_blur(-1.0).is_err());
}
