//! The flags that say how a warp is drawn.

use brenier::jobs::warp::{Mode, Settings};
use brenier::picture::Source;
use brenier::render::{Fill, Overlay, Show, View};

use crate::Failure;
use crate::ground::Ground;
use crate::numbers::{Numbers, numbers};

/// The least side by default, and the most for a still picture and for a loop.
const SIZES: [usize; 3] = [256, 8192, 480];

#[derive(clap::Args)]
#[group(skip)]
pub struct Drawing {
    /// How far along the motion to draw, from 0 to 1; several times make a strip
    #[arg(long, value_name = "T[,T…]", default_value = "1", allow_hyphen_values = true, value_parser = numbers, help_heading = "Drawing")]
    time: Numbers,
    /// What colours the result
    #[arg(long, value_enum, default_value_t, help_heading = "Drawing")]
    show: Shown,
    /// What to draw on top; in an SVG file they are vectors
    #[arg(long, value_enum, value_name = "NAME,…", value_delimiter = ',', help_heading = "Drawing")]
    pub overlays: Vec<Overlay>,
    /// What lies behind the result [default: none, and for a GIF one on which the picture can be seen]
    #[arg(long, value_name = "COLOUR|none", help_heading = "Drawing")]
    pub ground: Option<Ground>,
    /// The result's side in pixels [default: the picture's longer side, from 256 to 8192, or to 480 for a loop]
    #[arg(long, value_name = "N", help_heading = "Drawing")]
    size: Option<usize>,
    /// The motion's frames, from the source to the result [default: 25]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(2..=1000), help_heading = "Drawing")]
    pub frames: Option<u16>,
    /// In 3D, how a single picture fills its box
    #[arg(long, value_enum, default_value_t, help_heading = "Drawing")]
    fill: Fill,
    /// In 3D, stand the body on a shadow, as the page does
    #[arg(long, help_heading = "Drawing")]
    shadow: bool,
    /// In 3D, turn the body to the right and downwards by these degrees [default: -25,18]
    #[arg(long, value_name = "RIGHT,DOWN", allow_hyphen_values = true, value_parser = numbers, help_heading = "Drawing")]
    turn: Option<Numbers>,
    /// In 3D, cut this share of the depth away from the front
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, help_heading = "Drawing")]
    cut: f64,
    /// In 3D, how far the body can be seen through: 0 is opaque, and the page starts at 0.5
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, help_heading = "Drawing")]
    see_through: f64,
}

/// [`Show`], without the settings that some of its variants carry.
#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Shown {
    /// The picture
    #[default]
    Picture,
    /// The picture, as bright or dark as the moving mass makes it
    Relit,
    /// The mass itself, as brightness or ink
    Mass,
    /// The source's density
    Density,
    /// The moving density, which thins and piles up
    Flow,
    /// The change of area or volume
    Area,
    /// The potential u
    Potential,
}

impl Drawing {
    /// One for each of the times.
    pub fn views(&self, source: &Source, settings: &Settings, is_loop: bool) -> Result<Vec<View>, Failure> {
        let ([width, height, depth], mut view) = (source.shape(), View::default());
        view.size = self.size.unwrap_or(width.max(height).clamp(SIZES[0], SIZES[1 + usize::from(is_loop)]));
        if let Some(Numbers(turn)) = &self.turn {
            view.turn = turn.as_slice().try_into().map_err(|_| "turn: it takes two angles")?;
        }
        if self.fill == Fill::Faces && (settings.mode != Mode::Free || depth > 1) {
            return Err("fill: faces is for a single picture in free movement".into());
        }
        (view.cut, view.see_through, view.fill, view.shadow) = (self.cut, self.see_through, self.fill, self.shadow);
        // In free movement the density is even.
        let (contrast, heavy) = (if settings.mode == Mode::Free { 1.0 } else { settings.contrast }, settings.heavy);
        view.show = match self.show {
            Shown::Picture => Show::Picture,
            Shown::Relit => Show::Relit,
            Shown::Mass => Show::Mass,
            Shown::Density => Show::Density { contrast, heavy },
            Shown::Flow => Show::Flow { contrast, heavy },
            Shown::Area => Show::Area,
            Shown::Potential => Show::Potential,
        };
        let at = |&time: &f64| {
            view.time = time;
            view.check()?;
            Ok(view)
        };
        self.time.0.iter().map(at).collect()
    }
}
