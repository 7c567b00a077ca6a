//! Files whose pages are only thumbnails, each with its picture below it in a SubIFD.

use std::collections::HashSet;

use tiff::tags::{IfdPointer, Tag};

use super::file::File;
use super::page::MAX_PAGES;
use crate::Result;

/// The SubIFDs that one page may list.
const MAX_BELOW: u64 = 256;

/// One page's list of tags.
struct Directory {
    place: u64,
    pixels: u64,
    /// The places of its SubIFDs.
    below: Vec<u64>,
}

/// The file with each thumbnail's picture in its place.
pub fn replace(mut file: File, notes: &mut Vec<String>) -> Result<File> {
    let Some(first) = file.0.ifd_pointer().filter(|_| file.0.image_ifd().find_entry(Tag::SubIfd).is_some()) else {
        return Ok(file);
    };
    let mut seen = HashSet::new();
    let (mut places, mut has_thumbnails) = (Vec::new(), false);
    for page in chain(&mut file, first.0, &mut seen) {
        let below: Vec<_> = page.below.iter().flat_map(|&place| chain(&mut file, place, &mut seen)).collect();
        let most = below.iter().map(|own| own.pixels).max().unwrap_or(0);
        if most > page.pixels {
            places.extend(below.iter().filter(|own| own.pixels == most).map(|own| own.place));
            has_thumbnails = true;
        } else {
            places.push(page.place);
        }
    }
    if !has_thumbnails {
        return Ok(file);
    }
    notes.push("The file's thumbnail was left out, and the larger picture behind it was read.".into());
    file.with_pages(&places)
}

/// The directory at a place and those that follow it, up to one that is damaged or was seen before.
fn chain(file: &mut File, first: u64, seen: &mut HashSet<u64>) -> Vec<Directory> {
    let (mut directories, mut next) = (Vec::new(), Some(first));
    while let Some(place) = next.filter(|&place| seen.len() <= 2 * MAX_PAGES && seen.insert(place)) {
        let Ok(directory) = file.0.read_directory(IfdPointer(place)) else { break };
        let mut tags = file.0.read_directory_tags(&directory);
        let mut numbers = |tag: Tag| match tags.find_entry(tag) {
            Some(entry) if entry.count() <= MAX_BELOW => tags.find_tag_unsigned_vec::<u64>(tag).ok().flatten(),
            _ => None,
        };
        let [width, height] = [Tag::ImageWidth, Tag::ImageLength].map(|tag| numbers(tag)?.first().copied());
        let pixels = width.unwrap_or(0).saturating_mul(height.unwrap_or(0));
        directories.push(Directory { place, pixels, below: numbers(Tag::SubIfd).unwrap_or_default() });
        next = directory.next().map(|pointer| pointer.0);
    }
    directories
}
