use std::path::Path;

use proptest::prelude::*;

use crate::common::folder::Folder;
use crate::common::{rms_distance, testing};

/// A folder with the files of `tests/files`, and their names.
fn with_files() -> (Folder, Vec<String>) {
    let (folder, files) = (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files"));
    let mut names: Vec<_> = files
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| name != "README.md")
        .collect();
    names.sort();
    names.iter().for_each(|name| folder.write(name, std::fs::read(files.join(name)).unwrap()));
    (folder, names)
}

#[test]
fn every_format_gives_the_plain_pictures_map_or_is_named() {
    let (folder, names) = with_files();
    folder.write("probe.json", r#"{"points": [[0, 0], [-0.5, 0.3], [0.5, -0.3]]}"#);
    let map = |name: &str| -> Vec<Vec<f64>> {
        serde_json::from_value(
            folder.report(&format!("warp {name} --mode mass --cells 48 --probe probe.json"))["mapped"].take(),
        )
        .unwrap()
    };
    for name in &names {
        let cause = match name.as_str() {
            "bad-cut.png" | "bad-cut.jpg" => "cut short",
            "bad-empty.png" => "is empty",
            "bad-huge.png" => "200 megapixels",
            "bad-phone.heic" => "HEIC files",
            "plain.avif" => "AVIF files",
            "view-box.svg" | "millimetres.svg" => "SVG files",
            _ => {
                assert!(rms_distance(&map(name), &map("plain.png")) < 3e-3, "{name}");
                continue;
            }
        };
        folder.assert_refused(&format!("warp {name}"), cause);
    }
}

#[test]
fn plain_and_tiny_pictures_are_solved_and_a_uniform_density_is_pointed_out() {
    let folder = Folder::new();
    for (pixel, hint) in [([0, 0, 0, 255], false), ([255; 4], false), ([0; 4], false), ([0, 0, 0, 255], true)] {
        let side = if hint { 4 } else { 1 };
        image::RgbaImage::from_fn(side, side, |x, _| if x == 0 { pixel.into() } else { [0; 4].into() })
            .save(folder.0.path().join("in.png"))
            .unwrap();
        let note = folder.report("warp in.png --mode mass --cells 32")["notes"][0].to_string();
        assert!(note.contains("uniform") && note.contains("dark heavy") == hint, "{note}");
    }
}

#[test]
fn the_motion_is_written_as_a_gif_that_goes_there_and_back() {
    use image::AnimationDecoder;
    let (folder, _) = with_files();
    folder.report("warp plain.png --size 64 -o motion.gif");
    let frames = image::codecs::gif::GifDecoder::new(std::io::Cursor::new(folder.read("motion.gif")))
        .unwrap()
        .into_frames()
        .collect_frames()
        .unwrap();
    let is_dark_below = |frame: usize| frames[frame].buffer()[(32, 60)][0] < 60;
    assert_eq!((frames.len(), [0, 24, 47].map(is_dark_below)), (48, [false, true, false]));
}

proptest! {
    #![proptest_config(testing::seeded(6))]

    #[test]
    fn a_damaged_picture_is_solved_or_refused_and_never_crashes(damage in prop::collection::vec((0..10_000_usize, any::<u8>()), 1..4)) {
        let (folder, names) = with_files();
        for name in names.iter().filter(|name| !name.starts_with("bad-")) {
            let mut bytes = folder.read(name);
            let length = bytes.len();
            damage.iter().for_each(|&(place, byte)| bytes[place % length] = byte);
            folder.write(name, bytes);
            let (status, _, errors) = folder.run(&format!("warp {name} --cells 2"));
            prop_assert!(status == 0 || (status == 2 && errors.contains(name.as_str())), "{name}: {errors}");
        }
    }
}
