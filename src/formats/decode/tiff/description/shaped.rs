//! The shape of the array that tifffile saved, and perhaps a letter for each of its axes.

use super::after;
use crate::formats::decode::tiff::page::Page;
use crate::formats::decode::tiff::stack::{CHANNELS, Order, SLICES, Stack, TIMES};

const MAX_AXES: usize = 32;
const UNNAMED: &str = "volumes";

pub fn read(text: &str, page: &Page) -> Stack {
    let field = |name: &str, [open, close]: [char; 2]| {
        after(text, &format!("\"{name}\":"), &[])?.trim_start().strip_prefix(open)?.split(close).next()
    };
    let shape = field("shape", ['[', ']']).unwrap_or_default();
    let counts: Vec<usize> = shape.rsplit(',').take(MAX_AXES).filter_map(|count| count.trim().parse().ok()).collect();
    let letters = field("axes", ['"', '"']).filter(|letters| letters.len() == counts.len()).unwrap_or_default();
    let names = letters.chars().rev().map(name).chain(std::iter::repeat(UNNAMED));

    // The fastest axes lie within a page.
    let of_page = page.size[0] as f64 * page.size[1] as f64 * page.samples as f64;
    let holds_page = |axes: &usize| counts[..*axes].iter().map(|&count| count as f64).product::<f64>() == of_page;
    let Some(within) = (0..=counts.len()).find(holds_page) else { return Stack::default() };
    let mut axes: Vec<_> = counts.into_iter().zip(names).skip(within).filter(|&(count, _)| count > 1).collect();
    if axes.iter().all(|&(_, name)| name != SLICES)
        && let Some((_, name)) = axes.iter_mut().find(|(_, name)| *name == UNNAMED)
    {
        *name = SLICES;
    }
    Stack { axes, order: Order::FirstPages, others: 0 }
}

fn name(letter: char) -> &'static str {
    match letter.to_ascii_uppercase() {
        'Z' => SLICES,
        'C' | 'S' | 'E' => CHANNELS,
        'T' => TIMES,
        'R' | 'M' => "positions",
        'A' => "angles",
        'P' => "phases",
        'H' => "lifetimes",
        'L' => "exposures",
        _ => UNNAMED,
    }
}
