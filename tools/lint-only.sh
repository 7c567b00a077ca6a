#!/bin/sh
# Stands in for the compiler on this workspace's crates: runs clippy on them, and makes no code. So clippy reads the
# dependencies that the builds compile anyway, where `cargo clippy` would check them all a second time.
RUSTC_BOOTSTRAP=1 exec "${CLIPPY_DRIVER:-clippy-driver}" "$@" -Z no-codegen -D warnings
