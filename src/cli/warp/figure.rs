//! The file of `warp -o`: a picture, a strip, or the motion.

use std::io::Write;
use std::path::{Path, PathBuf};

use brenier::formats::Animation;
use brenier::jobs::warp::Warp;
use brenier::picture::Picture;
use brenier::render::View;

use super::drawing::Drawing;
use super::svg;
use crate::files::Output;
use crate::ground::Ground;
use crate::{Failure, pictures};

/// A strip is held in memory as a whole.
const MOST_PIXELS: usize = 1 << 28;
/// So many frames of a GIF get their palettes side by side.
const BATCH: usize = 8;

enum Kind {
    Png,
    Svg,
    Gif,
    Apng,
    /// A PNG file for each frame.
    Numbered,
}

pub struct Figure<'a> {
    kind: Kind,
    /// Only numbered frames have several.
    files: Vec<Output>,
    frames: usize,
    drawing: &'a Drawing,
}

/// The path of a frame, if the file's name has a place for its number, such as `%d` or `%03d`.
fn numbered(path: &Path, frame: usize) -> Option<PathBuf> {
    let name = path.file_name()?.to_str()?;
    let in_place_at = |(start, _)| {
        let (digits, after) = name[start + 1..].split_once('d')?;
        let width = format!("0{digits}").parse::<u8>().ok().map(usize::from)?;
        // As in `50%done.png`, a percent sign may be just that.
        let is_place = digits.starts_with('0') || (digits.is_empty() && !after.starts_with(char::is_alphabetic));
        is_place.then(|| format!("{}{frame:0width$}{after}", &name[..start]))
    };
    name.match_indices('%').find_map(in_place_at).map(|own| path.with_file_name(own))
}

impl<'a> Figure<'a> {
    pub fn new<'p>(
        path: &Path,
        drawing: &'a Drawing,
        inputs: impl Iterator<Item = &'p Path> + Clone,
    ) -> Result<Self, Failure> {
        let frames = drawing.frames.map_or(Animation::USUAL_FRAMES, usize::from);
        let file = Output::new(path, &["png", "gif", "svg", "apng"], inputs.clone())?;
        let paths: Option<Vec<_>> = (0..frames).map(|frame| numbered(path, frame)).collect();
        let (kind, files) = match (file.kind.as_str(), paths) {
            ("png", Some(paths)) => {
                let outputs = paths.iter().map(|path| Output::new(path, &["png"], inputs.clone()));
                (Kind::Numbered, outputs.collect::<Result<_, _>>()?)
            }
            ("png" | "svg", _) if drawing.frames.is_some() => {
                return Err("frames: they need a .gif, an .apng, or a name with a number such as frame%03d.png".into());
            }
            ("png", _) => (Kind::Png, vec![file]),
            ("svg", _) => (Kind::Svg, vec![file]),
            ("gif", _) => (Kind::Gif, vec![file]),
            _ => (Kind::Apng, vec![file]),
        };
        Ok(Self { kind, files, frames, drawing })
    }

    pub fn is_loop(&self) -> bool {
        matches!(self.kind, Kind::Gif | Kind::Apng)
    }

    /// Refuses before the solve what could not be written after it.
    pub fn check(&self, views: &[View]) -> Result<(), Failure> {
        let size = views[0].size;
        match self.kind {
            Kind::Png | Kind::Svg if views.len() * size * size > MOST_PIXELS => {
                Err(format!("size: a strip of {} times {size}² pixels is too large", views.len()).into())
            }
            Kind::Png | Kind::Svg => Ok(()),
            _ if views.len() > 1 => Err("time: a strip is one .png or .svg file, and the motion has all times".into()),
            Kind::Gif => Ok(Animation::check_size([size; 2])?),
            _ => Ok(()),
        }
    }

    /// `views` has one for each moment of a strip.
    pub fn write(&self, warp: &Warp, views: &[View]) -> Result<(), Failure> {
        let ground = match (self.drawing.ground, &self.kind) {
            (None, Kind::Gif) => Ground(Some(warp.ground(&views[0])?)),
            (given, _) => given.unwrap_or_default(),
        };
        let draw = |view: &View| -> Result<Picture, Failure> {
            Ok(warp.marks(view, &self.drawing.overlays)?.drawn_on(ground.behind(warp.draw(view)?)))
        };
        let at = |time: f64| {
            let mut view = views[0];
            view.time = time;
            draw(&view)
        };
        let times: Vec<f64> = Animation::times(self.frames).collect();
        let file = &self.files[0];
        match self.kind {
            Kind::Png => file.write(|output| pictures::write_png(&strip(views, draw)?, output)),
            Kind::Svg => file.write(|output| svg::write(warp, views, &self.drawing.overlays, ground, output)),
            Kind::Gif => file.write(|output| write_gif(&times, at, output)),
            Kind::Apng => file.write(|output| write_apng(&times, views[0].size, at, output)),
            // Evenly spread, so that a frame's number tells its time.
            Kind::Numbered => self.files.iter().enumerate().try_for_each(|(frame, file)| {
                file.write(|output| pictures::write_png(&at(frame as f64 / (self.frames - 1) as f64)?, output))
            }),
        }
    }
}

/// From left to right.
fn strip(views: &[View], draw: impl Fn(&View) -> Result<Picture, Failure>) -> Result<Picture, Failure> {
    let size = views[0].size;
    let mut pixels = vec![[0; 4]; views.len() * size * size];
    for (moment, view) in views.iter().enumerate() {
        for (row, own) in pixels.chunks_mut(views.len() * size).zip(draw(view)?.pixels().chunks(size)) {
            row[moment * size..][..size].copy_from_slice(own);
        }
    }
    Ok(Picture::new(views.len() * size, size, pixels.into_flattened())?)
}

fn write_gif(
    times: &[f64],
    at: impl Fn(f64) -> Result<Picture, Failure>,
    output: &mut dyn Write,
) -> Result<(), Failure> {
    let mut animation = Animation::default();
    for batch in times.chunks(BATCH) {
        animation.extend(&batch.iter().map(|&time| at(time)).collect::<Result<Vec<_>, _>>()?)?;
    }
    Ok(animation.write_gif(output)?)
}

/// The way back is drawn anew, because full frames would take too much memory to keep.
fn write_apng(
    times: &[f64],
    size: usize,
    at: impl Fn(f64) -> Result<Picture, Failure>,
    output: &mut dyn Write,
) -> Result<(), Failure> {
    let mut encoder = png::Encoder::new(output, size as u32, size as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_animated(Animation::schedule(times.len()).count() as u32, 0)?;
    let mut writer = encoder.write_header()?;
    for (frame, hundredths) in Animation::schedule(times.len()) {
        writer.set_frame_delay(hundredths, 100)?;
        writer.write_image_data(&at(times[frame])?.into_rgba())?;
    }
    Ok(writer.finish()?)
}
