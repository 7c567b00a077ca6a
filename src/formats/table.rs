//! A map's table as NumPy and CSV files.

use std::io::{self, Write};

use npyz::WriterBuilder;

use crate::transport::map::{Direction, MapTable};

impl MapTable {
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
