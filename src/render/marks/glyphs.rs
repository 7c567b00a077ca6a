//! Labels as lines, so that a picture can have numbers without a font.

use super::curves::{Curve, Spot};
use super::{Label, Lines, WHITE};

/// A character's strokes. Each pair of digits is a corner, from 0 to 4 across and from 0 to 6 up.
fn strokes(character: char) -> &'static str {
    match character {
        '0' => "103041453616050110",
        '1' => "152620 1030",
        '2' => "0516364544010040",
        '3' => "05163645443323 334241301001",
        '4' => "30360242",
        '5' => "460603344341301001",
        '6' => "36160501103041423303",
        '7' => "064610",
        '8' => "13040516364544331302011030414233",
        '9' => "10304145361605041343",
        '.' => "2020",
        '−' => "0343",
        '=' => "0242 0444",
        'u' => "0401103041 4440",
        _ => "",
    }
}

impl Label {
    pub(super) fn as_lines(&self) -> Lines {
        let unit = self.size / 8.5;
        let stroke = |column: usize, digits: &str| -> Curve {
            let corner = |pair: &[u8]| {
                Spot::new(f32::from(pair[0] - b'0') + 6.0 * column as f32, f32::from(pair[1] - b'0') - 3.0)
            };
            digits.as_bytes().chunks(2).map(|pair| Spot::from(self.place) + corner(pair) * unit).collect()
        };
        let glyph = |(column, character)| strokes(character).split(' ').map(move |digits| stroke(column, digits));
        Lines::new("label", WHITE, 1.3, self.text.chars().enumerate().flat_map(glyph).collect())
    }
}
