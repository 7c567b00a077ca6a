//! The released flags, report fields and exit statuses.

use serde_json::{Value, json};

use crate::common::folder::Folder;

/// Flags that several commands share.
const WEIGHING: &str = "--contrast 5 --heavy dark --empty-below 0.1";
const READING: &str = "--range 0,255 --spacing 1,1";

fn with_inputs() -> Folder {
    let folder = Folder::new();
    image::GrayImage::from_fn(8, 8, |x, _| [30 * x as u8].into()).save(folder.0.path().join("ramp.png")).unwrap();
    folder.write("flat.json", r#"{"points": [[0.25, 0.5]]}"#);
    folder.write("cube.msh", include_bytes!("../meshes/cube-4.1.msh"));
    folder
}

/// `names` are separated by spaces.
fn assert_fields(report: &Value, is_of_type: fn(&Value) -> bool, names: &str) {
    for name in names.split(' ') {
        assert!(report.get(name).is_some_and(is_of_type), "{name} in {report}");
    }
}

fn png_width(folder: &Folder) -> u32 {
    image::load_from_memory(&folder.read("out.png")).unwrap().width()
}

fn is_number_or_null(value: &Value) -> bool {
    value.is_number() || value.is_null()
}

#[test]
fn warp_takes_its_flags_and_reports_its_fields() {
    let folder = with_inputs();
    let free = "warp ramp.png --mode free --onto disc --centre -0.4,0 --rounds 1 --cells 4 --memory 1 --threads 1";
    let report = folder.report(&format!("{free} --size 32 -o out.png --probe flat.json --export map.csv"));
    assert_fields(&report, Value::is_f64, "seconds cost mass_error boundary_error folded extra_blur");
    assert_fields(&report, Value::is_u64, "iterations rounds");
    assert_fields(&report, Value::is_array, "notes values mapped");
    let stopped = ["converged", "complete", "rounds", "cells"].map(|name| &report[name]);
    assert_eq!(json!(stopped), json!([true, false, 1, [4, 4]]));
    assert_eq!(png_width(&folder), 32);
    assert!(folder.read("map.csv").starts_with(b"x,y,mapped_x,mapped_y\n"));

    let mass = "warp ramp.png --mode mass --contrast 3 --cells 16 --inverse --probe flat.json --export map.npy";
    let origin = |flags: &str| folder.report(&format!("{mass} {flags}"))["preimages"][0][0].as_f64().unwrap();
    assert!(origin("--onto square --heavy light") > 0.3 && origin("--onto square --heavy dark") < 0.2);
    assert!((origin("--onto ramp.png") - 0.25).abs() < 1e-2 && folder.read("map.npy").starts_with(b"\x93NUMPY"));

    for source in
        ["ramp.png --onto cube", "ramp.png ramp.png --onto ball", "--volume balls", "--volume rings", "--volume helix"]
    {
        let report =
            folder.report(&format!("warp {source} --cells 2 --turn -10,5 --cut 0.5 --size 8 --output out.gif"));
        assert!(report["cells"] == json!([2, 2, 2]) && folder.read("out.gif").starts_with(b"GIF"), "{source}");
    }
}

#[test]
fn warp_takes_the_flags_for_shapes_files_and_drawing() {
    let folder = with_inputs();
    let mass = "warp ramp.png --mode mass --cells 16";
    let report = folder.report(&format!("{mass} --solver spline --range 0,255 --spacing 1,2"));
    assert_fields(&report, Value::is_f64, "distance background");
    assert_eq!(report["solver"], "spline");
    let flags = "--contrast inf --empty-below 0.2 --solver sinkhorn --blur 0.1";
    let target = "--onto ramp.png --target-range 0,255 --target-spacing 2,1";
    assert_eq!(folder.report(&format!("{mass} {flags} {target}"))["solver"], "sinkhorn");
    let shape = "warp --volume torus --mode shape --solver auto --cells 8 --see-through 0.5 --size 8 -o out.png";
    assert_eq!(folder.report(shape)["solver"], "sinkhorn");
    assert_eq!(folder.report("warp ramp.png --cells 2")["solver"], "collocation");

    let drawn = ["picture", "relit", "mass", "density", "flow", "area", "potential"].map(|show| {
        folder.report(&format!("{mass} --time 0.5 --show {show} --size 16 -o out.png"));
        folder.read("out.png")
    });
    assert!((1..drawn.len()).all(|index| !drawn[..index].contains(&drawn[index])));
}

#[test]
fn blend_takes_its_flags_and_reports_its_fields() {
    let folder = with_inputs();
    let flags = "--weights 1,3 --size 16 --memory 1 --export out.npy -o out.png";
    let report = folder.report(&format!("blend ramp.png ramp.png {flags} {WEIGHING} {READING}"));
    assert_fields(&report, Value::is_f64, "seconds");
    assert_fields(&report, Value::is_u64, "rounds iterations");
    assert_fields(&report, Value::is_array, "distances notes");
    assert_eq!(json!([report["converged"], report["weights"]]), json!([true, [0.25, 0.75]]));
    assert!(folder.read("out.npy").starts_with(b"\x93NUMPY") && png_width(&folder) == 16);
    assert_eq!(folder.report("blend ramp.png ramp.png --shapes --output out.png")["weights"], json!([0.5, 0.5]));
}

#[test]
fn stipple_takes_its_flags_and_reports_its_fields() {
    let folder = with_inputs();
    let report = folder.report(&format!("stipple ramp.png --points 7 --size 16 -o out.png {WEIGHING} {READING}"));
    assert_fields(&report, Value::is_f64, "seconds cost mass_error radius");
    assert_fields(&report, Value::is_u64, "iterations");
    assert_fields(&report, Value::is_array, "sites weights notes");
    assert!(report["converged"] == true && report["sites"][6][1].is_f64() && png_width(&folder) == 16);
    folder.report("stipple ramp.png --points 7 --shapes --output out.svg");
    assert!(folder.read("out.svg").starts_with(b"<svg"));
}

#[test]
fn recolour_takes_its_flags_and_reports_its_fields() {
    let folder = with_inputs();
    for output in ["-o", "--output"] {
        let report = folder.report(&format!("recolour ramp.png --like ramp.png --time 0.5 {output} out.png {READING}"));
        assert_fields(&report, Value::is_f64, "seconds difference_before difference_after");
        assert_fields(&report, Value::is_u64, "iterations");
        assert!(report["converged"] == true && report["notes"].is_array() && png_width(&folder) == 8);
    }
}

#[test]
fn solve_takes_a_tolerance_and_reports_its_estimate() {
    let folder = with_inputs();
    let problem = "solve --domain square --h 1 --equation poisson --exact exp(x+y/2) --degree 3 --grid 2";
    let report = folder.report(&format!("{problem} --plain --tolerance 1e-4 --max-simplices 999 -o out.vtu"));
    assert!(report["estimated_error"].as_f64().unwrap() < 4e-4 && report["simplices"].as_u64() > Some(2));
    assert!(String::from_utf8(folder.read("out.vtu")).unwrap().contains("Name=\"estimated_error\""));
}

#[test]
fn solve_takes_its_flags_and_reports_its_fields() {
    let folder = with_inputs();
    let report = folder.report(
        "solve --domain square --exact u3ds3 --equation monge-ampere --degree 4 --smoothness 1 --h 0.5 --grid 11 \
         --adapt --max-simplices 40 --collocation-degree 6 --memory 1 --probe flat.json -o out.vtu",
    );
    assert_fields(&report, Value::is_f64, "seconds folded l2 h1 h2 max");
    assert_fields(&report, Value::is_u64, "iterations dimension simplices unknowns");
    assert_fields(&report, Value::is_array, "notes history values mapped");
    assert_fields(&report["work"], Value::is_u64, "assemblies factorisations");
    assert_fields(&report["work"], Value::is_f64, "assembly_seconds factorisation_seconds flops_per_factorisation");
    let measures = "iteration residual rms_residual running_mean laplacian smallest_eigenvalue folded rho l2 h1 max";
    assert_fields(&report["history"][0], Value::is_number, measures);
    assert_fields(&report["history"][0], Value::is_null, "contraction");
    let file = String::from_utf8(folder.read("out.vtu")).unwrap();
    assert!(["u", "gradient", "determinant", "error"].iter().all(|name| file.contains(&format!("Name=\"{name}\""))));

    for flags in [
        "--method newton --stop settled --smoothness 2 --output out.vtu",
        "--method anderson -a 4 -p 4",
        "--method iterative --a 4 --p 4 --stop paper",
        "--method averaged --start 4 --max-iterations 50",
        "--equation poisson",
    ] {
        let report =
            folder.report(&format!("solve --domain square --h 0.5 --f 4 --g x^2+y^2 --probe flat.json {flags}"));
        assert!(
            report["converged"] == true && (report["values"][0].as_f64().unwrap() - 0.3125).abs() < 1e-9,
            "{flags}"
        );
    }
    assert_eq!(folder.report("solve --domain cube.msh --f 8 --g x^2+y^2+z^2 --degree 2")["dimension"], 3);
}

#[test]
fn tables_reports_our_rows_beside_the_published_ones() {
    let report = Folder::new().report("tables 10");
    let row = report["rows"].as_array().unwrap().iter().find(|row| row["published"]["by"] == "paper").unwrap();
    assert!(report["converged"] == true && row["ours"]["l2"].is_f64());
    assert_fields(row, Value::is_string, "verdict remark");
    assert_fields(&row["published"], Value::is_string, "by solution domain doubt");
    assert_fields(&row["published"], is_number_or_null, "table degree h simplices p l2 h1 h2 seconds");
}

#[test]
fn the_exit_status_is_0_when_solved_1_when_not_converged_and_2_for_bad_input() {
    let folder = with_inputs();
    let stalled = "solve --domain square --exact u3ds2 --method averaged --max-iterations 1";
    let statuses = ["warp ramp.png", "--version", "warp --help", stalled, "warp missing.png", "warp --no-such-flag"];
    assert_eq!(statuses.map(|arguments| folder.run(arguments).0), [0, 0, 0, 1, 2, 2]);
}
