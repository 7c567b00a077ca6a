//! How the time and the memory of reading a file grow with ten times the data. Prints a table.

#[path = "../tests/common/writers.rs"]
mod writers;

use std::io::{Cursor, Write};
use std::time::Instant;

use brenier::formats::{ReadOptions, Reader};
use writers::{gzip, nifti, npy, npz, nrrd, tiff};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const WIDTH: usize = 1000;
const ROUNDS: usize = 7;

/// Each format with so many rows of twelve-bit noise. A volume has a hundred rows to a slice.
fn files(rows: usize) -> Vec<(&'static str, Vec<u8>)> {
    let values: Vec<u16> =
        (0..(rows * WIDTH) as u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 20) as u16).collect();
    let bytes: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    let (slices, mut png) = (rows / 100, Cursor::new(Vec::new()));
    let array = npy("<u2", false, &format!("({slices}, 100, {WIDTH})"), &bytes);
    let picture = image::ImageBuffer::<image::Luma<u16>, _>::from_raw(WIDTH as u32, rows as u32, values.clone());
    picture.unwrap().write_to(&mut png, image::ImageFormat::Png).unwrap();
    let line = |row: &[u16]| row.iter().map(|value| format!("{value},5")).collect::<Vec<_>>().join(";") + "\n";
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&bytes).unwrap();
    // The pages of this stack share a strip, which is only allowed for a short one.
    let stack = tiff([WIDTH as u32, 2, rows as u32 / 4], &[], &bytes[..4 * WIDTH]);
    vec![
        ("TIFF", tiff([WIDTH as u32, rows as u32, 1], &[(259, 8)], &packer.finish().unwrap())),
        ("TIFF stack", stack),
        ("PNG, 16 bits", png.into_inner()),
        (".npz", npz(&array)),
        (".npy", array),
        ("NIfTI", gzip(&nifti(&[WIDTH as u16, 100, slices as u16], &bytes))),
        ("NRRD", nrrd(&format!("{WIDTH} 100 {slices}"), "gzip", &gzip(&bytes))),
        ("CSV", values.chunks(WIDTH).map(line).collect::<String>().into()),
    ]
}

/// The seconds and the bytes.
fn measure(file: &[u8]) -> [f64; 2] {
    HEAP.reset_peak_usage();
    let (before, started) = (HEAP.current_usage(), Instant::now());
    let mut reader = Reader::new(ReadOptions::default()).unwrap();
    reader.add_file("file", file.to_vec()).unwrap();
    drop(reader.finish().unwrap());
    [started.elapsed().as_secs_f64(), (HEAP.peak_usage() - before) as f64]
}

fn main() {
    println!(
        "| Format | Large, ms | Large, MB | Time over small | Memory over small |\n| --- | --- | --- | --- | --- |"
    );
    for ((name, small), (_, large)) in files(800).into_iter().zip(files(8000)) {
        let mut rounds: Vec<_> = (0..ROUNDS).map(|_| [measure(&small), measure(&large)]).collect();
        rounds.sort_by(|a, b| (a[1][0] / a[0][0]).total_cmp(&(b[1][0] / b[0][0])));
        let [small, [seconds, bytes]] = rounds[ROUNDS / 2];
        let (time, memory) = (seconds / small[0], bytes / small[1]);
        println!("| {name} | {:.0} | {:.0} | {time:.1}× | {memory:.1}× |", 1e3 * seconds, bytes / 1e6);
    }
}
