use brenier::Unobserved;
use brenier::formats::ReadOptions;
use brenier::jobs::warp::{Job, Onto, Settings};
use brenier::picture::Heavy;
use brenier::render::View;

use super::{assert_tones, read, read_all, tones};
use crate::common::writers::{nifti, npy, nrrd, tiff};

fn shorts(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn doubles(values: [f64; 4]) -> Vec<u8> {
    npy("<f8", false, "(2, 2)", &values.map(f64::to_le_bytes).concat())
}

fn options(range: &[f64], spacing: &[f64]) -> ReadOptions {
    let mut options = ReadOptions::default();
    (options.range, options.spacing) = (range.into(), spacing.into());
    options
}

#[test]
fn one_step_in_sixteen_bits_reaches_the_solver_from_every_format() {
    let values = [40000, 40001, 65535, 3];
    let mut png = std::io::Cursor::new(Vec::new());
    let picture = image::ImageBuffer::<image::Luma<u16>, _>::from_raw(2, 2, values.to_vec()).unwrap();
    picture.write_to(&mut png, image::ImageFormat::Png).unwrap();
    for file in [
        png.into_inner(),
        tiff([2, 2, 1], &[], &shorts(&values)),
        npy("<u2", false, "(2, 2)", &shorts(&values)),
        nrrd("2 2", "raw", &shorts(&values)),
        nifti(&[2, 2], &shorts(&[65535, 3, 40000, 40001])),
        b"40000,40001\n65535,3".to_vec(),
    ] {
        assert_tones(&read(file).unwrap(), &values.map(|value| f64::from(value) / 65535.0));
    }
}

#[test]
fn values_are_scaled_only_if_they_are_faint_or_have_no_white_and_then_a_note_says_so() {
    let sixteen = |greatest: u16| npy("<u2", false, "(2, 2)", &shorts(&[0, 0, 0, greatest]));
    let eight = |greatest: u8| npy("|u1", false, "(2, 2)", &[0, 0, 0, greatest]);
    for (file, expected, is_scaled) in [
        (sixteen(16383), [0.0, 0.0, 0.0, 1.0], true),
        (sixteen(16384), [0.0, 0.0, 0.0, 16384.0 / 65535.0], false),
        (eight(1), [0.0, 0.0, 0.0, 1.0], true),
        (eight(51), [0.0, 0.0, 0.0, 0.2], false),
        (doubles([0.0, 0.1, 0.2, 0.5]), [0.0, 0.1, 0.2, 0.5], false),
        (doubles([0.0, 1e-300, 2e-300, 4e-300]), [0.0, 0.25, 0.5, 1.0], true),
        (doubles([-1.6e308, 0.0, 8e307, 1.6e308]), [0.0, 0.5, 0.75, 1.0], true),
        (doubles([-80.0, -60.0, -50.0, -40.0]), [0.0, 0.5, 0.75, 1.0], true),
        (doubles([0.0; 4]), [0.0; 4], false),
    ] {
        let source = read(file).unwrap();
        assert_tones(&source, &expected);
        assert_eq!(source.notes().iter().any(|note| note.contains("were scaled")), is_scaled, "{expected:?}");
    }
}

#[test]
fn a_nearly_black_logo_on_nothing_is_no_mask() {
    let pixels = [[1, 1, 1, 255], [0; 4]].repeat(18).concat();
    let source = read(npy("|u1", false, "(6, 6, 4)", &pixels)).unwrap();
    assert_tones(&source, &[1.0 / 255.0, 0.0].repeat(18));
}

#[test]
fn a_range_picks_out_small_differences_between_large_values() {
    let file = doubles([1e12 - 5.0, 1e12 + 0.25, 1e12 + 0.5, 1e12 + 9.0]);
    let source = read_all(&[("file", &file)], options(&[1e12, 1e12 + 1.0], &[])).unwrap();
    assert_tones(&source, &[0.0, 0.25, 0.5, 1.0]);
    assert!(source.notes()[0].contains("clipped"));
}

#[test]
fn missing_values_have_no_mass_whichever_tones_are_heavy() {
    for mark in [f64::NAN, f64::INFINITY, -9999.0, -999.0, f32::MIN.into(), 1e20, 9.969_209_968_386_869e36] {
        let source = read(doubles([mark, 10.0, 20.0, 40.0])).unwrap();
        assert_tones(&source, &[0.0, 0.25, 0.5, 1.0]);
        assert_eq!(tones(&source, Heavy::Dark), [0.0, 0.75, 0.5, 0.0]);
        assert!(source.notes().iter().any(|note| note.contains("missing")));
    }
    // Air in a CT scan is no mark.
    assert_tones(&read(doubles([-999.0, -998.0, -499.0, 1.0])).unwrap(), &[0.0, 0.001, 0.5, 1.0]);
    assert!(read(doubles([f64::NAN; 4])).unwrap_err().to_string().contains("every value is missing"));
}

#[test]
fn slices_share_one_scale_and_follow_the_numbers_in_their_names() {
    for names in [
        ["z-10.npy", "z-2.npy", "z0.npy", "z3.npy"],
        ["slice-1.npy", "slice-2.npy", "slice-10.npy", "slice-11.npy"],
        ["slice--10", "slice--2", "slice-0", "slice-1"],
        ["z0.05.npy", "z0.1.npy", "z0.25.npy", "z0.3.npy"],
        ["z_-1.5.npy", "z_-0.25.npy", "z_0.25.npy", "z_+1.npy"],
        ["−1,5 mm", "−0,5 mm", "0,25 mm", "0,5 mm"],
        ["2024-01-09", "2024-01-10", "2024-02-01", "2024-10-01"],
        ["1.2.840.9", "1.2.840.10", "1.2.840.11", "1.2.840.101"],
        ["a.npy", "B.npy", "c2.npy", "c10.npy"],
    ] {
        let slices = [1, 2, 3, 4].map(|step| npy("<u2", false, "(1, 1)", &shorts(&[1000 * step])));
        let files = [2, 0, 3, 1].map(|index| (names[index], slices[index].as_slice()));
        let source = read_all(&files, ReadOptions::default()).unwrap();
        assert_tones(&source, &[0.25, 0.5, 0.75, 1.0]);
        assert!(source.notes()[0].contains(&names.join(", ")));
    }
}

#[test]
fn the_spacing_gives_the_box_its_proportions_and_the_drawing_follows() {
    // Bright behind, and dark in front.
    let file = npy("|u1", false, "(2, 8, 10)", &[[255; 80], [60; 80]].concat());
    let source = |spacing: &[f64]| read_all(&[("file", &file)], options(&[], spacing)).unwrap();
    for (spacing, half_sides) in
        [(&[][..], [1.0, 0.8, 1.0]), (&[1.0, 1.0, 1.0], [1.0, 0.8, 0.2]), (&[1.0, 2.0, 10.0], [0.5, 0.8, 1.0])]
    {
        assert_eq!(source(spacing).half_sides::<3>(), brenier::Point::from(half_sides));
    }
    let (mut settings, mut view) = (Settings::default(), View::default());
    (settings.cells, view.size, view.turn) = (Some(2), 32, [0.0, 0.0]);
    let cube = Job::new(source(&[1.0; 3]), Onto::Cube, settings.clone()).solve(&mut Unobserved).unwrap();
    let deep = Job::new(source(&[]), Onto::Cube, settings).solve(&mut Unobserved).unwrap();
    assert!((cube.probe(&[vec![0.5, 0.4, 0.1]]).unwrap().mapped[0].iter()).all(|along| (along - 0.5).abs() < 1e-6));
    let [thin, deep] = [cube, deep].map(|warp| warp.draw(&view).unwrap().pixels()[16 * 32 + 16]);
    assert!(thin[0].abs_diff(deep[0]) <= 1, "{thin:?} for {deep:?}");
}

#[test]
fn a_large_picture_is_averaged_down_and_keeps_its_box() {
    let mut options = ReadOptions::default();
    options.most_pixels = Some(2);
    let source = read_all(&[("file", b"0 2 4 4\n2 4 8 0")], options).unwrap();
    assert_tones(&source, &[0.25, 0.5]);
    assert!(source.half_sides::<2>().y == 0.5 && source.notes().concat().contains("down to 2×1"));
}
