//! What every long computation needs: errors, progress, a memory budget and a clock.

pub mod clock;
pub mod error;
pub mod interrupt;
pub mod memory;
pub mod progress;
