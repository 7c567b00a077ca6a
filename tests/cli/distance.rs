use serde_json::{Value, json};

use crate::common::folder::Folder;
use crate::common::reference_path;
use crate::common::writers::{nifti, npy};

fn array(shape: &str, values: &[f64]) -> Vec<u8> {
    npy("<f8", false, shape, &values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())
}

fn distance(folder: &Folder, arguments: &str) -> f64 {
    folder.report(&format!("distance {arguments}"))["distances"][0][1].as_f64().unwrap()
}

fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-6, "{found}, not {expected}");
}

#[test]
fn files_share_a_frame_in_pixels_or_in_true_units() {
    let folder = Folder::new();
    folder.write("a.csv", "2,70\n9,0");
    folder.write("b.csv", "0,0,0,0,0\n0,0,0,0,0\n0,0,0,0,0\n0,0,0,0,0\n0,0,0,4,140\n0,0,0,18,0\n0,0,0,0,0");
    assert_near(distance(&folder, "a.csv b.csv"), 5.0);
    assert_near(distance(&folder, "a.csv b.csv --spacing 2,2.0"), 10.0);
    assert_near(distance(&folder, "a.csv b.csv --spacing 4,1.25"), 13.0);

    // The same picture with twice the pixels.
    folder.write("large.csv", "2,2,70,70\n2,2,70,70\n9,9,0,0\n9,9,0,0");
    assert_near(distance(&folder, "a.csv large.csv --fit"), 0.0);

    // Far longer than a picture may be.
    let spike = |at: usize| array("(3000,)", &(0..3000).map(|cell| f64::from(cell == at)).collect::<Vec<_>>());
    folder.write("early.npy", spike(10));
    folder.write("late.npy", spike(2510));
    assert_near(distance(&folder, "early.npy late.npy"), 2500.0);
    folder.assert_refused("warp early.npy", "needs the axes");
}

#[test]
fn scans_keep_their_first_voxels_together_though_their_rows_rise() {
    let folder = Folder::new();
    let voxels =
        |count: usize, at: usize| (0..count).flat_map(|own| u16::from(own == at).to_le_bytes()).collect::<Vec<_>>();
    folder.write("small.nii", nifti(&[2, 2, 2], &voxels(8, 0)));
    folder.write("large.nii", nifti(&[2, 9, 5], &voxels(90, 4 * 18 + 3 * 2)));
    assert_near(distance(&folder, "small.nii large.nii"), 5.0);

    folder.write("plain.npy", array("(2, 2, 2)", &[1.0; 8]));
    let (_, _, notes) = folder.run("distance small.nii plain.npy");
    assert!(notes.contains("a spacing for small.nii, but none for plain.npy"), "{notes}");
}

#[test]
fn the_matrix_is_reported_and_exported_and_agrees_with_warp() {
    let folder = Folder::new();
    for name in ["camera.png", "coffee.png", "horse.png"] {
        folder.write(name, std::fs::read(reference_path(name)).unwrap());
    }
    let all = "distance camera.png coffee.png horse.png --fit";
    let report = folder.report(&format!("{all} --export out.csv"));
    let matrix: Vec<Vec<f64>> = serde_json::from_value(report["distances"].clone()).unwrap();
    let csv = String::from_utf8(folder.read("out.csv")).unwrap();
    let rows: Vec<Value> = csv.lines().map(|line| serde_json::from_str(&format!("[{line}]")).unwrap()).collect();
    assert_eq!(serde_json::from_value::<Vec<Vec<f64>>>(json!(rows)).unwrap(), matrix);

    let (_, text, _) = folder.run(&format!("{all} --export out.npy"));
    assert!(
        text.lines().any(|line| line.contains(&format!("{:.6}", matrix[1][2])) && line.ends_with("horse.png")),
        "{text}"
    );
    let file = folder.read("out.npy");
    assert!(String::from_utf8_lossy(&file).contains("(3, 3"));
    assert_near(f64::from_le_bytes(*file[..file.len() - 8].last_chunk().unwrap()), matrix[2][1]);

    // The cost of Sinkhorn's map is found in another way, and is kept if it agrees.
    let warp = folder.report("warp camera.png --onto coffee.png --mode mass --contrast inf");
    let apart = (warp["distance"].as_f64().unwrap() - matrix[0][1]).abs();
    assert!(apart > 0.0 && apart < report["estimated_errors"][0][1].as_f64().unwrap(), "{warp}, {report}");
}

#[test]
fn dark_ink_gets_a_hint_and_can_be_made_heavy() {
    let folder = Folder::new();
    for (name, left) in [("a.png", 4), ("b.png", 11)] {
        let is_ink = |x: u32, y: u32| (left..left + 3).contains(&x) && (5..15).contains(&y);
        let ink = image::GrayImage::from_fn(20, 20, |x, y| image::Luma([if is_ink(x, y) { 0 } else { 255 }]));
        ink.save(folder.0.path().join(name)).unwrap();
    }
    let (_, _, notes) = folder.run("distance a.png b.png");
    assert!(notes.contains("background of b.png") && notes.contains("--heavy dark"), "{notes}");
    assert_near(distance(&folder, "a.png b.png --heavy dark"), 7.0);
}

#[test]
fn what_is_no_mass_is_refused_by_name() {
    let folder = Folder::new();
    folder.write("good.csv", "1,5\n7,3");
    folder.write("signed.csv", "1,5\n-0.25,3");
    folder.write("empty.npy", array("(2, 2)", &[0.0; 4]));
    folder.write("volume.npy", array("(2, 2, 2)", &[1.0; 8]));
    folder.assert_refused("distance good.csv signed.csv", "signed.csv has negative values, down to -0.25");
    folder.assert_refused("distance good.csv empty.npy", "empty.npy has no mass");
    folder.assert_refused("distance volume.npy good.csv", "good.csv is flat and volume.npy is a volume");
    folder.assert_refused("distance good.csv absent.csv", "absent.csv");
    folder.assert_refused("distance good.csv", "2 values required");
    folder.assert_refused("distance good.csv good.csv --tolerance 0", "tolerance");
    folder.assert_refused("distance good.csv signed.csv --export good.csv", "also an input");
    folder.write("clipped.csv", "1,5\n0,3");
    assert_near(distance(&folder, "signed.csv clipped.csv --range 0,5"), 0.0);
}
