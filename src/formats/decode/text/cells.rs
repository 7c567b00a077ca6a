//! From text to lines and cells. The `csv` crate splits at one byte, and not at runs of spaces.

use super::number::Numeral;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Sign(char),
    Spaces,
}

impl Separator {
    /// Where two do equally well, the earlier is the less likely to be there by chance.
    const ALL: [Self; 5] = [Self::Sign('\t'), Self::Sign(';'), Self::Sign('|'), Self::Spaces, Self::Sign(',')];

    /// The one that leaves the least of the text unread, on lines from all over it.
    pub fn of<'a>(text: &'a str) -> Self {
        const SAMPLES: usize = 64;
        const LETTERS: usize = 4096;
        let step = lines(text).count().div_ceil(SAMPLES).max(1);
        let start = |line: &'a str| &line[..line.char_indices().nth(LETTERS).map_or(line.len(), |(end, _)| end)];
        let sample: Vec<_> = lines(text).step_by(step).map(|(_, line)| start(line)).collect();
        let misfit = |separator: &Self| -> f64 {
            let share_unread = |line: &&str| {
                let (mut count, mut unread, mut length) = (0, 0, 1);
                for cell in separator.split(line) {
                    (count, length) = (count + 1, length + cell.len());
                    unread += if Numeral::of(cell) == Numeral::Text { cell.len() } else { 0 };
                }
                if count < 2 { 1.0 } else { unread as f64 / length as f64 }
            };
            // Between tabs, spaces would split the words of a cell, which looks like a gain.
            let handicap = |line: &str| if *separator == Self::Spaces && line.contains('\t') { 0.5 } else { 0.0 };
            sample.iter().map(|line| share_unread(line) + handicap(line)).sum()
        };
        Self::ALL
            .map(|own| (misfit(&own), own))
            .into_iter()
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .expect("there are five")
            .1
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Sign('\t') => "tabs",
            Self::Sign(';') => "semicolons",
            Self::Sign('|') => "bars",
            Self::Sign(_) => "commas",
            Self::Spaces => "spaces",
        }
    }

    /// At least the number of cells, found quickly.
    pub fn count(self, line: &str) -> usize {
        match self {
            Self::Sign(sign) => 1 + line.bytes().filter(|&byte| char::from(byte) == sign).count(),
            Self::Spaces => line.split_ascii_whitespace().count(),
        }
    }

    /// Cells without their quotes and padding. The brackets of a printed list are padding too.
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let (line, mut is_quoted) = (line.trim_matches([' ', '[', ']']).trim_end_matches("],"), false);
        let separates = move |own: char| {
            is_quoted ^= own == '"';
            !is_quoted && if let Self::Sign(sign) = self { own == sign } else { own == ' ' || own == '\t' }
        };
        let cells = line.split(separates).filter(move |cell| self != Self::Spaces || !cell.is_empty());
        cells.map(|cell| cell.trim_matches(|own: char| own.is_whitespace() || own == '"' || own == '\''))
    }
}

/// With their numbers. They end in LF, CRLF or CR.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.trim_end_matches(['\u{1a}', '\0']).lines().flat_map(|line| line.trim_end_matches('\r').split('\r')))
}

/// Spreadsheets start their errors with # too, and write those in capitals.
pub fn is_comment(line: &str) -> bool {
    line.trim_start().strip_prefix(['#', '%']).is_some_and(|rest| {
        !["N/A", "NV", "DIV", "NUM", "VALUE", "REF", "NULL", "NAME", "#"].iter().any(|error| rest.starts_with(error))
            || rest.trim_start_matches('#').starts_with(' ')
    })
}

/// Those that are neither empty nor comments.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    numbered_lines(text).filter(|(_, line)| !line.trim_matches(' ').is_empty() && !is_comment(line))
}
