//! Picture files in and out.

use std::io::Write;
use std::path::PathBuf;

use brenier::formats::{ReadOptions, Reader};
use brenier::picture::{Heavy, Picture, Source, Weighing};
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use crate::numbers::{Numbers, numbers};
use crate::{Failure, files, memory};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading files")]
pub struct Reading {
    /// The stored values that become tones 0 and 1 [default: the format's, or the data's with a note]
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = numbers)]
    pub range: Option<Numbers>,
    /// A voxel's sides; the longest side then spans [-1, 1] [default: the file's]
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = numbers)]
    pub spacing: Option<Numbers>,
}

impl Reading {
    /// One picture or volume, or several pictures as slices.
    pub fn source(&self, paths: &[PathBuf]) -> Result<Source, Failure> {
        self.read(paths, ReadOptions::default())
    }

    /// An input of a distance.
    pub fn masses(&self, path: &PathBuf) -> Result<Source, Failure> {
        let mut options = ReadOptions::default();
        options.as_masses = true;
        self.read(std::slice::from_ref(path), options)
    }

    fn read(&self, paths: &[PathBuf], mut options: ReadOptions) -> Result<Source, Failure> {
        [options.range, options.spacing] = [&self.range, &self.spacing].map(|own| own.clone().unwrap_or_default().0);
        options.memory = memory::free_gigabytes();
        let mut reader = Reader::new(options)?;
        for path in paths {
            let added = reader.add_file(&path.to_string_lossy(), files::read(path)?);
            added.map_err(|error| format!("{}: {error}", path.display()))?;
        }
        reader.finish().map_err(|error| format!("{}: {error}", paths[0].display()).into())
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Mass")]
pub struct Mass {
    /// The heaviest tone's density over the lightest's: 1 or more, and with inf a tone of 0 is empty
    #[arg(long, value_name = "C", default_value_t = f64::INFINITY, allow_negative_numbers = true)]
    contrast: f64,
    /// Which tones are heavy
    #[arg(long, value_enum, default_value_t)]
    heavy: Heavy,
    /// Count a tone under this as 0
    #[arg(long, value_name = "V", default_value_t = 0.0, allow_negative_numbers = true)]
    empty_below: f64,
    /// Give each picture's shape uniform mass, as `warp --mode shape` does
    #[arg(long)]
    shapes: bool,
}

impl Mass {
    pub fn weighing(&self) -> Weighing {
        let mut weighing = Weighing::default();
        (weighing.contrast, weighing.heavy) = (self.contrast, self.heavy);
        (weighing.empty_below, weighing.is_shape) = (self.empty_below, self.shapes);
        weighing
    }
}

pub fn write_png(picture: &Picture, output: &mut dyn Write) -> Result<(), Failure> {
    let bytes = picture.pixels().as_flattened();
    Ok(PngEncoder::new(output).write_image(
        bytes,
        picture.width() as u32,
        picture.height() as u32,
        ExtendedColorType::Rgba8,
    )?)
}
