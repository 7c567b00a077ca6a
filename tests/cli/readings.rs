//! Scientists' files give the plain copy's map, or a named cause.

use std::process::Command;

use serde_json::Value;

use crate::common::folder::{Folder, PROGRAM};
use crate::common::writers::{gzip, nifti, npy, npz, nrrd, tiff};

const READINGS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/readings");

/// A folder with a copy of each of these files, and their names in it.
fn with_files(files: &[&str]) -> (Folder, String) {
    let (folder, names) = (Folder::new(), files.iter().map(|file| file.rsplit('/').next().unwrap()));
    for (file, name) in files.iter().zip(names.clone()) {
        folder.write(name, std::fs::read(format!("{READINGS}/{file}")).unwrap());
    }
    (folder, names.rev().collect::<Vec<_>>().join(" "))
}

fn report(files: &[&str], flags: &str) -> Value {
    let (folder, names) = with_files(files);
    folder.write("probe2.json", std::fs::read(format!("{READINGS}/probe2.json")).unwrap());
    folder.write("probe3.json", std::fs::read(format!("{READINGS}/probe3.json")).unwrap());
    folder.report(&format!("warp {names} --mode mass {flags}"))
}

fn largest_difference(a: &Value, b: &Value) -> f64 {
    let [a, b] = [a, b].map(|own| serde_json::from_value::<Vec<Vec<f64>>>(own["mapped"].clone()).unwrap().concat());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[test]
fn every_case_gives_the_plain_copys_map_or_its_cause() {
    let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(format!("{READINGS}/cases.json")).unwrap()).unwrap();
    for case in cases {
        let files: Vec<_> = case["files"].as_array().unwrap().iter().map(|file| file.as_str().unwrap()).collect();
        if let Some(cause) = case["refusal"].as_str() {
            let (folder, names) = with_files(&files);
            folder.assert_refused(&format!("warp {names}"), cause);
            continue;
        }
        let plain = case["plain"].as_str();
        let is_volume = plain.is_some_and(|plain| plain.ends_with(".npy"));
        let flags = if is_volume { "--cells 8 --probe probe3.json" } else { "--cells 32 --probe probe2.json" };
        let found = report(&files, flags);
        let spacing = case["plain_spacing"].as_str().map_or(String::new(), |sides| format!(" --spacing {sides}"));
        let plain = plain.map_or(found.clone(), |plain| report(&[plain], &format!("{flags}{spacing}")));
        let [notes, usual] = [&found, &plain].map(|own| own["notes"].to_string());
        assert!(case["note"].as_str().map_or(notes == usual, |words| notes.contains(words)), "{files:?}: {notes}");
        let difference = largest_difference(&found, &plain);
        assert!(difference < case["within"].as_f64().unwrap_or(5e-3), "{files:?}: {difference}");
    }
}

#[test]
fn the_range_and_the_spacing_reach_the_source_and_the_target() {
    let (folder, _) = with_files(&["int16.tif", "rgb.npy", "stack.tif", "black_logo_target.png", "navy_logo.png"]);
    let notes = |arguments: &str| folder.report(&format!("{arguments} --cells 8"))["notes"].to_string();
    assert!(notes("warp int16.tif --range -500,500").contains("-500 to 500 was scaled"));
    assert!(notes("warp rgb.npy --mode mass --onto int16.tif --target-range 0,9").contains("Target: The range 0 to 9"));
    assert_eq!(folder.report("warp rgb.npy --spacing 16,1,1 --cells 2")["cells"].as_array().unwrap().len(), 3);
    for logo in ["black_logo_target.png", "navy_logo.png"] {
        assert!(notes(&format!("warp rgb.npy --mode mass --onto {logo}")).contains("Make dark heavy"), "{logo}");
        assert!(!notes(&format!("warp {logo} --mode mass --heavy dark")).contains("heavy"), "{logo}");
    }
    // A box onto itself stays where it is, and onto a deeper one it moves.
    let cost = |target: &str| {
        let arguments = "warp stack.tif --onto stack.tif --mode mass --cells 12 --spacing 1,1,1 --target-spacing";
        folder.report(&format!("{arguments} {target}"))["cost"].as_f64().unwrap()
    };
    assert!(cost("2,2,2") < 1e-4 && cost("1,1,2") > 1e-2);
    let blend = folder.report("blend int16.tif int16.tif --range 0,500")["notes"].to_string();
    assert!(blend.contains("Picture 2: The range 0 to 500"), "{blend}");
    for (flags, cause) in
        [("--range 5,1", "lower one first"), ("--spacing 1,0,1", "positive"), ("--spacing 1,2", "three")]
    {
        folder.assert_refused(&format!("warp stack.tif {flags}"), cause);
    }
}

#[test]
fn an_exported_map_has_one_entry_for_each_voxel() {
    let folder = Folder::new();
    for ([slices, rows, columns], expected) in
        [([10, 32, 32], "(10, 32, 32, 3"), ([40, 8, 20], "(40, 8, 20, 3"), ([192, 12, 24], "(96, 6, 12, 3")]
    {
        let shape = format!("({slices}, {rows}, {columns})");
        folder.write("in.npy", npy("|u1", false, &shape, &vec![200; slices * rows * columns]));
        folder.report("warp in.npy --onto cube --cells 2 --export map.npy");
        assert!(String::from_utf8_lossy(&folder.read("map.npy")[..100]).contains(expected), "{shape}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn small_files_that_claim_or_unpack_too_much_are_refused_in_two_gigabytes() {
    // Packed files may be joined, so this unpacks to 4 GB.
    let flood = |megabyte: &[u8]| gzip(&megabyte.repeat((1 << 20) / megabyte.len())).repeat(4096);
    let (zeros, folder) = (flood(&[0]), Folder::new());
    let mut deep_png = std::fs::read(format!("{READINGS}/twelve_bit.png")).unwrap();
    deep_png[16..24].copy_from_slice(&[0, 1, 0, 0, 0, 1, 0, 0]);
    let mut webp = std::fs::read(format!("{READINGS}/turned.webp")).unwrap();
    let exif = webp.windows(4).position(|name| name == b"EXIF").unwrap();
    webp[exif + 7] = 0xF0;
    let tiles = [(322, 1 << 30), (323, 1 << 30), (324, 8), (325, 2)];
    let mut tiled = tiff([8, 8, 1], &tiles, &[0; 2]);
    // Its strips' tags become unknown ones.
    [4, 5].into_iter().for_each(|entry| tiled[13 + 12 * entry] = 0x70);
    for (file, cause) in [
        (npy("<f8", false, "(100000, 100000)", &[]), "limit of 67108864 values"),
        (npy("<f8", false, "(4294967296, 4294967296, 2)", &[]), "limit of 67108864 values"),
        (npy("<f8", false, "(1, 60000000)", &[]), "aspect ratio"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff{".to_vec(), "claims a header"),
        (npy("<f8", false, &format!("{}1{}", "(".repeat(900), ")".repeat(900)), &[]), "records"),
        (npz(&npy("|u1", false, "(2000, 2000, 2000)", &[0; 1 << 20])), "limit of 67108864 values"),
        (npz(&npy("|u1", false, "(8, 8)", &[0; 1 << 20])), "far more data"),
        (nifti(&[30000, 30000, 30000], &[]), "200 megapixels"),
        (nifti(&[580, 580, 580], &[]), "too large for memory"),
        ([gzip(&nifti(&[1024, 1024, 2048], &[])), zeros.clone()].concat(), "200 megapixels"),
        ([gzip(&nifti(&[64, 64, 64, 8192], &[])), zeros.clone()].concat(), "limit of 1 GB"),
        ([gzip(&nifti(&[8, 8, 8], &[])), zeros.clone()].concat(), "far more data"),
        (nrrd("99999999999 99999999999 9", "raw", &[]), "200 megapixels"),
        (nrrd("1024 1024 2048", "gzip", &zeros), "200 megapixels"),
        (nrrd("8 8 8", "gzip", &zeros), "far more data"),
        (tiff([100_000, 100_000, 1], &[], &[0; 2]), "200 megapixels"),
        (tiff([4096, 4096, 100], &[], &[0; 2]), "200 megapixels"),
        (tiff([2, 2, 3000], &[], &[0; 8]), "limit of 2048"),
        (tiff([4096, 4096, 1], &[(277, 60000)], &[0; 2]), "too large for memory"),
        (tiled, "too large for memory"),
        (deep_png, "200 megapixels"),
        (flood(b"0,1\n"), "limit of 300 MB"),
        ("0,".repeat(70_000_000).into(), "limit of 67108864 values"),
        (gzip(&[b'\n'; 1 << 20]).repeat(200), "limit of 1048576 lines"),
        (webp, "claims more bytes"),
        (zeros, "unpack it first"),
    ] {
        folder.write("file", file);
        let script = "ulimit -v 2000000 && exec \"$0\" warp file --threads 2";
        let (status, _, message) = folder.finish(Command::new("sh").args(["-c", script, PROGRAM]));
        assert!(status == 2 && message.contains(cause), "{cause}: {message}");
    }
}
