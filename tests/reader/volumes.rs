//! The directions and the further axes of NIfTI and NRRD files.

use brenier::picture::Heavy;

use super::{assert_tones, read, tones};
use crate::common::writers::{nifti, nrrd};

/// Whether a note says so. The values must be where they are without any directions.
fn is_mirrored(file: &[u8], plain: &[u8]) -> bool {
    let [source, plain] = [file, plain].map(|own| read(own).unwrap());
    assert_eq!(tones(&source, Heavy::Light), tones(&plain, Heavy::Light));
    source.notes().iter().any(|note| note.contains("mirrored") && note.contains("To flip it"))
}

fn ramp() -> Vec<u8> {
    (1..=8_u16).flat_map(|step| (20000 + 5000 * step).to_le_bytes()).collect()
}

fn nrrd_with(fields: &str, sizes: &str) -> Vec<u8> {
    nrrd(&format!("{sizes}\n{fields}"), "raw", &ramp())
}

#[test]
fn a_nifti_is_called_mirrored_by_its_sform_or_else_by_its_qfac() {
    let diagonal = |x: f32, y: f32| [[x, 0.0, 0.0, 9.0], [0.0, y, 0.0, -9.0], [0.0, 0.0, 1.0, 9.0]];
    let swapped = [[0.0, 1.0, 0.0, 0.0], [1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]];
    for (sizes, codes, qfac, rows, expected) in [
        ([2, 2, 2], [0_u16, 2], 1_f32, diagonal(-1.0, 1.0), true),
        ([2, 2, 2], [0, 1], 1.0, swapped, true),
        ([2, 2, 2], [0, 1], 1.0, diagonal(-1.0, -1.0), false),
        ([2, 2, 2], [1, 1], -1.0, diagonal(1.0, 1.0), false),
        ([2, 2, 2], [1, 0], -1.0, diagonal(1.0, 1.0), true),
        ([2, 2, 2], [1, 0], 0.0, diagonal(-1.0, 1.0), false),
        ([2, 2, 2], [0, 0], -1.0, diagonal(-1.0, 1.0), false),
        // A picture can be seen from either side.
        ([4, 2, 1], [0, 2], 1.0, diagonal(-1.0, 1.0), false),
    ] {
        let plain = nifti(&sizes, &ramp());
        let mut file = plain.clone();
        file[76..80].copy_from_slice(&qfac.to_le_bytes());
        file[252..256].copy_from_slice(codes.map(u16::to_le_bytes).as_flattened());
        file[280..328].copy_from_slice(rows.map(|row| row.map(f32::to_le_bytes)).as_flattened().as_flattened());
        assert_eq!(is_mirrored(&file, &plain), expected, "{codes:?} {qfac} {rows:?}");
    }
}

#[test]
fn a_nrrd_is_called_mirrored_by_its_directions_and_the_hand_of_its_space() {
    for (space, directions, expected) in [
        ("right-anterior-superior", "(1,0,0) (0,1,0) (0,0,1)", true),
        ("right-anterior-superior", "(1,0,0) (0,-1,0) (0,0,1)", false),
        ("LPS", "(0,2,0) (0,0,2) (3,0,0)", true),
        ("left-posterior-superior", "(0,1,0) (1,0,0) (0,0,1)", false),
        ("left-anterior-superior", "(1,0,0) (0,1,0) (0,0,1)", false),
        ("3D-left-handed", "(1, 0, 0) (0, 1, 0) (0, 0, -1)", true),
        ("scanner-xyz-time", "(1,0,0,0) (0,1,0,0) (0,0,1,0)", true),
        ("", "(1,0,0) (0,1,0) (0,0,1)", false),
    ] {
        let plain = nrrd("2 2 2", "raw", &ramp());
        for (sizes, before) in [("2 2 2", ""), ("1 2 2 2", "none")] {
            let file = nrrd_with(&format!("space: {space}\nspace directions: {before} {directions}"), sizes);
            assert_eq!(is_mirrored(&file, &plain), expected, "{space} {before} {directions}");
        }
    }
}

#[test]
fn a_nrrd_gives_its_first_time_point_or_channel() {
    for (kinds, sizes, steps, note) in [
        ("domain domain time", "2 2 2", &[1, 2, 3, 4][..], "2 time points"),
        ("domain domain time", "2 1 4", &[1, 2], "4 time points"),
        ("list domain domain domain", "2 2 1 2", &[1, 3, 5, 7], "2 channels"),
    ] {
        let source = read(nrrd_with(&format!("kinds: {kinds}"), sizes)).unwrap();
        assert!(source.notes().concat().contains(note), "{:?}", source.notes());
        assert_tones(&source, &Vec::from_iter(steps.iter().map(|&step| f64::from(20000 + 5000 * step) / 65535.0)));
    }
}
