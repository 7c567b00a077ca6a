//! The flags for shapes, and `brenier blend`.

use crate::common::folder::Folder;
use crate::common::read_npy;
use crate::common::writers::npy;

/// Whether the pixel in a column and a row is white.
type Rule = fn(u32, u32) -> bool;

/// Pictures of 64×32.
fn with_shapes() -> Folder {
    let folder = Folder::new();
    let shapes: [(&str, Rule); 4] = [
        ("left", |x, y| (8..24).contains(&x) && y < 16),
        ("right", |x, y| (40..56).contains(&x) && y < 16),
        ("black", |_, _| false),
        ("white", |_, _| true),
    ];
    for (name, is_white) in shapes {
        let picture = image::GrayImage::from_fn(64, 32, |x, y| [255 * u8::from(is_white(x, y))].into());
        picture.save(folder.0.path().join(format!("{name}.png"))).unwrap();
    }
    folder
}

fn read_array(folder: &Folder, name: &str) -> (Vec<u64>, Vec<f64>) {
    read_npy(&folder.read(name))
}

fn write_array(folder: &Folder, name: &str, shape: &[u64], value: impl Fn(u64) -> f64) {
    let data: Vec<u8> = (0..shape.iter().product()).map(value).flat_map(f64::to_le_bytes).collect();
    folder.write(name, npy("<f8", false, &format!("{shape:?}").replace('[', "(").replace(']', ")"), &data));
}

#[test]
fn a_moved_square_is_reported_drawn_and_exported_both_ways() {
    let folder = with_shapes();
    for mode in ["mass --contrast inf", "shape"] {
        let command = format!("warp left.png --onto right.png --mode {mode}");
        let report = folder.report(&format!("{command} --time 0.5 --show mass --size 64 -o half.png --export map.npy"));
        assert!(report["solver"] == "sinkhorn" && report["background"] == 0.0);
        assert!((report["distance"].as_f64().unwrap() - 1.0).abs() < 1e-4);
        let half = image::load_from_memory(&folder.read("half.png")).unwrap().into_luma8();
        assert!(half[(32, 24)][0] > 240 && half[(16, 24)][0] == 0 && half[(32, 40)][0] == 0);

        let at = |array: &[f64], column: usize, row: usize| [0, 1].map(|axis| array[2 * (64 * row + column) + axis]);
        let (shape, map) = read_array(&folder, "map.npy");
        let [x, y] = at(&map, 12, 4);
        assert!(shape == [32, 64, 2] && (x - 25.0 / 64.0).abs() < 1e-3 && (y - 23.0 / 64.0).abs() < 1e-3, "{x}, {y}");
        assert!(map.iter().all(|along| along.is_finite()));
        folder.report(&format!("{command} --inverse --export back.npy"));
        let back = read_array(&folder, "back.npy").1;
        assert!((at(&back, 44, 4)[0] + 39.0 / 64.0).abs() < 1e-3 && at(&back, 44, 20)[0].is_nan());
    }
}

#[test]
fn gaussians_in_arrays_that_sum_to_one_keep_their_depth() {
    let folder = Folder::new();
    for (name, mean, deviation) in [("a.npy", -0.3, 0.05), ("b.npy", 0.4, 0.1)] {
        write_array(&folder, name, &[200, 200], |index| {
            let [x, y] = [index % 200, index / 200].map(|pixel| (pixel as f64 + 0.5) / 100.0 - 1.0);
            (-((x - mean).hypot(y) / deviation).powi(2) / 2.0).exp() * 1e-4
                / (std::f64::consts::TAU * deviation * deviation)
        });
    }
    folder.write("probe.json", r#"{"points": [[-0.25, 0]]}"#);
    // The entropic slope is (√(ε² + 4ab) − ε) / 2a, for the variances a and b.
    for (blur, slope) in [("", 2.0), (" --blur 0.1", 2.0 * (2.0_f64.sqrt() - 1.0))] {
        let report =
            folder.report(&format!("warp a.npy --onto b.npy --mode mass --contrast inf --probe probe.json{blur}"));
        assert!((report["mapped"][0][0].as_f64().unwrap() - 0.4 - 0.05 * slope).abs() < 5e-4, "{report}");
    }
}

#[test]
fn a_blend_is_exported_over_the_whole_square_or_cube_from_the_top_down() {
    let folder = with_shapes();
    let report = folder.report("blend left.png right.png --weights 1,3 --export blend.npy -o blend.png");
    assert!(report["converged"] == true && report["weights"] == serde_json::json!([0.25, 0.75]));
    let (shape, masses) = read_array(&folder, "blend.npy");
    let inside: f64 = (16..32).flat_map(|row| &masses[64 * row + 32..64 * row + 48]).sum();
    assert!(shape == [64, 64] && inside > 0.98 && (masses.iter().sum::<f64>() - 1.0).abs() < 1e-9);
    let picture = image::load_from_memory(&folder.read("blend.png")).unwrap().into_luma8();
    assert!(picture[(160, 96)][0] > 240 && picture[(160, 160)][0] == 0);

    for (name, first) in [("low.npy", 0), ("high.npy", 8)] {
        write_array(&folder, name, &[12, 6, 6], |index| f64::from((first..first + 4).contains(&(index / 36))));
    }
    folder.report("blend low.npy high.npy --export blend.npy -o blend.png");
    let (shape, masses) = read_array(&folder, "blend.npy");
    assert!(shape == [6, 6, 6] && masses[2 * 36..4 * 36].iter().sum::<f64>() > 0.95);
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause() {
    let folder = with_shapes();
    for (arguments, cause) in [
        ("warp black.png --mode mass --contrast inf", "no mass"),
        ("warp white.png --mode mass --contrast inf --heavy dark", "no mass"),
        ("warp left.png --onto black.png --mode mass --contrast inf", "the target picture"),
        ("warp white.png --mode shape", "no shape"),
        ("warp left.png --mode mass --contrast 0.5", "contrast"),
        ("warp left.png --mode mass --contrast nan", "contrast"),
        ("warp left.png --mode mass --empty-below 2", "empty-below"),
        ("warp left.png --mode mass --contrast inf --solver spline", "empty"),
        ("warp left.png --mode mass --solver spline --blur 0.1", "no blur"),
        ("warp left.png --solver spline", "free movement"),
        ("warp left.png --solver sinkhorn", "free movement"),
        ("warp left.png --blur 0.1", "free movement"),
        ("warp left.png --mode mass --blur 0", "blur"),
        ("warp left.png --mode mass --blur 1e-7", "too narrow"),
        ("warp left.png --mode shape --cells 5000", "cells"),
        ("warp left.png --time 2", "time"),
        ("blend left.png", "number of pictures"),
        ("blend left.png black.png", "number 2"),
        ("blend left.png right.png --weights 1,-1", "-1"),
        ("blend left.png right.png --weights 1,2,3", "3 for 2"),
        ("blend left.png right.png --weights 0,0", "all of them are 0"),
        ("blend left.png right.png --weights 1,nan", "NaN"),
        ("blend left.png right.png -o left.png", "also an input"),
    ] {
        folder.assert_refused(arguments, cause);
    }
}
