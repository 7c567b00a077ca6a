//! A map as numbers, for a notebook.

use std::io::{self, Write};

use npyz::WriterBuilder;
use rayon::prelude::*;

use super::solved::Solved;
use crate::Lattice;
use crate::transport::InverseMap;

/// A map at the centres of a grid of pixels or voxels. They are ordered as in a picture: x runs
/// fastest, rows run from the top down, and slices from z = −1 up.
#[derive(Clone, Debug)]
pub struct MapTable {
    /// The counts along the axes, from the slowest to the fastest.
    shape: Vec<usize>,
    points: Vec<f64>,
    images: Vec<f64>,
    is_inverse: bool,
}

/// Which way a [`MapTable`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From points of the source's box to their images.
    Forward,
    /// From points of the target's box to their preimages, which are NaN outside the target.
    Inverse,
}

impl MapTable {
    /// `count` is the number of points along the longer side.
    pub(super) fn new<const D: usize>(solved: &Solved<D>, direction: Direction, count: usize) -> Self {
        let is_inverse = direction == Direction::Inverse;
        let half_sides = if is_inverse { solved.target.reach() } else { solved.density.half_sides() };
        let upright = Lattice::centres(
            half_sides,
            std::array::from_fn(|axis| ((count as f64 * half_sides[axis]).round() as usize).max(1)),
        );
        let lattice = Lattice::<D>::new(std::array::from_fn(|axis| {
            upright.axis(axis).iter().map(|&at| if axis == 1 { -at } else { at }).collect()
        }));

        let inverse = is_inverse.then(|| InverseMap::new(&*solved.potential, *solved.density.half_sides()));
        let image = |index| -> [f64; D] {
            let point = lattice.point(index);
            match &inverse {
                None => solved.potential.gradient(&point).into(),
                Some(inverse) if solved.target.gauge(&point).0 <= 1.0 => inverse.preimage(&point).into(),
                Some(_) => [f64::NAN; D],
            }
        };
        Self {
            shape: lattice.shape().into_iter().rev().collect(),
            points: lattice.points().flat_map(<[f64; D]>::from).collect(),
            images: (0..lattice.len())
                .into_par_iter()
                .with_min_len(256)
                .map(image)
                .collect::<Vec<_>>()
                .into_flattened(),
            is_inverse,
        }
    }

    /// Writes a NumPy array of shape (rows, columns, 2) or (slices, rows, columns, 3), whose last
    /// axis holds the x, y and z of where each point goes.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_npy(&self, output: impl Write) -> io::Result<()> {
        let shape: Vec<u64> = self.shape.iter().chain([&self.shape.len()]).map(|&count| count as u64).collect();
        let mut writer = npyz::WriteOptions::<f64>::new().default_dtype().shape(&shape).writer(output).begin_nd()?;
        writer.extend(self.images.iter().copied())?;
        writer.finish()
    }

    /// Writes one line for each point, under a header such as `x,y,mapped_x,mapped_y`. The inverse
    /// has `source_x` and so on, and leaves out the points outside the target.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_csv(&self, mut output: impl Write) -> io::Result<()> {
        let (dimension, prefix) = (self.shape.len(), if self.is_inverse { "source" } else { "mapped" });
        let axes = &["x", "y", "z"][..dimension];
        writeln!(output, "{},{prefix}_{}", axes.join(","), axes.join(&format!(",{prefix}_")))?;
        for (point, image) in
            self.points.chunks(dimension).zip(self.images.chunks(dimension)).filter(|(_, image)| !image[0].is_nan())
        {
            for (column, number) in point.iter().chain(image).enumerate() {
                write!(output, "{number:.9}{}", if column + 1 == 2 * dimension { '\n' } else { ',' })?;
            }
        }
        output.flush()
    }
}
