//! The hints on dark ink and a heavy ground.

use brenier::Unobserved;
use brenier::jobs::blend::BlendJob;
use brenier::jobs::stipple::{StippleJob, StippleReport};
use brenier::jobs::warp::Onto;
use brenier::picture::{Heavy, Source, Stroke, Volume, Weighing};

use crate::common::{photo, picture, silhouette, solve};

const CLEAR: [u8; 4] = [0; 4];

fn grey(level: u8) -> [u8; 4] {
    [level, level, level, 255]
}

/// A square on a quarter of the picture. The last quarter of the square has the second ink.
fn drawing(side: usize, inks: [[u8; 4]; 2], ground: impl Fn(f64, f64) -> [u8; 4]) -> Source {
    let colour = |x: f64, y: f64| if x.abs().max(y.abs()) < 0.5 { inks[usize::from(x > 0.25)] } else { ground(x, y) };
    Source::new(vec![picture(side, side, colour)]).unwrap()
}

fn weighing(heavy: Heavy, empty_below: f64) -> Weighing {
    let mut weighing = Weighing::default();
    (weighing.heavy, weighing.empty_below) = (heavy, empty_below);
    weighing
}

fn stipple(source: &Source, weighing: Weighing) -> StippleReport {
    StippleJob::new(source.clone(), 200).weighing(weighing).solve(&mut Unobserved).unwrap().report().clone()
}

fn warp_notes(source: &Source, onto: Onto, more: &str) -> String {
    let notes = solve(source, onto, &format!(r#"{{"mode": "mass", "cells": 8{more}}}"#)).report().notes;
    notes.into_iter().filter(|note| note.contains("background") || note.contains("heavy")).collect()
}

#[test]
fn every_job_says_when_the_ink_has_no_mass_and_its_remedy_ends_the_hint() {
    for (source, heavy, words) in [
        (drawing(16, [grey(0), grey(128)], |_, _| CLEAR), Heavy::Light, "75% is dark"),
        (drawing(16, [grey(250), [0, 150, 200, 255]], |_, _| CLEAR), Heavy::Dark, "75% is bright"),
        (drawing(16, [grey(0); 2], |_, _| grey(255)), Heavy::Light, "holds 100% of the mass"),
        (drawing(16, [grey(85); 2], |_, _| grey(255)), Heavy::Light, "holds 90% of the mass"),
        (drawing(16, [grey(255); 2], |_, _| grey(0)), Heavy::Dark, "dark background"),
    ] {
        let (other, flag) = if heavy == Heavy::Light { (Heavy::Dark, "dark") } else { (Heavy::Light, "light") };
        let settings = format!(r#", "contrast": "inf", "heavy": {}"#, serde_json::json!(heavy));
        let plain = drawing(16, [grey(128); 2], |_, _| CLEAR);
        let blend = BlendJob::new(vec![plain.clone(), source.clone()]).weighing(weighing(heavy, 0.0));
        for (notes, name) in [
            (stipple(&source, weighing(heavy, 0.0)).notes.concat(), "the picture"),
            (warp_notes(&source, Onto::Disc, &settings), "the picture"),
            (warp_notes(&plain, Onto::Picture(source.clone()), &settings), "the target"),
            (blend.solve(&mut Unobserved).unwrap().report().notes.concat(), "picture 2"),
        ] {
            assert!([words, name, &format!("--heavy {flag}")].iter().all(|own| notes.contains(own)), "{notes}");
        }
        assert_eq!(stipple(&source, weighing(other, 0.0)).notes.concat(), "");
    }
}

#[test]
fn no_hint_advises_what_would_lose_more_ink_than_it_gains() {
    let notes = stipple(&drawing(16, [grey(255), grey(0)], |_, _| CLEAR), Weighing::default()).notes.concat();
    assert!(notes.contains("25% is dark") && !notes.contains("--heavy"), "{notes}");
}

#[test]
fn the_value_that_a_hint_gives_takes_all_dots_off_the_paper() {
    let grain = |x: f64, y: f64| (1e4 * (x + 3.7 * y * y)).sin();
    for (side, paper, roughness, shade) in [(32, 250.0, 0.0, 0.0), (64, 235.0, 6.0, 8.0), (1500, 245.0, 9.0, 0.0)] {
        let scan = drawing(side, [grey(30); 2], |x, y| grey((paper + roughness * grain(x, y) + shade * x) as u8));
        let on_paper = |report: &StippleReport| report.sites.iter().filter(|[x, y]| x.abs().max(y.abs()) > 0.5).count();
        let first = stipple(&scan, weighing(Heavy::Dark, 0.0));
        let (_, value) = first.notes[0].trim_end_matches("`.").split_once("--empty-below ").unwrap();
        let second = stipple(&scan, weighing(Heavy::Dark, value.parse().unwrap()));
        assert!(on_paper(&first) > 0 && on_paper(&second) == 0 && second.notes.is_empty(), "{:?}", first.notes);
        assert!(stipple(&scan, Weighing::default()).notes[0].contains("--heavy dark"));
    }
}

#[test]
fn warp_names_the_ground_that_its_contrast_adds_to_sparse_data() {
    // White covers a sixteenth, so the ground holds 1/(1 + 9/16).
    let mut counts = silhouette(16, 16, |x, y| x > 0.5 && y > 0.5);
    let notes = warp_notes(&counts, Onto::Picture(counts.clone()), "");
    for words in ["the picture holds 64%", "the target holds 64%", "--contrast inf", "brenier distance"] {
        assert!(notes.contains(words), "{notes}");
    }
    assert_eq!(warp_notes(&counts, Onto::Disc, r#", "contrast": "inf""#), "");

    counts.paint(&Stroke { from: [-0.5, 0.0], to: [0.5, 0.0], radius: 0.4 }).unwrap();
    let report = solve(&counts, Onto::Disc, r#"{"mode": "mass", "cells": 8}"#).report();
    assert!(report.notes[0].contains(&format!("holds {:.0}%", 100.0 * report.solve.background)), "{:?}", report.notes);
}

#[test]
fn photos_volumes_and_smooth_bumps_get_no_hint() {
    let example = |name: &str| {
        let path = format!("{}/www/src/pictures/samples/{name}.jpg", env!("CARGO_MANIFEST_DIR"));
        let image = image::open(path).unwrap().into_rgba8();
        let picture = brenier::picture::Picture::new(image.width() as usize, image.height() as usize, image.into_raw());
        Source::new(vec![picture.unwrap()]).unwrap()
    };
    for source in [example("chelsea"), example("coffee"), example("rocket"), photo("camera")] {
        for more in ["", r#", "heavy": "dark""#, r#", "contrast": "inf""#, r#", "contrast": "inf", "heavy": "dark""#] {
            assert_eq!(warp_notes(&source, Onto::Disc, more), "", "{more}");
        }
    }
    for volume in [Volume::Balls, Volume::Rings, Volume::Helix].map(Volume::source) {
        assert_eq!(
            warp_notes(&volume, Onto::Ball, "") + &warp_notes(&volume, Onto::Ball, r#", "contrast": "inf""#),
            ""
        );
    }
    for (middle, width) in [0.0, 0.2, 0.5].into_iter().flat_map(|own| [0.15, 0.3, 0.35, 0.5].map(|width| (own, width)))
    {
        let bump = |x: f64, y: f64| grey((255.0 * (-((x - middle).hypot(y) / width).powi(2) / 2.0).exp()) as u8);
        let source = Source::new(vec![picture(48, 48, bump)]).unwrap();
        assert_eq!(stipple(&source, Weighing::default()).notes.concat(), "", "{middle}, {width}");
    }
}
