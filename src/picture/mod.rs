//! Pictures and volumes: their density, and drawing them as a map carries them.

mod animation;
mod format;
mod frame;
mod level_set;
mod npy;
mod paint;
mod pixels;
mod raster;
mod sampled_map;
mod shading;
mod solid;
mod source;
mod texture;
mod tones;
mod view;
mod volumes;

pub use animation::Animation;
pub use format::Header;
pub use paint::Stroke;
pub use pixels::Picture;
pub(crate) use sampled_map::SampledMap;
pub use source::Source;
pub(crate) use source::check_contrast;
pub use tones::Heavy;
pub use view::{Show, View};
pub use volumes::Volume;
