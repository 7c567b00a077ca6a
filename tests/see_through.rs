//! Volumes that are seen through, and pictures whose tones follow their mass.

use brenier::jobs::warp::Onto;
use brenier::picture::{Source, Volume};
use brenier::render::View;

use crate::common::{at, picture, solve};

const SIZE: usize = 96;

fn view(fields: &str) -> View {
    serde_json::from_str(&format!(r#"{{"size": {SIZE}, {fields}}}"#)).unwrap()
}

fn volume(colour: impl Fn([f64; 3]) -> [u8; 4]) -> Source {
    let slice = |slice: usize| picture(32, 32, |x, y| colour([x, y, (2 * slice + 1) as f64 / 32.0 - 1.0]));
    Source::new((0..32).map(slice).collect()).unwrap()
}

#[test]
fn both_strands_of_the_helix_show_along_their_whole_length() {
    // From the right side, z runs to the left. The box's corners just fit the frame.
    let drawn = Volume::Helix.source().draw::<3>(&view(r#""turn": [-90, 0], "see_through": 0.5"#)).unwrap();
    for z in [-0.75, -0.5, -0.25, 0.25, 0.5, 0.75] {
        let (x, y) = (-z / 3_f64.sqrt(), 0.5 * (std::f64::consts::PI * z).sin() / 3_f64.sqrt());
        let (yellow, blue, ground) = (at(&drawn, x, y), at(&drawn, x, -y), at(&drawn, x, 0.53));
        assert!(yellow[0] > yellow[2] + 20 && blue[2] > blue[0] + 40 && blue[1] > 90, "{yellow:?} and {blue:?} at {z}");
        assert!(ground[1] < 80);
    }
}

#[test]
fn a_core_shows_through_a_shell_of_its_own_colour_on_any_ground() {
    for (body, ground) in [([255; 4], [0, 0, 0, 255]), ([0, 0, 0, 255], [255; 4]), ([0, 0, 0, 255], [0; 4])] {
        let source = volume(|[x, y, z]| {
            let radius = x.hypot(y).hypot(z);
            if radius < 0.25 || (radius - 0.7).abs() < 0.1 { body } else { ground }
        });
        let drawn = source.draw::<3>(&view(r#""see_through": 0.5"#)).unwrap();
        let [core, shell, outside] = [0.0, 0.22, 0.53].map(|x| at(&drawn, x, 0.0)[1].abs_diff(body[1]));
        assert!(core + 25 < shell && shell + 25 < outside, "{core}, {shell} and {outside} on {ground:?}");
    }
}

#[test]
fn the_nearer_body_hides_the_farther_after_any_motion_and_a_cut_takes_it_away() {
    let source = volume(|[x, y, z]| match x.hypot(y).hypot(z.abs() - 0.5) < 0.3 {
        true if z > 0.0 => [255, 0, 0, 255],
        true => [0, 255, 0, 255],
        false => [0, 0, 0, 255],
    });
    let warp = solve(&source, Onto::Ball, r#"{"mode": "mass", "cells": 12}"#);
    for (fields, channel) in
        [(r#""turn": [0, 0]"#, 0), (r#""turn": [180, 0]"#, 1), (r#""turn": [0, 0], "cut": 0.5"#, 1)]
    {
        let middle = at(&warp.draw(&view(&format!(r#"{fields}, "see_through": 0.1"#))).unwrap(), 0.0, 0.0);
        assert!(middle[channel] > 180 && middle[1 - channel] < 30, "{middle:?} with {fields}");
    }
}

#[test]
fn a_volume_of_one_colour_is_one_body() {
    let drawn = volume(|_| [0, 200, 0, 255]).draw::<3>(&view(r#""see_through": 0.1"#)).unwrap();
    // It hides the far walls, which are paler.
    let [red, green, ..] = at(&drawn, 0.0, 0.0);
    assert!(red < 8 && green > 130, "{red} and {green}");
}

#[test]
fn a_relit_picture_starts_as_itself_and_ends_with_the_tones_of_its_target() {
    let grey = |level: f64| [level as u8, level as u8, level as u8, 255];
    let (from, to) = (|x: f64, _: f64| 128.0 + 100.0 * x, |x: f64, y: f64| 90.0 + 60.0 * (3.0 * y).sin() * x);
    let source = Source::new(vec![picture(64, 64, |x, y| grey(from(x, y)))]).unwrap();
    let target = Source::new(vec![picture(64, 32, |x, y| grey(to(x, y)))]).unwrap();
    for heavy in ["light", "dark"] {
        let settings = format!(r#"{{"mode": "mass", "cells": 64, "heavy": "{heavy}"}}"#);
        let warp = solve(&source, Onto::Picture(target.clone()), &settings);
        let drawn = |time: u8| warp.draw(&view(&format!(r#""time": {time}, "show": {{"kind": "relit"}}"#))).unwrap();
        let (start, end) = (drawn(0), drawn(1));
        for (x, y) in [(-0.7, 0.3), (0.0, 0.0), (0.6, 0.25), (0.8, -0.3)] {
            assert!((f64::from(at(&start, x, y)[0]) - from(x, y)).abs() < 3.0);
            assert!((f64::from(at(&end, x, y)[0]) - to(x, 2.0 * y)).abs() < 6.0, "at {x}, {y} with {heavy}");
        }
    }
}

#[test]
fn a_share_past_the_ends_is_refused_by_name() {
    assert!(view(r#""see_through": 1.5"#).check().unwrap_err().to_string().starts_with("see-through"));
}
