//! What ImageJ, OME and tifffile write into the first page's description: how the pages are arranged.

use tiff::tags::Tag;

use super::file::File;

#[derive(Default)]
pub struct Stack {
    /// The pages along each axis, from the fastest to the slowest, and what that axis counts.
    axes: Vec<(usize, &'static str)>,
    pub spacing: Option<[f64; 3]>,
}

const SLICES: &str = "slices";
const CHANNELS: &str = "channels";
const TIMES: &str = "time points";

/// The text from a key to the first of some signs.
fn after<'a>(text: &'a str, key: &str, ends: &[char]) -> Option<&'a str> {
    text.split_once(key)?.1.split(ends).next()
}

impl Stack {
    /// `samples` is the number that each page's pixels have.
    pub fn read(file: &mut File, samples: usize) -> Self {
        let text = file.text(Tag::ImageDescription);
        let pixel =
            [Tag::XResolution, Tag::YResolution].map(|tag| file.ratios(tag).first().map_or(1.0, |own| own.recip()));
        if text.starts_with("ImageJ=") {
            Self::of_imagej(&text, pixel)
        } else if let Some(attributes) = after(&text, "Pixels ", &['>']).filter(|_| text.contains("OME")) {
            Self::of_ome(&format!(" {attributes}"), samples)
        } else {
            after(&text, "\"shape\": [", &[']']).map(|shape| Self::of_shape(shape, samples)).unwrap_or_default()
        }
    }

    fn of_imagej(text: &str, [width, height]: [f64; 2]) -> Self {
        let field = |name: &str| after(text, &format!("\n{name}="), &['\n', '\r']);
        let count = |name: &str| field(name).and_then(|count| count.parse().ok()).unwrap_or(1);
        // ImageJ leaves out a spacing of one unit.
        let depth = field("spacing").and_then(|depth| depth.parse().ok()).or(field("unit").map(|_| 1.0));
        Self {
            axes: vec![(count("channels"), CHANNELS), (count("slices"), SLICES), (count("frames"), TIMES)],
            spacing: depth.map(|depth: f64| [width, height, depth.abs()]),
        }
    }

    fn of_ome(attributes: &str, samples: usize) -> Self {
        let field = |name: &str| after(attributes, &format!(" {name}=\""), &['"']);
        let axis = |letter: char| {
            let count = field(&format!("Size{letter}"))?.parse::<usize>().ok()?;
            match letter {
                'C' => Some((count.div_ceil(samples), CHANNELS)),
                'Z' => Some((count, SLICES)),
                'T' => Some((count, TIMES)),
                _ => None,
            }
        };
        let side = |letter: char| {
            let unit = match field(&format!("PhysicalSize{letter}Unit")) {
                Some("nm") => 1e-3,
                Some("mm") => 1e3,
                _ => 1.0,
            };
            Some(unit * field(&format!("PhysicalSize{letter}"))?.parse::<f64>().ok()?)
        };
        Self {
            axes: field("DimensionOrder").unwrap_or("ZCT").chars().take(5).filter_map(axis).collect(),
            spacing: ['X', 'Y', 'Z']
                .into_iter()
                .map(side)
                .collect::<Option<Vec<_>>>()
                .and_then(|own| own.try_into().ok()),
        }
    }

    fn of_shape(shape: &str, samples: usize) -> Self {
        let counts = shape.rsplit(',').take(8).filter_map(|count| count.trim().parse().ok()).filter(|&count| count > 1);
        let of_pages = counts.skip(2 + usize::from(samples > 1));
        let names = std::iter::once(SLICES).chain(std::iter::repeat("volumes"));
        Self { axes: of_pages.zip(names).collect(), spacing: None }
    }

    /// Those of the pages that make one volume.
    pub fn pick(&self, pages: Vec<usize>, notes: &mut Vec<String>) -> Vec<usize> {
        let axes: Vec<_> = self.axes.iter().filter(|(count, _)| *count > 1).collect();
        let stated = axes.iter().fold(1_usize, |product, (count, _)| product.saturating_mul(*count));
        if stated != pages.len() && stated > 1 {
            notes.push(format!("The file's description speaks of {stated} pages, but it has {}.", pages.len()));
        }
        if stated != pages.len() || stated == 1 {
            return pages;
        }
        let deep = [SLICES, TIMES].iter().find_map(|name| axes.iter().position(|(_, own)| own == name));
        for (_, (count, name)) in axes.iter().enumerate().filter(|(axis, _)| Some(*axis) != deep) {
            notes.push(format!("The file has {count} {name}. All but the first were left out."));
        }
        let Some(deep) = deep else { return pages[..1].to_vec() };
        pages.into_iter().step_by(axes[..deep].iter().map(|(count, _)| count).product()).take(axes[deep].0).collect()
    }
}
