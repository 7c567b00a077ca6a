//! From pixels to densities, and from maps to pixels.

mod common;

use brenier::picture::{Heavy, Picture, Source, View};
use brenier::warp::Onto;
use common::{picture, silhouette, solve};

fn npy(dtype: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!(
        "{{'descr': '{dtype}', 'fortran_order': {}, 'shape': {shape}, }}\n",
        if fortran { "True" } else { "False" }
    );
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

fn tones(source: &Source) -> Vec<f64> {
    source
        .density::<3>(2.0, Heavy::Light)
        .unwrap()
        .values()
        .iter()
        .map(|value| ((value - 1.0) * 1e4).round() / 1e4)
        .collect()
}

#[test]
fn the_density_follows_luma_and_alpha_with_y_up() {
    let pixels = [[255, 255, 255, 255], [0, 255, 0, 255], [0, 0, 0, 255], [0, 0, 0, 51]];
    let source = Source::new(vec![Picture::new(2, 2, pixels.concat()).unwrap()]).unwrap();
    for (heavy, expected) in [(Heavy::Light, [1.0, 1.0, 11.0, 8.152]), (Heavy::Dark, [11.0, 3.0, 1.0, 3.848])] {
        let density = source.density::<2>(11.0, heavy).unwrap();
        assert!(
            density.values().iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9),
            "{density:?}"
        );
    }
}

#[test]
fn arrays_of_every_layout_give_the_same_volume() {
    let expected = [0.2, 0.0, 0.6, 0.4, 1.0, 0.8];
    let floats = |values: [f64; 6]| values.map(f64::to_be_bytes).concat();
    for bytes in [
        npy("|u1", false, "(3, 2, 1)", &[0, 51, 102, 153, 204, 255]),
        npy("|u1", true, "(3, 2, 1)", &[0, 102, 204, 51, 153, 255]),
        npy(">f8", false, "(3, 2, 1)", &floats([0.0, 0.2, 0.4, 0.6, 0.8, 1.0])),
        npy("<i2", false, "(3, 2, 1)", &[-1000_i16, -600, -200, 200, 600, 1000].map(i16::to_le_bytes).concat()),
    ] {
        assert_eq!(tones(&Source::from_npy(&bytes).unwrap()), expected);
    }
}

#[test]
fn a_bad_array_is_refused_with_its_fault() {
    for (bytes, fault) in [
        (npy("|u1", false, "(2, 2, 2)", &[0; 7]), "cut short"),
        (npy("|u1", false, "(8,)", &[0; 8]), "axes"),
        (npy("|u1", false, "(0, 4, 4)", &[]), "empty"),
        (npy("|u1", false, "(9000, 9000, 9000)", &[]), "limit"),
        (npy("<c8", false, "(1, 1)", &[0; 8]), "astype"),
        (npy("<f4", false, "(1, 1)", &f32::NAN.to_le_bytes()), "finite"),
    ] {
        assert!(Source::from_npy(&bytes).unwrap_err().to_string().contains(fault), "{fault}");
    }
}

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
    assert!((area - std::f64::consts::PI).abs() < 2e-3);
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
