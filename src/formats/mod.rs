//! Bytes to pictures, volumes and meshes, and results to bytes, the same for both fronts.

mod animation;
#[cfg(feature = "decoders")]
pub mod decode;
pub mod encoding;
#[cfg(any(feature = "decoders", target_arch = "wasm32"))]
pub mod format;
mod gmsh;
mod header;
mod npy;
pub mod raster;
mod reader;
mod svg;
mod table;
pub mod vtu;

pub use animation::Animation;
pub use header::Header;
pub use reader::{ReadOptions, Reader};
