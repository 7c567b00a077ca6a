//! Numbers as spreadsheets and programs write them, in any country.

/// What stands for no value, in lower case.
const MISSING: [&str; 14] =
    ["", "-", "–", "?", "na", "n/a", "nan", "-nan", "null", "none", "#n/a", "#nv", "#div/0!", "#num!"];
/// What only ever separates thousands.
const GAPS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];
/// No number is written with more.
const MAX_LENGTH: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub enum Numeral {
    /// It has no decimal mark. NaN where there is no value.
    Plain(f64),
    /// It has this decimal mark.
    Decimal(f64, char),
    /// Such as 1,234: its value if this mark is the decimal one. Otherwise it is a thousand times that.
    Either(f64, char),
    Text,
}

impl Numeral {
    pub fn of(cell: &str) -> Self {
        if let Ok(whole) = cell.parse::<i64>() {
            return Self::Plain(whole as f64);
        } else if cell.len() > MAX_LENGTH {
            return Self::Text;
        }
        let is = |word: &str| cell.eq_ignore_ascii_case(word);
        let (unsigned, sign) = match cell.strip_prefix(['-', '−', '–']).or(cell.strip_suffix('-')) {
            Some(rest) => (rest, -1.0),
            // Accountants put a negative number in brackets.
            None => {
                cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).map_or((cell, 1.0), |own| (own, -1.0))
            }
        };
        let (digits, factor) =
            unsigned.strip_suffix('%').map_or((unsigned, sign), |own| (own.trim_end(), sign / 100.0));
        match Self::unsigned(digits.strip_prefix('+').unwrap_or(digits), factor) {
            Some(numeral) => numeral,
            None if MISSING.into_iter().any(is) || unsigned.eq_ignore_ascii_case("inf") => Self::Plain(f64::NAN),
            None if is("true") || is("false") => Self::Plain(is("true").into()),
            None => Self::Text,
        }
    }

    fn unsigned(text: &str, factor: f64) -> Option<Self> {
        // Fortran writes D for E.
        let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).map_or((text, None), |(a, b)| (a, Some(b)));
        let last_mark = mantissa.rfind(['.', ',']).map(|at| (at, char::from(mantissa.as_bytes()[at])));
        let point = last_mark.filter(|&(at, mark)| !mantissa[..at].contains(mark));
        let (whole, fraction) = point.map_or((mantissa, None), |(at, _)| (&mantissa[..at], Some(&mantissa[at + 1..])));
        let are_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let leads_thousands = |part: &str| (1..=3).contains(&part.len()) && !part.starts_with('0') && are_digits(part);
        let mut groups = whole.split(|own| GAPS.contains(&own) || own == '.' || own == ',');
        let is_grouped =
            groups.next().is_some_and(leads_thousands) && groups.all(|own| own.len() == 3 && are_digits(own));
        let mark = point.map(|(_, mark)| mark);
        // A comma with nothing on one side is a separator.
        let is_stray = mark == Some(',') && (whole.is_empty() || fraction == Some(""));
        if is_stray || !(are_digits(whole) || is_grouped) || !fraction.is_none_or(are_digits) {
            return None;
        }
        let value = factor
            * text.parse::<f64>().ok().or_else(|| {
                let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
                let exponent = exponent.unwrap_or("0").replace('−', "-");
                format!("{whole}.{}e{exponent}", fraction.unwrap_or_default()).parse().ok()
            })?;
        Some(match mark {
            Some(mark) if exponent.is_none() && leads_thousands(whole) && fraction?.len() == 3 => {
                Self::Either(value, mark)
            }
            Some(mark) => Self::Decimal(value, mark),
            // Repeated marks are thousands, which makes the other mark the decimal one.
            None => last_mark.map_or(Self::Plain(value), |(_, own)| Self::Decimal(value, other(own))),
        })
    }
}

pub fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}
