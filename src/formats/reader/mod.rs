//! The one way from files to a source. A decoder yields the stored values, and all that follows is the
//! same for every format: the slices' order, the tones and the box.

mod options;
mod order;
mod scale;
mod toning;

pub use self::options::ReadOptions;
use self::options::is_plausible;
use self::scale::{NEARLY_BLACK, Scale, shown};
use super::raster::Raster;
use crate::picture::source::{Stored, box_of, check_slice_count};
use crate::picture::{Picture, Source};
use crate::{Error, Result};

const CONVERTED: &str = "The colours were converted from the file's colour profile to sRGB, and any beyond that were \
    clipped. Mass still goes by the stored values.";
const NOT_CONVERTED: &str = "The file's colour profile was not applied, since the values were scaled.";

/// Reads a picture or a volume from one file, or a volume from one file for each slice.
///
/// Values keep their depth. Whatever is scaled, reordered or left out is told in [`Source::notes`],
/// and so in the report. docs/files.md has the formats and the rules.
///
/// ```
/// use brenier::formats::{ReadOptions, Reader};
///
/// let mut reader = Reader::new(ReadOptions::default())?;
/// reader.add_file("counts.csv", b"0;1,5;3\n6;9;12".to_vec())?;
/// let source = reader.finish()?;
/// assert_eq!(source.shape(), [3, 2, 1]);
/// assert!(source.notes().iter().any(|note| note.contains("from 0 to 12")));
/// # Ok::<(), brenier::Error>(())
/// ```
#[non_exhaustive]
pub struct Reader {
    options: ReadOptions,
    names: Vec<String>,
    rasters: Vec<Raster>,
}

impl Reader {
    /// A reader that has no file yet.
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn new(options: ReadOptions) -> Result<Self> {
        options.check()?;
        Ok(Self { options, names: Vec::new(), rasters: Vec::new() })
    }

    /// Decodes a file. Its name only gives a slice its place.
    ///
    /// # Errors
    /// If the file is damaged, of a kind that is not read, or past a limit, and as [`Self::add_picture`].
    #[cfg(feature = "decoders")]
    pub fn add_file(&mut self, name: &str, file: Vec<u8>) -> Result<()> {
        self.add_raster(name, super::decode::decode(file, &self.options)?)
    }

    /// Adds pixels that were decoded elsewhere.
    ///
    /// # Errors
    /// If it does not fit the slices so far, or the memory.
    pub fn add_picture(&mut self, name: &str, picture: Picture) -> Result<()> {
        self.add_raster(name, picture.into())
    }

    pub(crate) fn add_raster(&mut self, name: &str, raster: Raster) -> Result<()> {
        if let Some(first) = self.rasters.first() {
            let size = |raster: &Raster| format!("{}×{}", raster.layout.shape[1], raster.layout.shape[2]);
            let (own, other) = (&raster.layout, &self.names[0]);
            let fault = |problem: String| Err(Error::Picture(problem));
            if own.shape[3] > 1 || first.layout.shape[3] > 1 {
                let volume = if own.shape[3] > 1 { "this" } else { other };
                return fault(format!("{volume} is a volume, so it cannot be one of several slices"));
            } else if size(&raster) != size(first) {
                let [own, first] = [&raster, first].map(size);
                return fault(format!("slices must have one size, but this is {own} and {other} is {first}"));
            } else if own.white.is_some() != first.layout.white.is_some() {
                return fault(format!("slices must store one kind of number, but this and {other} do not"));
            }
        }
        check_slice_count(self.rasters.len() + raster.layout.shape[3])?;
        let all = || self.rasters.iter().chain([&raster]);
        let voxels = all().map(|own| own.layout.voxels() as f64).sum();
        // A picture's bytes become the source's.
        let stored: f64 = all().filter(|own| !own.is_picture()).map(|own| own.bytes.len() as f64).sum();
        let has_lumas = raster.layout.white != Some(255.0) || raster.layout.has_srgb;
        self.options.check_memory(stored + self.options.bytes_of_source(voxels, has_lumas))?;
        self.names.push(name.into());
        self.rasters.push(raster);
        Ok(())
    }

    /// Puts the slices in the order of their names, and turns their values into tones.
    ///
    /// # Errors
    /// If there is no file or no value, the spacing does not suit, or the box is over 1000 times as long as wide.
    pub fn finish(self) -> Result<Source> {
        let Self { options, names, rasters } = self;
        let order = order::order(&names.iter().map(String::as_str).collect::<Vec<_>>());
        let mut unordered: Vec<_> = rasters.into_iter().map(Some).collect();
        let rasters: Vec<_> = order.iter().filter_map(|&index| unordered[index].take()).collect();
        let first = &rasters.first().ok_or_else(|| Error::Picture("there is none".into()))?.layout;
        let shape = [first.shape[1], first.shape[2], first.shape[3] * rasters.len()];

        let mut notes = Vec::new();
        for note in rasters.iter().flat_map(|raster| &raster.layout.notes) {
            if !notes.contains(note) {
                notes.push(note.clone());
            }
        }
        if names.len() > 1 {
            notes.push(order::note(&order.iter().map(|&index| names[index].as_str()).collect::<Vec<_>>()));
        }
        // A slice's own file says nothing of the distance to the next.
        let stated = first.spacing.map(|[x, y, z]| [x, y, if names.len() == 1 { z } else { f64::NAN }]);
        let spacing = spacing(&options, stated, shape, &mut notes)?;
        let size = kept_size(shape, options.most_pixels, &mut notes);
        let mut stored = Stored {
            is_deep: rasters.iter().any(|raster| raster.layout.number.bytes() > 1),
            negative: None,
            sides: Some([0, 1, 2].map(|axis| shape[axis] as f64 * spacing.map_or(1.0, |sides| sides[axis]))),
            has_spacing: spacing.is_some(),
            rows_rise: first.rows_rise,
        };
        let (slices, lumas) = tones(rasters, &options, size, &mut stored, &mut notes)?;
        let source = Source::described(slices, lumas, Some(box_of(shape, spacing)), stored, notes)?;
        if options.as_masses { Ok(source) } else { source.with_checked_box() }
    }
}

fn spacing(
    options: &ReadOptions,
    stated: Option<[f64; 3]>,
    shape: [usize; 3],
    notes: &mut Vec<String>,
) -> Result<Option<[f64; 3]>> {
    let (axes, cell) = if shape[2] > 1 { (3, "voxel") } else { (2, "pixel") };
    let (spacing, origin) = match (&options.spacing[..], stated) {
        (&[x, y, z], _) => ([x, y, z], "as given"),
        (&[x, y], _) if axes == 2 => ([x, y, 1.0], "as given"),
        ([_, _], _) => return Err(Error::setting("spacing", "a volume's voxel has three sides, not two")),
        (_, Some([x, y, _])) if axes == 2 => ([x, y, 1.0], "as the file says"),
        (_, Some([x, y, z])) if z.is_nan() && options.as_masses => ([x, y, x], "of which the file gives the first two"),
        (_, Some([x, y, z])) if z.is_nan() && x == y => return Ok(None),
        // The depth stays what it is without a spacing.
        (_, Some([x, y, z])) if z.is_nan() => {
            let longer_side = (x * shape[0] as f64).max(y * shape[1] as f64);
            ([x, y, longer_side / shape[2] as f64], "of which the file gives the first two")
        }
        (_, Some(stated)) => (stated, "as the file says"),
        (_, None) => return Ok(None),
    };
    let sides = spacing[..axes].iter().copied().map(shown).collect::<Vec<_>>().join(" × ");
    if !is_plausible(&spacing[..axes]) {
        notes.push(format!("The file's spacing, {sides}, cannot be right and was ignored."));
        return Ok(None);
    }
    let in_box = if options.as_masses { "" } else { " The longest side spans −1 to 1." };
    notes.push(format!("A {cell} measures {sides}, {origin}.{in_box}"));
    Ok(Some(spacing))
}

/// The columns and rows that stay.
fn kept_size([width, height, depth]: [usize; 3], most_pixels: Option<usize>, notes: &mut Vec<String>) -> [usize; 2] {
    let share = most_pixels.map_or(1.0, |most| (most as f64 / (width * height * depth) as f64).sqrt().min(1.0));
    let size = [width, height].map(|count| ((count as f64 * share) as usize).max(1));
    if size != [width, height] {
        notes.push(format!("{width}×{height} pixels were averaged down to {}×{}.", size[0], size[1]));
    }
    size
}

/// The slices' pixels, and their lumas where those do not hold them: they lack the bits, or a profile has changed them.
fn tones(
    mut rasters: Vec<Raster>,
    options: &ReadOptions,
    size: [usize; 2],
    stored: &mut Stored,
    notes: &mut Vec<String>,
) -> Result<(Vec<Picture>, Option<Vec<f32>>)> {
    let in_srgb: Vec<_> = rasters.iter_mut().map(Raster::take_srgb).collect();
    let has_profile = in_srgb.iter().any(Option::is_some);
    let is_ready = |raster: &Raster| raster.is_picture() && raster.layout.shape[1..3] == size;
    let is_bright = |raster: &Raster| {
        raster.bytes.as_chunks::<4>().0.iter().any(|pixel| pixel[..3].iter().any(|&value| value > NEARLY_BLACK))
    };
    if options.range.is_empty() && rasters.iter().all(is_ready) && rasters.iter().any(is_bright) {
        notes.extend(has_profile.then(|| CONVERTED.into()));
        let lumas = has_profile.then(|| toning::lumas_of_pictures(&rasters));
        let shown = rasters.into_iter().zip(in_srgb).map(|(stored, converted)| converted.unwrap_or(stored));
        let pictures = shown.map(|raster| Picture::new(size[0], size[1], raster.bytes));
        return Ok((pictures.collect::<Result<_>>()?, lumas));
    }

    // Slices of several depths are brought to the greatest.
    let white = rasters.iter().filter_map(|raster| raster.layout.white).reduce(f64::max);
    for layout in rasters.iter_mut().map(|raster| &mut raster.layout) {
        layout.calibration[0] *= white.zip(layout.white).map_or(1.0, |(greatest, own)| greatest / own);
    }
    let mut scale =
        Scale::new(&rasters, white, options).ok_or_else(|| Error::Picture("every value is missing".into()))?;
    notes.append(&mut scale.notes);
    stored.negative = scale.negative;
    notes.extend(has_profile.then(|| if scale.is_whole { CONVERTED } else { NOT_CONVERTED }.into()));
    let depth = rasters.len() * rasters[0].layout.shape[3];
    let mut lumas = (!scale.is_shallow || has_profile).then(|| Vec::with_capacity(size[0] * size[1] * depth));
    let mut slices = Vec::new();
    for (raster, converted) in rasters.into_iter().zip(in_srgb) {
        for slice in 0..raster.layout.shape[3] {
            let stored = toning::toned(&raster, slice, &scale, size, lumas.as_mut());
            slices.push(match &converted {
                Some(converted) if scale.is_whole => toning::toned(converted, slice, &Scale::of_bytes(), size, None),
                _ => stored,
            });
        }
    }
    Ok((slices, lumas))
}
