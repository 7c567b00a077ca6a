//! The Newton matrix K, and solving Kδ = R.

mod conjugate_gradients;
mod field;
mod multigrid;
mod stencil;

pub use conjugate_gradients::ConjugateGradients;
pub use field::Field;
pub use multigrid::{Level, assemble};
