//! Bytes to pictures, volumes and meshes, and results to bytes, the same for both fronts.

mod animation;
mod gmsh;
mod header;
mod npy;
mod table;
pub mod vtu;

pub use animation::Animation;
pub use header::Header;
