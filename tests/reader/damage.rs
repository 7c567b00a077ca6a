//! Damaged copies of good files are read or refused, and never panic.

use std::path::Path;

use brenier::formats::ReadOptions;
use brenier::picture::Heavy;
use proptest::prelude::*;

use super::{read, read_all};
use crate::common::testing::seeded;
use crate::common::writers::gzip;

fn files(folder: &str) -> Vec<Vec<u8>> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    paths.sort();
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

/// A place from the start or the end, where the headers are, and what happens there.
fn damages() -> impl Strategy<Value = Vec<(isize, Option<u8>)>> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(b"\0\x01\xff\x7f,;.\n\" -e09".to_vec())];
    prop::collection::vec((prop_oneof![-400..400_isize, 0..20_000_isize], prop::option::weighted(0.9, byte)), 1..5)
}

fn damaged(mut file: Vec<u8>, damages: &[(isize, Option<u8>)]) -> Vec<u8> {
    for &(place, byte) in damages {
        let place = place.rem_euclid(file.len() as isize) as usize;
        match byte {
            Some(byte) => file[place] = byte,
            None => file.truncate(place + 1),
        }
    }
    file
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_damaged_file_gives_tones_from_0_to_1_or_an_error(damages in damages()) {
        let mut options = ReadOptions::default();
        options.memory = Some(0.01);
        for file in ["tests/readings", "tests/readings/kinds", "tests/readings/profiles"].map(files).concat() {
            if let Ok(source) = read_all(&[("file", &damaged(file, &damages))], options.clone()) {
                let density = source.density::<3>(2.0, Heavy::Dark).unwrap();
                prop_assert!(density.values().iter().all(|value| (1.0 - 1e-6..2.0 + 1e-6).contains(value)));
            }
        }
    }

    #[test]
    fn any_names_give_each_slice_one_place(names in prop::collection::vec("[z−é_.,e+0-2-]{0,5}", 2..6)) {
        let files: Vec<_> = names.iter().map(|name| (name.as_str(), &b"1 2\n3 4"[..])).collect();
        prop_assert_eq!(read_all(&files, ReadOptions::default()).unwrap().shape(), [2, 2, names.len()]);
    }
}

#[test]
fn a_packed_volume_that_fails_its_checksum_is_refused() {
    let mut file = gzip(&crate::common::writers::nifti(&[64, 64, 8], &[7; 1 << 16]));
    read(&file).unwrap();
    let checksum = file.len() - 8;
    file[checksum] ^= 1;
    assert!(read(&file).unwrap_err().to_string().contains("checksum"));
}
