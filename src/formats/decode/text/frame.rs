//! Finds the matrix among a sheet's titles, headers, labels, totals and empty rows.

use std::ops::Range;

use super::cells::Separator;
use super::refusal;
use super::sheet::{EMPTY, Row, Sheet, TEXT};
use crate::{Error, Result};

pub struct Frame<'a> {
    sheet: &'a Sheet<'a>,
    pub rows: Vec<&'a Row<'a>>,
    pub columns: Range<usize>,
    /// In words.
    pub left_out: Vec<String>,
}

fn count(cells: &[f64], kind: f64) -> usize {
    cells.iter().filter(|&&cell| cell == kind).count()
}

/// The size of the steps between some numbers, if those are all the same and not 0.
fn even_step(numbers: &[f64]) -> Option<f64> {
    let step = numbers.get(1)? - numbers[0];
    let is_even = |pair: &[f64]| (pair[1] - pair[0] - step).abs() < 1e-3 * step.abs();
    numbers.windows(2).all(is_even).then_some(step)
}

/// Whether a line of cells counts from 0 or 1, and is not the edge of a ramp that goes on in the next line.
fn is_index(own: &[f64], next: &[f64]) -> bool {
    own.len() > 3 && (own[0] == 0.0 || own[0] == 1.0) && even_step(own) == Some(1.0) && even_step(next).is_none()
}

fn is_monotonic(numbers: &[f64]) -> bool {
    numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b)
}

fn lines(rows: &[&Row]) -> String {
    match rows {
        [first, .., last] => format!("lines {} to {}", first.number, last.number),
        _ => format!("line {}", rows[0].number),
    }
}

impl<'a> Frame<'a> {
    pub fn find(sheet: &'a Sheet<'a>) -> Result<Self> {
        let mut frame = Self { sheet, rows: sheet.rows.iter().collect(), columns: 0..0, left_out: Vec::new() };
        let header = frame.drop_titles()?;
        frame.check_lengths()?;
        frame.drop_remarks();
        frame.drop_empty();
        frame.drop_labels(header);
        frame.check_cells(header)?;
        if sheet.comments > 0 {
            frame.left_out.push("comments".into());
        }
        Ok(frame)
    }

    /// The sheet's indices of the matrix's cells, row by row.
    pub fn cells(&self) -> impl Iterator<Item = usize> + Clone {
        self.rows.iter().flat_map(|row| self.columns.clone().map(|column| row.cells.start + column))
    }

    fn row(&self, index: usize) -> &[f64] {
        self.rows.get(index).map_or(&[], |row| &self.sheet.cells_of(row)[self.columns.clone()])
    }

    /// A short row is a blank one.
    fn cell(&self, row: usize, column: usize) -> f64 {
        self.sheet.cells_of(self.rows[row]).get(column).copied().unwrap_or(EMPTY)
    }

    fn column(&self, index: usize) -> Vec<f64> {
        (0..self.rows.len()).filter_map(|row| self.row(row).get(index).copied()).collect()
    }

    fn is_blank(&self, row: &Row) -> bool {
        count(self.sheet.cells_of(row), EMPTY) == row.cells.len()
    }

    /// Leaves out what stands above and below the numbers, and returns the nearest line above.
    fn drop_titles(&mut self) -> Result<Option<&'a Row<'a>>> {
        let filled = |row: &Row| row.cells.len() - count(self.sheet.cells_of(row), EMPTY);
        let has_numbers = |row: &Row| 2 * count(self.sheet.cells_of(row), TEXT) < filled(row);
        let mut fills: Vec<_> = self.rows.iter().filter(|row| has_numbers(row)).map(|row| filled(row)).collect();
        fills.sort_unstable();
        let usual = *fills.get(fills.len() / 2).filter(|&&usual| usual > 1).ok_or_else(|| {
            Error::Picture(
                "this is not a picture in any known format, such as PNG or JPEG, nor a matrix of numbers".into(),
            )
        })?;
        // A title may be a number, such as a year, and a spreadsheet pads it with empty cells.
        let is_title = |row: &Row| {
            let is_short = 2 * row.cells.len() <= usual;
            let is_lone = filled(row) == 1 && self.sheet.cells_of(row)[0] != EMPTY && fills[fills.len() / 4] > 2;
            let is_rule = self.sheet.separator.split(row.line).all(|cell| ["-", "–", ""].contains(&cell));
            !has_numbers(row) || is_short || is_lone || is_rule
        };
        let is_total = |row: &Row| {
            let label = self.sheet.separator.split(row.line).find(|cell| !cell.is_empty()).unwrap_or_default();
            let is_sum = |word: &str| ["total", "totals", "sum", "mean", "average"].contains(&word);
            label.to_lowercase().split([' ', ':']).any(is_sum)
        };
        let first = self.rows.iter().position(|row| !is_title(row)).unwrap_or(0);
        // A short last row of numbers is a cut file, and no footer.
        let last = self.rows.iter().rposition(|row| has_numbers(row) && !is_total(row)).unwrap_or(first).max(first);
        let written =
            |range: Range<usize>| -> Vec<usize> { range.filter(|&own| !self.is_blank(self.rows[own])).collect() };
        let (above, below) = (written(0..first), written(last + 1..self.rows.len()));
        for (indices, name) in [(&above, "the title or header"), (&below, "the footer")] {
            let rows: Vec<_> = indices.iter().map(|&index| self.rows[index]).collect();
            self.left_out.extend((!rows.is_empty()).then(|| format!("{name} in {}", lines(&rows))));
        }
        let header = above.last().map(|&index| self.rows[index]);
        self.rows.truncate(below.first().copied().unwrap_or(usize::MAX));
        self.rows.drain(..above.last().map_or(0, |index| index + 1));
        Ok(header)
    }

    fn check_lengths(&mut self) -> Result<()> {
        let sheet = self.sheet;
        let written = || self.rows.iter().filter(|row| !self.is_blank(row));
        let used = |row: &Row| sheet.cells_of(row).iter().rposition(|&cell| cell != EMPTY).map_or(0, |last| last + 1);
        let (Some(shortest), Some(longest)) =
            (written().min_by_key(|row| row.cells.len()), written().max_by_key(|row| used(row)))
        else {
            return Err(refusal("holds no numbers"));
        };
        if used(longest) > shortest.cells.len() {
            let cause = match sheet.separator {
                Separator::Sign(',') => "; if its numbers have commas too, save it with semicolons",
                _ => "",
            };
            return Err(refusal(format!(
                "has rows of unequal length: line {} has {} cells, and line {} has {}{cause}",
                longest.number,
                used(longest),
                shortest.number,
                shortest.cells.len()
            )));
        }
        self.columns = 0..shortest.cells.len();
        Ok(())
    }

    /// Leaves out the columns at the right that have text and no number.
    fn drop_remarks(&mut self) {
        let has_number = |column: &usize| (0..self.rows.len()).any(|row| self.cell(row, *column).is_finite());
        let numbers = 0..self.columns.clone().rfind(has_number).map_or(0, |last| last + 1);
        let has_text = |column: usize| (0..self.rows.len()).any(|row| self.cell(row, column) == TEXT);
        if let Some(first) = (numbers.end.max(1)..self.columns.end).find(|&column| has_text(column)) {
            self.left_out.push("the remarks at the right".into());
            self.columns.end = first;
        }
    }

    /// Where single cells are empty, they are missing values, and so are whole rows and columns of them.
    fn drop_empty(&mut self) {
        let (all, width) = (std::mem::take(&mut self.rows), self.columns.len());
        self.rows = all.iter().copied().filter(|row| !self.is_blank(row)).collect();
        let is_used = |column: &usize| (0..self.rows.len()).any(|row| self.row(row)[*column] != EMPTY);
        let used = (0..width).find(is_used).unwrap_or(0)..(0..width).rfind(is_used).map_or(0, |last| last + 1);
        let gaps: usize = (0..self.rows.len()).map(|row| count(&self.row(row)[used.clone()], EMPTY)).sum();
        // One may be the corner between a header and labels.
        if gaps > usize::from(self.row(0)[used.start] == EMPTY) {
            self.rows = all.into_iter().filter(|row| row.cells.len() >= width).collect();
            return;
        }
        let has_skips = self.rows.windows(2).any(|pair| pair[1].number > pair[0].number + 1);
        self.left_out.extend((has_skips || self.rows.len() < all.len()).then(|| "empty rows".into()));
        self.left_out.extend((used.len() < width).then(|| "empty columns".into()));
        self.columns = used;
    }

    /// Leaves out a first row and a first column that name the others.
    fn drop_labels(&mut self, header: Option<&Row>) {
        let (top, side) = (self.row(0).to_vec(), self.column(0));
        let has_corner = top.len() > 2 && side.len() > 2 && top[0].is_infinite();
        let is_named = |labels: &[f64]| count(labels, TEXT) == labels.len();
        let has_axes = has_corner && is_monotonic(&top[1..]) && (is_monotonic(&side[1..]) || is_named(&side[1..]));
        if has_axes || (side.len() > 2 && is_index(&top, self.row(1))) {
            self.left_out.push(format!("the column numbers in {}", lines(&self.rows[..1])));
            self.rows.remove(0);
        }
        let side = self.column(0);
        // R and pandas leave the cell above the row names empty, or out.
        let is_unnamed = header.is_some_and(|header| {
            let cells = self.sheet.cells_of(header);
            let names = cells.len() - count(cells, EMPTY);
            names + 1 == top.len() && (cells.len() == names || cells.get(self.columns.start) == Some(&EMPTY))
        });
        if has_axes || is_named(&side) || (is_unnamed && is_monotonic(&side)) || is_index(&side, &self.column(1)) {
            self.left_out.push("the labels at the left".into());
            self.columns.start += 1;
            while self.columns.len() > 1 && is_named(&self.column(0)) {
                self.columns.start += 1;
            }
        }
    }

    fn check_cells(&self, header: Option<&Row>) -> Result<()> {
        if let Some(cell) = self.cells().find(|&cell| self.sheet.cells[cell] == TEXT) {
            return Err(refusal(format!("has {}, which is not a number", self.sheet.quote(cell))));
        }
        let names = header.into_iter().flat_map(|header| self.sheet.separator.split(header.line).take(5));
        if self.columns.len() <= 4 && names.filter(|name| matches!(*name, "x" | "y" | "X" | "Y")).count() == 2 {
            return Err(refusal("is a list of points with x and y; it takes a matrix, with one cell for each pixel"));
        }
        // Split at its decimal comma, 0,05 leaves a cell that no program writes alone.
        let is_padded =
            |cell: &str| cell.len() > 1 && cell.starts_with('0') && cell.bytes().all(|own| own.is_ascii_digit());
        let padded = |parity: usize| {
            let in_row = |row: &&Row| {
                let cells = self.sheet.separator.split(row.line).skip(self.columns.start + parity).step_by(2);
                Some(row.cells.start + self.columns.start + parity + 2 * cells.take(256).position(is_padded)?)
            };
            self.rows.iter().find_map(in_row)
        };
        match (self.sheet.separator, padded(0), padded(1)) {
            (Separator::Sign(','), None, Some(cell)) => Err(refusal(format!(
                "is ambiguous: {} suggests that commas mark decimals as well as cells; save it with semicolons",
                self.sheet.quote(cell)
            ))),
            _ => Ok(()),
        }
    }
}
