//! From a map to a scene of plain buffers, and from a scene to pixels.

pub(crate) mod camera;
pub(crate) mod marks;
pub(crate) mod scene;
pub(crate) mod software;
pub(crate) mod view;

pub use marks::{Label, Lines, Marks, Overlay};
pub(crate) use scene::Scene;
pub use view::{Fill, Show, View};

use crate::Result;
use crate::picture::{Picture, Source};

impl Source {
    /// Draws it unmoved: flat in 2 dimensions, and as a box in 3.
    ///
    /// # Errors
    /// If the view is out of range, or several slices are to be drawn flat.
    pub fn draw<const D: usize>(&self, view: &View) -> Result<Picture> {
        software::draw(&Scene::unmoved::<D>(self)?, view)
    }
}
