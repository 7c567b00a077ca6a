//! From files to tones, through the library.

mod damage;
mod matrices;
mod profiles;
mod tiffs;
mod values;
mod volumes;

use brenier::formats::{ReadOptions, Reader};
use brenier::picture::{Heavy, Source};

fn read_all(files: &[(&str, &[u8])], options: ReadOptions) -> brenier::Result<Source> {
    let mut reader = Reader::new(options)?;
    files.iter().try_for_each(|(name, file)| reader.add_file(name, file.to_vec()))?;
    reader.finish()
}

fn read(file: impl AsRef<[u8]>) -> brenier::Result<Source> {
    read_all(&[("file", file.as_ref())], ReadOptions::default())
}

/// As the solver gets them, and in the order of a picture: rows from the top down.
fn tones(source: &Source, heavy: Heavy) -> Vec<f64> {
    let ([width, height, _], density) = (source.shape(), source.density::<3>(2.0, heavy).unwrap());
    let rows = density.values().chunks(width * height).flat_map(|slice| slice.chunks(width).rev());
    rows.flatten().map(|value| value - 1.0).collect()
}

#[track_caller]
fn assert_tones(source: &Source, expected: &[f64]) {
    let found = tones(source, Heavy::Light);
    let agree = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6);
    assert!(agree, "{found:?} for {expected:?}; {:?}", source.notes());
}
