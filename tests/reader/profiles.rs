//! A colour profile changes how a picture looks, and not its mass.

use brenier::Unobserved;
use brenier::formats::ReadOptions;
use brenier::jobs::recolour::{RecolourJob, Recolouring};
use brenier::picture::{Heavy, Source};

use super::{read_all, tones};

fn open(name: &str, options: ReadOptions) -> Source {
    let path = format!("{}/tests/readings/profiles/{name}", env!("CARGO_MANIFEST_DIR"));
    read_all(&[(name, &std::fs::read(path).unwrap())], options).unwrap()
}

fn source(name: &str) -> Source {
    open(name, ReadOptions::default())
}

fn recolour(own: Source, like: Source) -> Recolouring {
    RecolourJob::new(own, like).solve(&mut Unobserved).unwrap()
}

fn look(own: Source) -> Vec<u8> {
    recolour(own, source("plain.png")).draw(0.0, None).unwrap().into_rgba()
}

/// The mean and the greatest, in levels.
fn differences(a: &[u8], b: &[u8]) -> (f64, u8) {
    assert_eq!(a.len(), b.len());
    let all = || a.iter().zip(b).map(|(a, b)| a.abs_diff(*b));
    (all().map(f64::from).sum::<f64>() / a.len() as f64, all().max().unwrap())
}

#[test]
fn a_picture_looks_as_its_profile_says_and_a_note_tells_what_was_done() {
    let cases = include_str!("../readings/profiles/cases.json");
    for case in serde_json::from_str::<Vec<serde_json::Value>>(cases).unwrap() {
        let [name, plain, note] = ["file", "plain", "note"].map(|key| case[key].as_str().unwrap());
        let notes = source(name).notes().concat();
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{name}: {notes}");
        let (mean, greatest) = differences(&look(source(name)), &look(source(plain)));
        assert!(mean < 0.5 && u64::from(greatest) <= case["within"].as_u64().unwrap(), "{name}: {mean}, {greatest}");
    }
}

#[test]
fn the_other_pictures_profile_counts_too() {
    let before = |like: &str| recolour(source("plain.png"), source(like)).report().difference_before;
    assert!(before("p3.png") < 0.5 && before("p3-untagged.png") > 3.0);
}

#[test]
fn mass_goes_by_the_stored_values_also_in_a_smaller_copy() {
    // An average of eight bits is rounded to half a level.
    for (most_pixels, within) in [(None, 1e-6), (Some(96), 0.51 / 255.0)] {
        let mut options = ReadOptions::default();
        options.most_pixels = most_pixels;
        let [tagged, untagged, plain] =
            ["p3.png", "p3-untagged.png", "plain.png"].map(|own| open(own, options.clone()));
        let [found, stored] = [&tagged, &untagged].map(|own| tones(own, Heavy::Light));
        assert!(found.iter().zip(stored).all(|(found, stored)| (found - stored).abs() < within));
        assert!(differences(&look(tagged), &look(plain)).0 < 0.5);
    }
}

#[test]
fn a_range_shows_the_stored_values_and_says_that_the_profile_is_left_out() {
    let mut options = ReadOptions::default();
    options.range = vec![20.0, 200.0];
    let [tagged, untagged] = ["p3.png", "p3-untagged.png"].map(|name| open(name, options.clone()));
    assert!(tagged.notes().concat().contains("profile was not applied"));
    assert_eq!(look(tagged), look(untagged));
}

#[test]
fn recolouring_says_when_it_loses_bits() {
    let says = |own: &str, like: &str| recolour(source(own), source(like)).report().notes.concat().contains("eight");
    assert!(says("adobe-16.png", "plain.png") && !says("p3.png", "adobe-16.png"));
}
