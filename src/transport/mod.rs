//! Optimal transport from a box centred on the origin onto a convex target.

mod density;
mod free;
mod quality;
mod target;

pub use density::Density;
pub use free::{FreeMovement, FreeSolution};
pub use quality::Quality;
pub use target::Target;
