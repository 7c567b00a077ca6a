//! NumPy's `.npy` arrays, and `.npz` archives of them.

use std::io::{Cursor, Read};

use super::limits::{check_end, claim, fault, read_exactly};
use crate::Result;
use crate::formats::ReadOptions;
use crate::formats::npy::ArrayHeader;
use crate::formats::raster::{Layout, Raster};

const FORMAT: &str = ".npy";
const MAX_ARRAYS: usize = 256;

fn read_header(input: &mut dyn Read) -> Result<ArrayHeader> {
    let mut header = read_exactly(FORMAT, input, 12)?;
    header.extend(read_exactly(FORMAT, input, ArrayHeader::span(&header)?.end.saturating_sub(12))?);
    Ok(ArrayHeader::read(&header)?.0)
}

pub fn decode_array(input: &mut dyn Read, options: &ReadOptions) -> Result<Raster> {
    let header = read_header(input)?;
    let (number, count) = (header.number()?, header.count()?);
    let stored = &header.shape;
    let axes = axes(stored, options)?;
    let shape = claim(FORMAT, axes.map(|axis| axis.map_or(1, |axis| stored[axis])), number, 0.0, options)?;

    let mut layout = Layout::packed(shape, number);
    layout.strides = axes.map(|axis| axis.map_or(0, |axis| header.stride(axis) as isize));
    layout.is_big_endian = header.is_big_endian();
    if header.is_bool() {
        layout.white = Some(1.0);
    }
    if axes[0].is_some() {
        let kind = if shape[3] > 1 { "a volume" } else { "a picture" };
        let other_way = if stored.len() == 3 { " Give a spacing to read it as a volume." } else { "" };
        layout.notes.push(format!(
            "The array of shape {stored:?} was read as {kind}, with its last axis as the colour channels.{other_way}"
        ));
    }
    let bytes = read_exactly(FORMAT, input, count * number.bytes())?;
    check_end(FORMAT, input)?;
    Ok(Raster { layout, bytes })
}

/// Which of an array's axes hold the channels, columns, rows and slices.
fn axes(shape: &[u64], options: &ReadOptions) -> Result<[Option<usize>; 4]> {
    // Batches of one, as networks take them.
    let first = shape.iter().take(shape.len().saturating_sub(3)).take_while(|&&count| count == 1).count();
    let [a, b, c, d] = [0, 1, 2, 3].map(|axis| Some(first + axis));
    match shape[first..] {
        [_] if options.as_masses => Ok([None, a, None, None]),
        [_, _] => Ok([None, b, a, None]),
        [(5..), (5..), 1 | 3 | 4] if options.spacing.is_empty() => Ok([c, b, a, None]),
        [_, _, _] => Ok([None, c, b, a]),
        [_, _, _, 1 | 3 | 4] => Ok([d, c, b, a]),
        _ => Err(fault(
            FORMAT,
            format!("has shape {shape:?}, but needs the axes (z, y, x) or (y, x), and may have colours last"),
        )),
    }
}

pub fn decode_archive(file: &[u8], options: &ReadOptions) -> Result<Raster> {
    let damaged = |error| fault(".npz", format!("is damaged, cut short or of an unusual kind: {error}"));
    let mut archive = zip::ZipArchive::new(Cursor::new(file)).map_err(damaged)?;
    let names: Vec<String> = archive.file_names().map(|name| name.unwrap_or_default().into()).collect();
    if names.iter().any(|name| name == "xl/workbook.xml" || name == "content.xml") {
        return Err(fault("spreadsheet", "cannot be opened here. Save the sheet as CSV."));
    } else if names.is_empty() || !names.iter().all(|name| name.ends_with(".npy")) {
        return Err(fault("zip", "is no archive of NumPy arrays; unpack it, and open the files in it"));
    } else if names.len() > MAX_ARRAYS {
        return Err(fault(".npz", format!("holds {} arrays; save one alone with numpy.save", names.len())));
    }
    let listed = |indices: &[usize]| {
        indices.iter().map(|&index| names[index].trim_end_matches(".npy")).collect::<Vec<_>>().join(", ")
    };
    let is_grid = |index: &usize| {
        let header = archive.by_index(*index).ok().and_then(|mut entry| read_header(&mut entry).ok());
        names.len() == 1 || header.is_some_and(|header| header.shape.len() >= 2)
    };
    let all: Vec<_> = (0..names.len()).collect();
    let (grids, others): (Vec<_>, Vec<_>) = all.iter().copied().partition(is_grid);
    let [index] = grids[..] else {
        return Err(fault(".npz", format!("holds several arrays ({}); save one alone with numpy.save", listed(&all))));
    };
    let mut raster = decode_array(&mut archive.by_index(index).map_err(damaged)?, options)?;
    let left_out = if others.is_empty() { String::new() } else { format!(", which left out {}", listed(&others)) };
    raster.layout.notes.insert(0, format!("The array {} was read from the archive{left_out}.", listed(&grids)));
    Ok(raster)
}
