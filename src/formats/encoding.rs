//! Text as Windows tools write it: with a byte-order mark, or in UTF-16.

use std::borrow::Cow;

/// Other bytes stay as they are, since a Gmsh file may be binary.
pub fn as_utf8(file: &[u8]) -> Cow<'_, [u8]> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let letters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
        Cow::Owned(letters.map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect::<String>().into())
    };
    match file {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, 1..=255, 0, ..] => utf16(file, u16::from_le_bytes),
        [0, 1..=255, 0, 1..=255, ..] => utf16(file, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest.into(),
        _ => file.into(),
    }
}
