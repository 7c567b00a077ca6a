//! Seeded pairs whose distance is known, and what `warp` and `distance` make of them.

use brenier::Unobserved;
use brenier::formats::{ReadOptions, Reader};
use brenier::jobs::distance::{DistanceJob, DistanceSettings};
use brenier::jobs::warp::{Job, Mode, Onto, Settings};
use brenier::picture::Source;

use super::products::{Dice, Product};
use super::writers::npy;

/// With the first axis running fastest.
pub fn source_of(shape: &[usize], values: &[f64], spacing: &[f64]) -> Source {
    let sizes: Vec<_> = shape.iter().rev().map(usize::to_string).collect();
    let bytes: Vec<_> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    let mut options = ReadOptions::default();
    options.spacing = spacing.to_vec();
    let mut reader = Reader::new(options).unwrap();
    reader.add_file("", npy("<f8", false, &format!("({},)", sizes.join(", ")), &bytes)).unwrap();
    reader.finish().unwrap()
}

pub struct Case {
    pub name: String,
    pub sources: [Source; 2],
    /// The true distance in pixels, and with both on [−1, 1].
    pub exact: [f64; 2],
}

pub struct Outcome {
    pub distance: f64,
    pub estimated_error: f64,
    pub converged: bool,
    /// Whether a note doubts the distance.
    pub has_note: bool,
}

impl Case {
    pub fn products(seed: u64) -> Self {
        Self::of_products(&format!("seed {seed}"), Product::pair(seed))
    }

    pub fn of_products(name: &str, [a, b]: [Product; 2]) -> Self {
        Self {
            name: format!("{name}, {a} and {b}"),
            exact: [false, true].map(|fits| a.distance(&b, fits)),
            sources: [a, b].map(|own| source_of(&own.shape(), &own.values(), &[])),
        }
    }

    /// `exact` is that from before they were resampled.
    pub fn turned(seed: u64) -> Self {
        let pair = Product::pair(seed);
        let (shape, values) = turned(&pair, seed);
        Self::on_one_grid(format!("seed {seed}, turned"), &shape, &values, pair[0].distance(&pair[1], false))
    }

    /// Two pairs with half of the mass each, so far apart that none passes between them. That is no product.
    pub fn side_by_side(seed: u64) -> Self {
        let pairs = [Product::pair(seed), Product::pair(seed + 1_000_000)];
        let shapes: Vec<_> = pairs.iter().flatten().map(Product::shape).collect();
        let mut shape: Vec<_> =
            (0..shapes[0].len()).map(|axis| shapes.iter().map(|own| own[axis]).max().unwrap()).collect();
        let offset = 2 * shape[0] + shape[1..].iter().sum::<usize>();
        shape[0] += offset;
        let values = [0, 1].map(|side| {
            let mut values = vec![0.0; shape.iter().product()];
            for (pair, offset) in pairs.iter().zip([0, offset]) {
                let (own, own_shape) = (pair[side].values(), pair[side].shape());
                let total: f64 = own.iter().sum();
                for (line, own) in own.chunks(own_shape[0]).enumerate() {
                    let start = (line / own_shape[1] * shape[1] + line % own_shape[1]) * shape[0] + offset;
                    values[start..].iter_mut().zip(own).for_each(|(value, own)| *value = own / total);
                }
            }
            values
        });
        let squared: f64 = pairs.iter().map(|[a, b]| a.distance(b, false).powi(2) / 2.0).sum();
        Self::on_one_grid(format!("seed {seed}, side by side"), &shape, &values, squared.sqrt())
    }

    fn on_one_grid(name: String, shape: &[usize], values: &[Vec<f64>; 2], distance: f64) -> Self {
        let sources = values.each_ref().map(|values| source_of(shape, values, &[1.0; 3]));
        Self { name, sources, exact: [distance, distance * 2.0 / *shape.iter().max().unwrap() as f64] }
    }

    pub fn reversed(mut self) -> Self {
        self.sources.reverse();
        Self { name: format!("{}, the way back", self.name), ..self }
    }

    pub fn job(&self, settings: Settings) -> Job {
        Job::new(self.sources[0].clone(), Onto::Picture(self.sources[1].clone()), settings)
    }

    pub fn warp(&self) -> Outcome {
        let mut settings = Settings::default();
        settings.mode = Mode::Mass;
        settings.contrast = f64::INFINITY;
        let report = self.job(settings).solve(&mut Unobserved).unwrap().report();
        Outcome {
            distance: report.distance,
            estimated_error: report.distance_error.unwrap(),
            converged: report.solve.converged,
            has_note: report.notes.iter().any(|note| note.contains("not sure to 1%")),
        }
    }

    pub fn distance(&self, settings: DistanceSettings) -> Outcome {
        let mut job = DistanceJob::new(settings).unwrap();
        self.sources.iter().for_each(|source| job.add_source("it", source).unwrap());
        let report = job.solve(&mut Unobserved).unwrap();
        Outcome {
            distance: report.distances[0][1],
            estimated_error: report.estimated_errors[0][1],
            converged: report.converged,
            has_note: report.notes.iter().any(|note| note.contains("may be off")),
        }
    }
}

/// Both turned by one seeded rotation, which keeps their distance in pixels, and resampled on one grid. Returns its
/// shape and their values.
fn turned(pair: &[Product; 2], seed: u64) -> (Vec<usize>, [Vec<f64>; 2]) {
    const SAMPLES: usize = 4;
    let (axes, mut dice) = (pair[0].profiles.len(), Dice::new(!seed >> 1));
    let angles: Vec<_> = (1..axes).map(|_| (0.15 + 1.2 * dice.share()).sin_cos()).collect();
    let turn = |mut point: [f64; 3]| {
        for (axis, (sin, cos)) in angles.iter().enumerate() {
            let [a, b] = [point[axis], point[axis + 1]];
            [point[axis], point[axis + 1]] = [cos * a - sin * b, sin * a + cos * b];
        }
        point
    };
    let digits = |mut index: usize, bases: &[usize]| -> [f64; 3] {
        std::array::from_fn(|axis| {
            let base = bases.get(axis).copied().unwrap_or(1);
            let digit = index % base;
            index /= base;
            digit as f64
        })
    };
    let corners = pair.iter().flat_map(|own| {
        let shape = own.shape();
        (0..8).map(move |corner| {
            std::array::from_fn(|axis| (shape.get(axis).unwrap_or(&0) * (corner >> axis & 1)) as f64)
        })
    });
    let corners: Vec<_> = corners.map(turn).collect();
    let extreme = |axis: usize, pick: fn(f64, f64) -> f64| corners.iter().map(|corner| corner[axis]).fold(0.0, pick);
    let starts: Vec<_> = (0..axes).map(|axis| extreme(axis, f64::min)).collect();
    let shape: Vec<_> = (0..axes).map(|axis| (extreme(axis, f64::max) - starts[axis]) as usize + 1).collect();
    let offsets = (0..SAMPLES.pow(axes as u32)).map(|sample| digits(sample, &vec![SAMPLES; axes]));
    let offsets: Vec<_> = offsets.map(|offset| turn(offset.map(|step| (step + 0.5) / SAMPLES as f64))).collect();
    let resample = |own: &Product| {
        let (mut values, own_shape) = (vec![0.0; shape.iter().product()], own.shape());
        for (pixel, value) in own.values().into_iter().enumerate().filter(|(_, value)| *value > 0.0) {
            let corner = turn(digits(pixel, &own_shape));
            for offset in &offsets {
                let along = |axis: usize| (corner[axis] + offset[axis] - starts[axis]) as usize;
                values[(0..axes).rev().fold(0, |index, axis| index * shape[axis] + along(axis))] += value;
            }
        }
        values
    };
    let values = pair.each_ref().map(resample);
    (shape, values)
}
