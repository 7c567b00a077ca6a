//! All the cells of a text as numbers, whatever part they play.

use super::cells::{Separator, is_comment, lines, numbered_lines};
use super::number::{Numeral, other};
use super::refusal;
use crate::Result;
use crate::formats::ReadOptions;
use crate::formats::npy::MAX_VALUES;

/// More than a matrix within the limits on values and aspect ratio can have.
const MAX_LINES: usize = 1 << 20;
/// Marks a cell that holds text. Infinite numbers are missing ones, and so NaN.
pub const TEXT: f64 = f64::INFINITY;
/// Marks an empty cell.
pub const EMPTY: f64 = f64::NEG_INFINITY;

pub struct Row<'a> {
    pub number: usize,
    pub line: &'a str,
    /// Among the sheet's.
    pub cells: std::ops::Range<usize>,
}

pub struct Sheet<'a> {
    pub separator: Separator,
    pub rows: Vec<Row<'a>>,
    pub cells: Vec<f64>,
    pub comments: usize,
    /// For each cell that could have decimals or thousands, the mark in it. It is 0 for the others.
    doubts: Vec<u8>,
    /// For each cell with a certain decimal mark, that mark.
    marks: Vec<u8>,
}

impl<'a> Sheet<'a> {
    pub fn read(text: &'a str, options: &ReadOptions) -> Result<Self> {
        let occurrences = |end: u8| text.bytes().filter(|&byte| byte == end).count();
        if occurrences(b'\n').max(occurrences(b'\r')) > MAX_LINES {
            return Err(refusal(format!("is past the limit of {MAX_LINES} lines")));
        }
        let separator = Separator::of(text);
        let count: usize = lines(text).map(|(_, line)| separator.count(line)).sum();
        if count > MAX_VALUES as usize {
            return Err(refusal(format!("is past the limit of {MAX_VALUES} values")));
        }
        // Each cell is held here and in the matrix.
        options.check_memory(2.0 * text.len() as f64 + 18.0 * count as f64)?;
        let mut sheet = Self {
            separator,
            rows: Vec::new(),
            cells: Vec::with_capacity(count),
            comments: numbered_lines(text).filter(|(_, line)| is_comment(line)).count(),
            doubts: Vec::with_capacity(count),
            marks: Vec::with_capacity(count),
        };
        for (number, line) in lines(text) {
            let first = sheet.cells.len();
            separator.split(line).for_each(|cell| sheet.push(cell));
            sheet.rows.push(Row { number, line, cells: first..sheet.cells.len() });
        }
        Ok(sheet)
    }

    fn push(&mut self, cell: &str) {
        let finite = |value: f64| if value.is_finite() { value } else { f64::NAN };
        let (value, doubt, mark) = match Numeral::of(cell) {
            _ if cell.is_empty() => (EMPTY, '\0', '\0'),
            Numeral::Plain(value) => (finite(value), '\0', '\0'),
            Numeral::Decimal(value, mark) => (finite(value), '\0', mark),
            Numeral::Either(value, mark) => (value, mark, '\0'),
            Numeral::Text => (TEXT, '\0', '\0'),
        };
        self.cells.push(value);
        self.doubts.push(doubt as u8);
        self.marks.push(mark as u8);
    }

    pub fn cells_of(&self, row: &Row) -> &[f64] {
        &self.cells[row.cells.clone()]
    }

    /// A cell's text and its place, for a message.
    pub fn quote(&self, cell: usize) -> String {
        let row = &self.rows[self.rows.partition_point(|row| row.cells.end <= cell)];
        let column = cell - row.cells.start;
        let text: String = self.separator.split(row.line).nth(column).unwrap_or_default().chars().take(24).collect();
        format!("{text:?} in line {}, column {}", row.number, column + 1)
    }

    /// The decimal mark of the matrix with these cells, if it has one or has thousands marked.
    pub fn decimal_mark(&self, cells: impl Iterator<Item = usize> + Clone) -> Result<Option<char>> {
        let first = |among: &[u8], mark: char| cells.clone().find(|&cell| among[cell] == mark as u8);
        match ['.', ','].map(|mark| first(&self.marks, mark)) {
            [Some(point), Some(comma)] => {
                let [point, comma] = [point, comma].map(|cell| self.quote(cell));
                return Err(refusal(format!("mixes decimal marks: it has {point}, and {comma}")));
            }
            [Some(_), None] => return Ok(Some('.')),
            [None, Some(_)] => return Ok(Some(',')),
            [None, None] => {}
        }
        let (mark, doubtful) = match ['.', ','].map(|mark| first(&self.doubts, mark)) {
            [None, None] => return Ok(None),
            // Only where commas are decimal does a point mark thousands, and there semicolons or tabs separate.
            [Some(_), None] if !matches!(self.separator, Separator::Sign(';' | '\t')) => return Ok(Some('.')),
            [_, Some(cell)] => (',', cell),
            [Some(cell), None] => ('.', cell),
        };
        // If all have the mark, its meaning changes only the scale.
        let is_unlike = |cell: usize| self.doubts[cell] != mark as u8 && self.cells[cell].is_normal();
        if !cells.clone().any(is_unlike) {
            return Ok(Some(mark));
        }
        Err(refusal(format!(
            "is ambiguous: {} may have decimals or thousands; save it without thousands separators, or with more decimals",
            self.quote(doubtful)
        )))
    }

    /// NaN where it is missing.
    pub fn value(&self, cell: usize, decimal_mark: char) -> f64 {
        match self.cells[cell] {
            EMPTY => f64::NAN,
            value if self.doubts[cell] == other(decimal_mark) as u8 => (value * 1e5).round() / 1e2,
            value => value,
        }
    }
}
