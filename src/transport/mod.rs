//! Optimal transport from a box centred on the origin onto a convex target.

mod density;
mod free;
mod inverse;
mod mass;
mod quality;
mod rounds;
mod target;

pub use density::Density;
pub(crate) use density::check_box;
pub use free::{FreeMovement, FreeSolution};
pub use inverse::InverseMap;
pub use mass::{MassSolution, MassTransport};
pub use quality::Quality;
pub use target::Target;
