//! TIFF and BigTIFF. Several pages make a volume.

mod colour;
mod conversion;
mod description;
mod file;
mod page;
mod stack;
mod thumbnails;

use tiff::tags::Tag;

use self::colour::Colour;
use self::description::Description;
use self::file::{File, described, refusal};
use self::page::{MAX_PAGES, Page};
use super::limits::claim;
use super::picture::UPRIGHT;
use super::profile::Declared;
use crate::Result;
use crate::formats::ReadOptions;
use crate::formats::colour_space::ColourSpace;
use crate::formats::raster::{Layout, Number, Raster};

/// Strips and tiles in all, since pages may share their lists of them.
const MAX_CHUNKS: u64 = 1 << 24;
/// Of all pages, with the padding of their tiles and the samples that are left out.
const MAX_UNPACKED_BYTES: f64 = 2e9;

pub fn decode(bytes: Vec<u8>, options: &ReadOptions) -> Result<Raster> {
    let (file_bytes, mut notes) = (bytes.len() as f64, Vec::new());
    let mut file = File::open(bytes)?;
    let first_text = file.text(Tag::ImageDescription);
    let file = &mut thumbnails::replace(file, &mut notes)?;
    let (mut page, alike) = survey(file, &mut notes)?;
    file.0.seek_to_image(alike[0]).map_err(described)?;
    // A thumbnail may describe the picture.
    let text = Some(file.text(Tag::ImageDescription)).filter(|own| !own.is_empty()).unwrap_or(first_text);
    let Description { stack, spacing, calibration } = Description::read(&text, &page, file.resolution());
    let indices = stack.pick(alike, &mut notes);
    if calibration.is_some() && page.colour == Colour::Palette {
        // The levels are measurements, which the palette only shows.
        page.colour = Colour::Grey;
    }
    let (number, white) = page.depth(file)?;

    let mut unpacked = Vec::new();
    for &index in &indices {
        file.0.seek_to_image(index).map_err(described)?;
        unpacked.push(page.unpacked_bytes(file));
    }
    let stated = [page.channels() as u64, page.size[0], page.size[1], indices.len() as u64];
    let scratch = 2.0 * unpacked.iter().copied().fold(0.0, f64::max);
    let shape = claim("TIFF", stated, number, file_bytes + scratch, options)?;
    if unpacked.iter().sum::<f64>() > MAX_UNPACKED_BYTES {
        return Err(refusal(format!("unpacks past the limit of {} GB", MAX_UNPACKED_BYTES / 1e9)));
    }
    let mut bytes = Vec::with_capacity(shape.iter().product::<usize>() * number.bytes());
    for &index in &indices {
        file.0.seek_to_image(index).map_err(described)?;
        let samples = page.unpack(file, index)?;
        page.convert(file, &samples, white.unwrap_or(1.0), &mut bytes)?;
    }

    if indices.len() > 1 {
        notes.insert(0, format!("{} pages were read as slices, from the back to the front.", indices.len()));
    }
    if page.samples as usize > page.kept() {
        notes.push(format!(
            "Each pixel has {} samples. Those after number {} were left out.",
            page.samples,
            page.kept()
        ));
    }
    file.0.seek_to_image(indices[0]).map_err(described)?;
    let no_data = file.text(Tag::GdalNodata).trim().parse::<f64>().ok();
    let mut layout = Layout {
        white,
        missing: no_data.map(|mark| if page.number == Number::Float(4) { f64::from(mark as f32) } else { mark }),
        is_negative: page.colour == Colour::Negative,
        is_premultiplied: page.is_premultiplied,
        spacing,
        notes,
        ..Layout::packed(shape, number)
    };
    set_upright(&mut layout, file.number(Tag::Orientation, 1).unwrap_or(1));
    if let Some(calibration) = calibration {
        calibration.apply(&mut layout);
    }
    let mut raster = Raster { layout, bytes };
    let icc = file.content(Tag::IccProfile);
    if !icc.is_empty() {
        Declared { space: ColourSpace::Profile, icc, is_grey: page.channels() < 3 }.apply(&mut raster, options);
    }
    Ok(raster)
}

/// The first page that is no thumbnail, and the indices of all that are like it.
fn survey(file: &mut File, notes: &mut Vec<String>) -> Result<(Page, Vec<usize>)> {
    let (mut pages, mut chunks) = (Vec::new(), 0);
    loop {
        // A smaller copy, or a mask.
        let is_minor = file.number(Tag::NewSubfileType, 0)? & 5 != 0;
        pages.push((is_minor, Page::read(file)));
        let lists = [Tag::StripOffsets, Tag::TileOffsets].map(|tag| file.0.image_ifd().find_entry(tag));
        chunks += lists.iter().flatten().map(|list| list.count()).sum::<u64>();
        if pages.len() > MAX_PAGES || chunks > MAX_CHUNKS {
            return Err(refusal(format!("is past the limit of {MAX_PAGES} pages or {MAX_CHUNKS} strips")));
        } else if !file.0.more_images() {
            break;
        }
        file.0.next_image().map_err(described)?;
    }
    let first = pages.iter().find(|(is_minor, _)| !is_minor).unwrap_or(&pages[0]);
    let page = first.1.clone()?;
    if first.0 {
        notes.push("The file marks what was read as only a thumbnail or a mask, but nothing else was found.".into());
    }
    let alike: Vec<_> = (0..pages.len()).filter(|&index| pages[index] == *first).collect();
    if alike.len() < pages.len() {
        let (count, [width, height]) = (pages.len(), page.size);
        notes.push(format!(
            "Of the file's {count} pages, {} differed in size or kind from the first of {width}×{height} pixels, and went unread.",
            count - alike.len()
        ));
    }
    Ok((page, alike))
}

/// Applies one of the eight orientations that TIFF shares with EXIF.
fn set_upright(layout: &mut Layout, orientation: u64) {
    if matches!(orientation, 2 | 3 | 7 | 8) {
        layout.flip(1);
    }
    if matches!(orientation, 3 | 4 | 6 | 7) {
        layout.flip(2);
    }
    if matches!(orientation, 5..=8) {
        layout.shape.swap(1, 2);
        layout.strides.swap(1, 2);
        layout.spacing.iter_mut().for_each(|sides| sides.swap(0, 1));
    }
    if matches!(orientation, 2..=8) {
        layout.notes.push(UPRIGHT.into());
    }
}
