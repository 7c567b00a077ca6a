//! The order of slices, from their files' names.

/// The indices of the names in their order: that of the heights which they hold, and otherwise the natural one.
pub fn order(names: &[&str]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..names.len()).collect();
    let start = shared_start(names);
    let heights: Option<Vec<f64>> = names.iter().map(|name| leading_number(&name[start..])).collect();
    // Equal heights show that the numbers are something else, such as the parts of a date.
    let heights = heights.filter(|own| (0..own.len()).all(|index| !own[..index].contains(&own[index])));
    order.sort_by(|&a, &b| match &heights {
        Some(heights) => heights[a].total_cmp(&heights[b]),
        None => natord::compare_ignore_case(names[a], names[b]),
    });
    order
}

/// The length of what all names start with, short of a number that goes on. So a hyphen that all have is no minus.
fn shared_start(names: &[&str]) -> usize {
    let first = names.first().copied().unwrap_or_default();
    let is_shared = |end: &usize| names.iter().all(|name| name.starts_with(&first[..*end]));
    let ends = first.char_indices().map(|(index, own)| index + own.len_utf8());
    let is_digit = |own: char| own.is_ascii_digit();
    let shared = first[..ends.take_while(is_shared).last().unwrap_or(0)].trim_end_matches(is_digit);
    match shared.strip_suffix(['.', ',']).filter(|whole| whole.ends_with(is_digit)) {
        // After a further point the digits count something, as in 1.2.840.9.
        Some(whole) if !is_dotted(whole.trim_end_matches(is_digit)) => whole.trim_end_matches(is_digit).len(),
        _ => shared.len(),
    }
}

fn is_dotted(text: &str) -> bool {
    matches!(text.as_bytes(), [.., b'0'..=b'9', b'.'])
}

fn leading_number(text: &str) -> Option<f64> {
    let signs = text.chars().take(40).map(|own| match own {
        '−' => '-',
        ',' => '.',
        _ => own,
    });
    let text: String = signs.take_while(|own| own.is_ascii_digit() || "+-.eE".contains(*own)).collect();
    (1..=text.len()).rev().find_map(|end| text[..end].parse().ok())
}

/// Tells the order, with the middle of a long one left out.
pub fn note(names: &[&str]) -> String {
    let names: Vec<_> = names.iter().map(|name| name.rsplit(['/', '\\']).next().unwrap_or(name)).collect();
    let listed = match names.len() {
        ..=12 => names.join(", "),
        count => format!("{}, …, {}", names[..6].join(", "), names[count - 4..].join(", ")),
    };
    format!("The {} files are slices from the back to the front, in this order: {listed}.", names.len())
}
