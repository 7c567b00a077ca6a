//! What an array's axes mean.

use super::header::{ArrayHeader, fault};
use crate::Result;
use crate::formats::raster::{Layout, Number};
use crate::formats::reader::ReadOptions;

/// Which of an array's axes hold the channels, columns, rows and slices.
pub struct Axes<'a> {
    header: &'a ArrayHeader,
    indices: [Option<usize>; 4],
}

impl<'a> Axes<'a> {
    /// # Errors
    /// If the array is neither a picture nor a volume.
    pub fn of(header: &'a ArrayHeader, options: &ReadOptions) -> Result<Self> {
        let shape = &header.shape;
        // Batches of one, as networks take them.
        let first = shape.iter().take(shape.len().saturating_sub(3)).take_while(|&&count| count == 1).count();
        let [a, b, c, d] = [0, 1, 2, 3].map(|axis| Some(first + axis));
        let indices = match shape[first..] {
            [_] if options.as_masses => [None, a, None, None],
            [_, _] => [None, b, a, None],
            [(5..), (5..), 1 | 3 | 4] if options.spacing.is_empty() => [c, b, a, None],
            [_, _, _] => [None, c, b, a],
            [_, _, _, 1 | 3 | 4] => [d, c, b, a],
            _ => {
                let needs = "needs the axes (z, y, x) or (y, x), and may have colours last";
                return Err(fault(format!("has shape {shape:?}, but {needs}")));
            }
        };
        Ok(Self { header, indices })
    }

    pub fn counts(&self) -> [u64; 4] {
        self.indices.map(|axis| axis.map_or(1, |axis| self.header.shape[axis]))
    }

    /// For an array that is not empty and within the limit.
    pub fn layout(&self, number: Number) -> Layout {
        let Self { header, indices } = self;
        let mut layout = Layout::packed(self.counts().map(|count| count as usize), number);
        layout.strides = indices.map(|axis| axis.map_or(0, |axis| header.stride(axis) as isize));
        layout.is_big_endian = header.is_big_endian();
        if header.is_bool() {
            layout.white = Some(1.0);
        }
        if indices[0].is_some() {
            let stored = &header.shape;
            let kind = if layout.shape[3] > 1 { "a volume" } else { "a picture" };
            let other_way = if stored.len() == 3 { " Give a spacing to read it as a volume." } else { "" };
            layout.notes.push(format!(
                "The array of shape {stored:?} was read as {kind}, with its last axis as the colour channels.{other_way}"
            ));
        }
        layout
    }
}
