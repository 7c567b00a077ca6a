//! The `brenier` command, run as users run it.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/folder.rs"]
mod folder;
mod formats;
mod memory;
mod shapes;
mod solve;
mod warp;

use folder::{Folder, PROGRAM};
