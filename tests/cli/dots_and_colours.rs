//! `stipple` and `recolour`

use std::process::Command;

use brenier::Point;
use brenier::picture::{Picture, Source, Weighing};

use crate::common::folder::{Folder, PROGRAM};
use crate::common::picture;
use crate::common::recount::recount;
use crate::common::writers;

fn save(folder: &Folder, name: &str, own: &Picture) {
    let image = image::RgbaImage::from_raw(own.width() as u32, own.height() as u32, own.clone().into_rgba()).unwrap();
    image.save(folder.0.path().join(name)).unwrap();
}

/// White, in the upper half and with a gap.
fn two_blocks() -> Picture {
    picture(300, 200, |x, y| if y > 0.2 && !(-0.5..0.1).contains(&x) { [255; 4] } else { [0, 0, 0, 255] })
}

#[test]
fn a_stipples_report_can_be_recounted_and_its_files_show_its_sites() {
    let folder = Folder::new();
    save(&folder, "blocks.png", &two_blocks());
    let report = folder.report("stipple blocks.png --points 150 -o dots.png");
    let sites: Vec<[f64; 2]> = serde_json::from_value(report["sites"].clone()).unwrap();
    let weights: Vec<f64> = serde_json::from_value(report["weights"].clone()).unwrap();
    let density = Source::new(vec![two_blocks()]).unwrap().weigh(&Weighing::default()).unwrap();
    let masses = recount(&density, &Vec::from_iter(sites.iter().map(|&site| Point::from(site))), &weights, 4);
    assert!(masses.len() == 150 && masses.iter().all(|mass| (150.0 * mass - 1.0).abs() < 0.02));

    folder.report("stipple blocks.png --points 150 -o dots.svg");
    let (png, svg) = (folder.picture("dots.png"), String::from_utf8(folder.read("dots.svg")).unwrap());
    assert!(png.dimensions() == (300, 200) && svg.contains(r#"viewBox="0 0 300 200""#));
    let circles: Vec<_> = svg.lines().filter(|line| line.starts_with("<circle")).collect();
    assert_eq!(circles.len(), 150);
    for ([x, y], circle) in sites.iter().zip(circles) {
        let (column, row) = (150.0 + 150.0 * x, 100.0 - 150.0 * y);
        let numbers: Vec<f64> = circle.split('"').filter_map(|part| part.parse().ok()).collect();
        assert!((numbers[0] - column).hypot(numbers[1] - row) < 0.02 && png[(column as u32, row as u32)][0] == 255);
    }
    let inked = png.pixels().map(|pixel| f64::from(pixel[0]) / 255.0).sum::<f64>() / 150.0_f64.powi(2);
    assert!((inked / (150.0 * std::f64::consts::PI * report["radius"].as_f64().unwrap().powi(2)) - 1.0).abs() < 0.03);

    let reversed = folder.report("stipple blocks.png --points 50 --heavy dark --size 600 -o dark.png");
    assert!(reversed["sites"].as_array().unwrap().iter().filter(|site| site[1].as_f64() < Some(0.0)).count() > 30);
    assert_eq!((folder.picture("dark.png").width(), folder.picture("dark.png")[(0, 0)][0]), (600, 255));
}

#[cfg(unix)]
#[test]
fn a_files_name_stays_text_in_the_svg() {
    let (folder, name) = (Folder::new(), "<script>&amp;\u{1}é.png");
    save(&folder, name, &two_blocks());
    assert_eq!(folder.finish(Command::new(PROGRAM).args(["stipple", name, "--points", "3", "-o", "dots.svg"])).0, 0);
    let svg = String::from_utf8(folder.read("dots.svg")).unwrap();
    assert!(svg.contains("<title>&lt;script&gt;&amp;amp;\u{fffd}é.png</title>"), "{svg}");
}

#[test]
fn a_large_picture_is_recoloured_at_its_size_and_part_of_the_way() {
    let folder = Folder::new();
    save(&folder, "wide.png", &picture(2500, 30, |x, _| if x > 0.0 { [200, 200, 200, 255] } else { [0, 0, 0, 255] }));
    save(&folder, "like.png", &picture(8, 8, |_, y| if y > 0.0 { [250, 220, 0, 255] } else { [0, 40, 100, 255] }));
    let report = folder.report("recolour wide.png --like like.png --time 0.5 -o out.png");
    let result = folder.picture("out.png");
    assert_eq!(
        (result.dimensions(), result[(1249, 9)].0, result[(1250, 9)].0),
        ((2500, 30), [0, 20, 50, 255], [225, 210, 100, 255])
    );
    let left = report["difference_after"].as_f64().unwrap() / report["difference_before"].as_f64().unwrap();
    assert!((0.4..0.6).contains(&left), "{left}");
}

#[test]
fn bad_input_is_refused_and_writes_nothing() {
    let folder = Folder::new();
    save(&folder, "good.png", &two_blocks());
    save(&folder, "clear.png", &picture(4, 4, |_, _| [0; 4]));
    folder.write("volume.npy", writers::npy("|u1", false, "(5, 6, 7)", &[9; 210]));
    for (arguments, cause) in [
        ("stipple good.png -o out.svg", "--points"),
        ("stipple good.png --points 0 -o out.svg", "points: there are none"),
        ("stipple good.png --points -3 -o out.svg", "--points"),
        ("stipple good.png --points 200001 -o out.svg", "past the limit of 200000"),
        ("stipple good.png --points 9 --size 0 -o out.svg", "--size"),
        ("stipple good.png --points 9 -o out.gif", ".svg or .png"),
        ("stipple good.png --points 9 -o good.png", "also an input"),
        ("stipple clear.png --points 9 -o out.svg", "no mass"),
        ("stipple volume.npy --points 9 -o out.svg", "only a flat one can be stippled"),
        ("recolour clear.png --like good.png -o out.png", "the one to recolour has no mass"),
        ("recolour good.png --like clear.png -o out.png", "the one that lends its colours has no mass"),
        ("recolour good.png --like volume.npy -o out.png", "only a flat one can lend its colours"),
        ("recolour good.png --like good.png --time 2 -o out.png", "time: 2"),
        ("recolour clear.png --like good.png -o good.png", "also an input"),
    ] {
        folder.assert_refused(arguments, cause);
    }
    assert_eq!(folder.file_count(), 3);
}
