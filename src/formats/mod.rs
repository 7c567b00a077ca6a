//! Bytes to pictures, volumes and meshes, and results to bytes, the same for both fronts.

mod animation;
#[cfg(any(feature = "decoders", target_arch = "wasm32"))]
pub(crate) mod colour_space;
#[cfg(feature = "decoders")]
pub(crate) mod decode;
mod encoding;
#[cfg(any(feature = "decoders", target_arch = "wasm32"))]
pub(crate) mod format;
mod gmsh;
mod header;
pub(crate) mod npy;
pub(crate) mod raster;
mod reader;
pub(crate) mod table;
pub(crate) mod vtu;

pub use animation::Animation;
#[doc(hidden)]
pub use encoding::as_utf8;
pub use header::Header;
pub use reader::{ReadOptions, Reader};
