//! A map's table and a density, as NumPy and CSV files.

use std::io::{self, Write};

use super::npy::ArrayHeader;
use crate::transport::Density;
use crate::transport::map::{Direction, MapTable};

pub fn write_npy<'a>(
    shape: impl Iterator<Item = usize>,
    mut values: impl Iterator<Item = &'a f64>,
    mut output: impl Write,
) -> io::Result<()> {
    output.write_all(&ArrayHeader::of_doubles(&shape.collect::<Vec<_>>()))?;
    values.try_for_each(|value| output.write_all(&value.to_le_bytes()))?;
    output.flush()
}

/// From values whose rows run from the bottom up, to the axes of a picture or a volume, whose rows run from the top down.
pub fn write_upright_npy(shape: &[usize], values: &[f64], output: impl Write) -> io::Result<()> {
    let rows = values.chunks(shape[0] * shape[1]).flat_map(|slice| slice.chunks(shape[0]).rev());
    write_npy(shape.iter().copied().rev(), rows.flatten(), output)
}

impl<const D: usize> Density<D> {
    pub(crate) fn write_npy(&self, output: impl Write) -> io::Result<()> {
        write_upright_npy(&self.shape(), self.values(), output)
    }
}

impl MapTable {
    /// Writes a NumPy array of shape (rows, columns, 2) or (slices, rows, columns, 3), whose last
    /// axis holds the x, y and z of where each point goes.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_npy(&self, output: impl Write) -> io::Result<()> {
        write_npy(self.shape.iter().copied().chain([self.shape.len()]), self.images.iter(), output)
    }

    /// Writes one line for each point, under a header such as `x,y,mapped_x,mapped_y`. The inverse
    /// has `source_x` and so on, and leaves out the points outside the target.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_csv(&self, mut output: impl Write) -> io::Result<()> {
        let (dimension, prefix) =
            (self.shape.len(), if self.direction == Direction::Inverse { "source" } else { "mapped" });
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
