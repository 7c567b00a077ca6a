//! A matrix as CSV or text, however a spreadsheet or a program saved it.

mod cells;
mod frame;
mod number;
mod sheet;

use std::borrow::Cow;

use self::frame::Frame;
use self::sheet::Sheet;
use super::limits::{claim, fault};
use crate::formats::raster::{Layout, Number, Raster};
use crate::formats::{ReadOptions, as_utf8};
use crate::{Error, Result};

fn refusal(problem: impl std::fmt::Display) -> Error {
    fault("text", problem)
}

pub fn decode(file: &[u8], options: &ReadOptions) -> Result<Raster> {
    options.check_memory(4.0 * file.len() as f64)?;
    let utf8 = as_utf8(file);
    // What is not UTF-8 is taken as Latin-1, where a no-break space may mark thousands.
    let latin = |_| utf8.iter().copied().map(char::from).collect();
    let text: Cow<str> = str::from_utf8(&utf8).map_or_else(latin, Cow::Borrowed);

    let sheet = Sheet::read(&text, options)?;
    let frame = Frame::find(&sheet)?;
    let decimal_mark = sheet.decimal_mark(frame.cells())?;
    let (rows, columns) = (frame.rows.len(), frame.columns.len());
    let shape = claim("text", [1, columns as u64, rows as u64, 1], Number::Float(8), 0.0, options)?;
    let mut bytes = Vec::with_capacity(8 * rows * columns);
    frame.cells().for_each(|cell| bytes.extend(sheet.value(cell, decimal_mark.unwrap_or('.')).to_ne_bytes()));

    let mut layout = Layout::packed(shape, Number::Float(8));
    let commas = if decimal_mark == Some(',') { ", with decimal commas" } else { "" };
    let separator = sheet.separator.name();
    layout.notes.push(format!("The text was read as {rows} rows of {columns} numbers between {separator}{commas}."));
    if !frame.left_out.is_empty() {
        layout.notes.push(format!("This left out {}.", frame.left_out.join(", and ")));
    }
    Ok(Raster { layout, bytes })
}
