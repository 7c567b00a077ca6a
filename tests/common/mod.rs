//! The reference maps, and pictures made to order.
#![allow(dead_code, reason = "the benchmarks use only a part")]

use std::path::PathBuf;

use brenier::jobs::warp::Warp;
use brenier::picture::{Picture, Source};
use brenier::render::View;
use brenier::transport::Density;
use brenier::{Lattice, Point};
use serde::Deserialize;

#[cfg(feature = "cli")]
pub mod folder;
pub mod products;
pub mod recount;
#[cfg(feature = "decoders")]
pub mod sweep;
#[path = "../../src/testing.rs"]
pub mod testing;
pub mod writers;

/// Of a file in `references`, unless it names another folder.
pub fn reference_path(file: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", if file.contains('/') { "" } else { "references" }, file].iter().collect()
}

#[derive(Deserialize)]
pub struct Reference {
    pub points: Vec<Vec<f64>>,
    pub mapped: Vec<Vec<f64>>,
    pub cost: f64,
}

impl Reference {
    pub fn named(name: &str) -> Self {
        serde_json::from_slice(&std::fs::read(reference_path(&format!("{name}.json"))).unwrap()).unwrap()
    }

    pub fn map_error(&self, warp: &Warp) -> f64 {
        rms_distance(&warp.probe(&self.points).unwrap().mapped, &self.mapped)
    }

    pub fn mean_error(&self, warp: &Warp) -> f64 {
        mean_distance(&warp.probe(&self.points).unwrap().mapped, &self.mapped)
    }
}

pub fn mean_distance(a: &[Vec<f64>], b: &[Vec<f64>]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.chunks(1).zip(b.chunks(1)).map(|(a, b)| rms_distance(a, b)).sum::<f64>() / a.len() as f64
}

/// Half the L¹ distance between two densities on one grid, each with mass 1.
pub fn misplaced<const D: usize>(a: &Density<D>, b: &Density<D>) -> f64 {
    assert_eq!(a.shape(), b.shape());
    let [a_total, b_total] = [a, b].map(|density| density.values().iter().sum::<f64>());
    a.values().iter().zip(b.values()).map(|(a, b)| (a / a_total - b / b_total).abs()).sum::<f64>() / 2.0
}

/// A density on [−1, 1]ᵈ, from so many samples along each side of a cell.
pub fn field<const D: usize>(cells: usize, samples: usize, value: impl Fn(Point<D>) -> f64) -> Density<D> {
    let unit = Point::repeat(1.0);
    let offsets: Vec<_> = Lattice::centres(&(unit / cells as f64), [samples; D]).points().collect();
    let sum = |centre: Point<D>| offsets.iter().map(|offset| value(centre + offset)).sum();
    Density::with_empty_parts(unit, [cells; D], Lattice::centres(&unit, [cells; D]).points().map(sum).collect())
        .unwrap()
}

pub fn rms_distance(a: &[Vec<f64>], b: &[Vec<f64>]) -> f64 {
    assert_eq!(a.len(), b.len());
    (a.iter().flatten().zip(b.iter().flatten()).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / a.len() as f64).sqrt()
}

pub fn photo(name: &str) -> Source {
    let image = image::open(reference_path(&format!("{name}.png"))).unwrap().into_rgba8();
    Source::new(vec![Picture::new(image.width() as usize, image.height() as usize, image.into_raw()).unwrap()]).unwrap()
}

/// `colour` gets x and y from −1 to 1, with y up.
pub fn picture(width: usize, height: usize, colour: impl Fn(f64, f64) -> [u8; 4]) -> Picture {
    let coordinate = |pixel: usize, count: usize| (2 * pixel + 1) as f64 / count as f64 - 1.0;
    let pixels = (0..width * height)
        .flat_map(|index| colour(coordinate(index % width, width), -coordinate(index / width, height)));
    Picture::new(width, height, pixels.collect()).unwrap()
}

/// White where `is_inside`, and black elsewhere.
pub fn silhouette(width: usize, height: usize, is_inside: impl Fn(f64, f64) -> bool) -> Source {
    Source::new(vec![picture(width, height, |x, y| if is_inside(x, y) { [255; 4] } else { [0, 0, 0, 255] })]).unwrap()
}

/// Solves with settings written as JSON.
pub fn solve(source: &Source, onto: brenier::jobs::warp::Onto, settings: &str) -> Warp {
    let job = brenier::jobs::warp::Job::new(source.clone(), onto, serde_json::from_str(settings).unwrap());
    job.solve(&mut brenier::Unobserved).unwrap()
}

pub fn view(json: &str) -> View {
    serde_json::from_str(json).unwrap()
}

/// The frame spans [−1, 1]², with y up.
pub fn at(picture: &Picture, x: f64, y: f64) -> [u8; 4] {
    let [column, row] = [(1.0 + x) * picture.width() as f64, (1.0 - y) * picture.height() as f64];
    picture.pixels()[(row / 2.0) as usize * picture.width() + (column / 2.0) as usize]
}

/// Points all over [−1, 1]ᵈ, the same for the same seed.
pub fn scattered<const D: usize>(count: usize, seed: u64) -> Vec<Point<D>> {
    let mut state = seed;
    let mut next = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    };
    (0..count).map(|_| Point::from_fn(|_, _| next())).collect()
}

/// Like a word whose letters are apart: three bars of unlike masses, and a dot over the last.
pub fn bars() -> Source {
    let is_bar =
        |x: f64, y: f64| y.abs() < 0.5 && [-0.9..-0.61, -0.2..0.13, 0.6..0.71].iter().any(|bar| bar.contains(&x));
    silhouette(400, 200, |x, y| is_bar(x, y) || (2.0 * (x - 0.65)).hypot(y - 0.8) < 0.1)
}

/// The shape and the numbers of a `.npy` file of doubles, whose header must be as NumPy writes it.
pub fn read_npy(file: &[u8]) -> (Vec<u64>, Vec<f64>) {
    let rest = file.strip_prefix(b"\x93NUMPY\x01\x00").unwrap();
    let (header, data) = rest[2..].split_at(u16::from_le_bytes([rest[0], rest[1]]).into());
    let header = str::from_utf8(header).unwrap().strip_suffix('\n').unwrap().trim_end();
    let counts = header.strip_prefix("{'descr': '<f8', 'fortran_order': False, 'shape': (").unwrap();
    let shape: Vec<u64> =
        counts.strip_suffix("), }").unwrap().split(", ").map(|count| count.parse().unwrap()).collect();
    assert_eq!(data.len() as u64, 8 * shape.iter().product::<u64>());
    (shape, data.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect())
}
