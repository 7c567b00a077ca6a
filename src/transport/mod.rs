//! Optimal transport from a box centred on the origin onto a convex target.

// The problem, and what any answer to it is.
mod density;
pub(crate) mod map;
mod target;

// The answers: two solvers, and the maps that race them.
mod free;
mod mass;
pub(crate) mod rivals;

pub use density::Density;
pub(crate) use density::check_box;
pub use free::{FreeMovement, FreeSolution};
pub use map::{InverseMap, Quality};
pub use mass::{MassSolution, MassTransport};
pub use target::Target;
