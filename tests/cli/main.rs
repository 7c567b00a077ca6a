//! The `brenier` command, run as users run it.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/folder.rs"]
mod folder;
mod formats;
mod memory;
mod readings;
mod shapes;
mod solve;
mod warp;
#[path = "../common/writers.rs"]
mod writers;

use folder::{Folder, PROGRAM};
