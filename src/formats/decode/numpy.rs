//! NumPy's `.npy` arrays, and `.npz` archives of them.

use std::io::{Cursor, Read};

use super::limits::{check_end, claim, fault, read_exactly};
use crate::Result;
use crate::formats::ReadOptions;
use crate::formats::npy::{ArrayHeader, Axes};
use crate::formats::raster::Raster;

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
    let axes = Axes::of(&header, options)?;
    claim(FORMAT, axes.counts(), number, 0.0, options)?;
    let bytes = read_exactly(FORMAT, input, count * number.bytes())?;
    check_end(FORMAT, input)?;
    Ok(Raster { layout: axes.layout(number), bytes })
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
