use crate::common::folder::Folder;
use crate::common::{Reference, reference_path, rms_distance};

fn with_camera() -> Folder {
    let folder = Folder::new();
    ["camera.png", "camera.json"]
        .iter()
        .for_each(|name| folder.write(name, std::fs::read(reference_path(name)).unwrap()));
    folder
}

fn write_grey(folder: &Folder, name: &str, [width, height]: [u32; 2], level: u8) {
    image::GrayImage::from_pixel(width, height, [level].into()).save(folder.0.path().join(name)).unwrap();
}

#[test]
fn the_report_has_the_documented_fields_and_nothing_is_written_unasked() {
    let folder = with_camera();
    let report = folder.report("warp camera.png --mode mass --threads 2 --probe camera.json");
    for field in ["iterations", "seconds", "cost", "mass_error", "boundary_error", "folded"] {
        assert!(report[field].is_number(), "{field}");
    }
    let (mapped, reference): (Vec<Vec<f64>>, _) =
        (serde_json::from_value(report["mapped"].clone()).unwrap(), Reference::named("camera"));
    assert!(report["converged"] == true && rms_distance(&mapped, &reference.mapped) < 3e-4);
    assert_eq!(report["values"].as_array().unwrap().len(), mapped.len());
    assert_eq!(folder.file_count(), 2);
}

#[test]
fn stopping_after_a_round_counts_as_solved_and_writes_a_picture() {
    let folder = with_camera();
    let report = folder.report("warp camera.png --centre -0.4,0 --rounds 1 -o out.png");
    assert!((report["cost"].as_f64().unwrap() / 0.02461 - 1.0).abs() < 0.02);
    let picture = folder.picture("out.png");
    assert_eq!((picture.dimensions(), picture[(128, 128)][3], picture[(0, 0)][3]), ((256, 256), 255, 0));
}

#[test]
fn slices_are_stacked_in_the_natural_order_of_their_names() {
    let folder = Folder::new();
    write_grey(&folder, "s10.png", [4, 4], 255);
    write_grey(&folder, "s9.png", [4, 4], 0);
    folder.write("probe.json", "\u{feff}{\"points\": [[0, 0, 0.5]]}\r\n");
    let report =
        folder.report("warp s10.png s9.png --mode mass --contrast 3 --onto cube --cells 16 --probe probe.json");
    assert!((report["mapped"][0][2].as_f64().unwrap() - 0.25).abs() < 0.01);
}

#[test]
fn the_inverse_takes_the_exported_images_back() {
    let folder = with_camera();
    folder.report("warp camera.png --mode mass --export map.csv");
    let table = String::from_utf8(folder.read("map.csv")).unwrap();
    assert!(table.starts_with("x,y,mapped_x,mapped_y\n-0.996093750,0.996093750,"));
    let rows = table
        .lines()
        .skip(1)
        .step_by(997)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>());
    let (points, images): (Vec<_>, Vec<_>) = rows.map(|row| (row[..2].to_vec(), row[2..].to_vec())).unzip();
    folder.write("images.json", serde_json::json!({ "points": images }).to_string());
    let report = folder.report("warp camera.png --mode mass --inverse --probe images.json");
    assert!(
        rms_distance(&serde_json::from_value::<Vec<Vec<f64>>>(report["preimages"].clone()).unwrap(), &points) < 1e-6
    );
}

#[test]
fn bad_input_is_refused_with_its_cause_and_leaves_no_file() {
    let folder = with_camera();
    folder.write("words.png", "these are words");
    folder.write("far.json", r#"{"points": [[0, 0], [3, 0]]}"#);
    write_grey(&folder, "small.png", [3, 2], 0);
    write_grey(&folder, "thread.png", [2002, 2], 0);
    let (files, camera) = (folder.file_count(), folder.read("camera.png"));
    for (arguments, cause) in [
        ("missing.png", "missing.png"),
        ("words.png -o out.png", "words.png"),
        ("thread.png", "aspect ratio"),
        ("camera.png small.png", "small.png"),
        ("camera.png camera.png --onto disc", "ball or cube"),
        ("camera.png --onto small.png", "mass mode"),
        ("camera.png --onto blob", "blob"),
        ("camera.png --centre 1,1", "not inside"),
        ("camera.png --centre nan,0", "not inside"),
        ("camera.png --centre 0", "coordinates"),
        ("camera.png --rounds 0", "rounds"),
        ("camera.png --contrast 0.5", "contrast"),
        ("camera.png --mode mass --cells 100000", "cells"),
        ("camera.png --threads 0", "threads"),
        ("camera.png --probe words.png", "probe"),
        ("camera.png --probe far.json -o out.png", "point 2"),
        ("camera.png -o camera.png", "input"),
        ("camera.png -o nowhere/out.png", "nowhere"),
        ("camera.png --export map.txt", ".npy"),
    ] {
        folder.assert_refused(&format!("warp {arguments}"), cause);
    }
    assert_eq!((folder.file_count(), folder.read("camera.png")), (files, camera));
}
