//! OME's XML. Its `Pixels` elements each describe a stack, and their `TiffData` say which pages hold its planes.

use std::collections::BTreeMap;

use super::Description;
use super::units::in_micrometres;
use crate::formats::decode::tiff::page::{MAX_PAGES, Page};
use crate::formats::decode::tiff::stack::{CHANNELS, Order, SLICES, Stack, TIMES};

/// A start tag, and the text up to the next tag.
#[derive(Clone, Copy)]
struct Element<'a> {
    /// Without its namespace.
    name: &'a str,
    attributes: &'a str,
    text: &'a str,
}

impl<'a> Element<'a> {
    fn all(xml: &'a str) -> impl Iterator<Item = Self> {
        xml.split('<').filter(|part| !part.starts_with('/')).filter_map(|part| {
            let (tag, text) = part.rsplit_once('>')?;
            let (name, attributes) = tag.split_once([' ', '\t', '\r', '\n', '/']).unwrap_or((tag, ""));
            Some(Self { name: name.rsplit(':').next()?, attributes, text: text.trim() })
        })
    }

    fn get(self, name: &str) -> Option<&'a str> {
        let mut rest = self.attributes;
        loop {
            let (own, quoted) = rest.split_once('=')?;
            let mut signs = quoted.trim_start().chars();
            let quote = signs.next()?;
            let (value, after) = signs.as_str().split_once(quote)?;
            if own.trim() == name {
                return Some(value);
            }
            rest = after;
        }
    }

    fn count(self, name: &str) -> Option<usize> {
        self.get(name)?.parse().ok()
    }
}

/// A `Pixels` element with those of its `TiffData` that are about this file.
struct Image<'a> {
    pixels: Element<'a>,
    runs: Vec<Element<'a>>,
}

fn images(xml: &str) -> Vec<Image<'_>> {
    let own_id = Element::all(xml).find(|element| element.name == "OME").and_then(|root| root.get("UUID"));
    let mut images: Vec<Image> = Vec::new();
    for element in
        Element::all(xml).filter(|own| matches!(own.name, "Pixels" | "TiffData" | "UUID")).take(4 * MAX_PAGES)
    {
        match (element.name, images.last_mut()) {
            ("Pixels", _) => images.push(Image { pixels: element, runs: Vec::new() }),
            ("TiffData", Some(image)) => image.runs.push(element),
            ("UUID", Some(image)) if own_id.is_some_and(|id| id != element.text) => drop(image.runs.pop()),
            _ => {}
        }
    }
    if images.iter().any(|image| !image.runs.is_empty()) {
        images.retain(|image| !image.runs.is_empty());
    }
    images
}

pub fn read(xml: &str, page: &Page) -> Option<Description> {
    let images = if xml.contains("OME") { images(xml) } else { Vec::new() };
    let Image { pixels, runs } = images.first()?;
    let letters: Vec<_> =
        pixels.get("DimensionOrder").unwrap_or("ZCT").chars().filter(|own| "ZCT".contains(*own)).take(3).collect();
    let axis = |letter: &char| {
        let count = pixels.count(&format!("Size{letter}")).unwrap_or(1);
        match letter {
            'C' => (count.div_ceil(page.samples as usize), CHANNELS),
            'Z' => (count, SLICES),
            _ => (count, TIMES),
        }
    };
    let mut stack =
        Stack { axes: letters.iter().map(axis).collect(), order: Order::FirstPages, others: images.len() - 1 };
    if !runs.is_empty() {
        stack.order = Order::Listed(places(runs, &letters, &stack));
    }

    let side = |letter: char| {
        let unit = pixels.get(&format!("PhysicalSize{letter}Unit")).and_then(in_micrometres).unwrap_or(1.0);
        Some(unit * pixels.get(&format!("PhysicalSize{letter}"))?.parse::<f64>().ok()?)
    };
    let spacing = side('X').zip(side('Y')).map(|(width, height)| [width, height, side('Z').unwrap_or(f64::NAN)]);
    Some(Description { stack, spacing, calibration: None })
}

/// Planes, each with the index of its page. `letters` name the stack's axes.
fn places(runs: &[Element], letters: &[char], stack: &Stack) -> Vec<(usize, usize)> {
    let places = runs.iter().flat_map(|run| {
        let steps =
            |(axis, letter)| run.count(&format!("First{letter}")).unwrap_or(0).saturating_mul(stack.stride(axis));
        let first = letters.iter().enumerate().map(steps).fold(0, usize::saturating_add);
        let page = run.count("IFD");
        let count = run.count("PlaneCount").or(run.count("NumPlanes")).or(page.map(|_| 1));
        (first..stack.planes()).zip(page.unwrap_or(0)..MAX_PAGES).take(count.unwrap_or(MAX_PAGES))
    });
    // A set of files that do not say which of them they are gives each page many planes.
    let mut planes = BTreeMap::new();
    for (plane, page) in places.take(4 * MAX_PAGES) {
        planes.entry(page).or_insert(plane);
    }
    planes.into_iter().map(|(page, plane)| (plane, page)).collect()
}
