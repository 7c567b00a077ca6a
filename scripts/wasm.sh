# shellcheck shell=bash
# Builds the library as WebAssembly, as a solver with threads, one without, and the decoders of files. Threads need the
# standard library recompiled with atomics, and so its source: rustup's where it can be had, and otherwise Debian's.

WASM_TARGET=wasm32-unknown-unknown
DEBIAN_RUST=$CACHE/debian-rust
SOLVERS=$CACHE/solvers
LINT_ONLY=$PWD/tools/lint-only.sh

# Relaxed SIMD stays off, because Safari is reported to reject a module that has it.
PLAIN_RUSTFLAGS="--cfg brenier_page -C target-feature=+simd128 -C link-arg=--max-memory=1073741824"
THREADS_RUSTFLAGS="$PLAIN_RUSTFLAGS -C target-feature=+atomics,+bulk-memory \
-C link-arg=--shared-memory -C link-arg=--import-memory \
-C link-arg=--export=__wasm_init_tls -C link-arg=--export=__tls_size \
-C link-arg=--export=__tls_align -C link-arg=--export=__tls_base"

has_rust_source() { [ -f "$(rustc --print sysroot)/lib/rustlib/src/rust/library/std/Cargo.toml" ]; }

# Package lists of our own, so that nothing here needs root or changes the system.
private_apt() {
  local program=$1
  shift
  "$program" -o "Dir::State::Lists=$CACHE/apt/lists" -o "Dir::Cache=$CACHE/apt/cache" \
    -o "APT::Sandbox::User=$(id -un)" "$@"
}

# dependency_of PACKAGE PATTERN: Debian puts versions in package names, and they move.
dependency_of() {
  private_apt apt-cache depends "$1" 2>/dev/null | awk '/Depends:/ { print $2 }' | grep -m 1 -E "$2"
}

unpack_debian_rust() (
  has apt-get || exit 1
  step "Unpacking Debian's Rust compiler and source into $DEBIAN_RUST (about a minute)"
  rm -rf "$CACHE/apt" "$DEBIAN_RUST"
  mkdir -p "$CACHE/apt/lists/partial" "$CACHE/apt/cache/archives/partial" "$CACHE/apt/root"
  cd "$CACHE/apt" || exit 1
  private_apt apt-get update -qq || exit 1
  runtime=$(dependency_of libstd-rust-web-dev '^libstd-rust-web-[0-9]') || exit 1
  llvm=$(dependency_of "$runtime" '^libllvm[0-9]') || exit 1
  packages=(rustc-web rust-web-src rust-web-clippy libstd-rust-web-dev "$runtime" "$llvm" "lld-${llvm#libllvm}")
  for library in $(private_apt apt-cache depends "$llvm" | awk '/Depends: lib/ { print $2 }'); do
    dpkg -s "$library" >/dev/null 2>&1 || packages+=("$library")
  done
  private_apt apt-get download -qq "${packages[@]}" || exit 1
  for package in ./*.deb; do dpkg -x "$package" root || exit 1; done
  mv root "$DEBIAN_RUST"
  rm -rf "$CACHE/apt"
)

require_wasm_toolchain() {
  if has_rust_source || [ -d "$DEBIAN_RUST" ]; then return; fi
  if has rustup; then
    step "Adding rustup's rust-src (a few seconds; gives up after a minute)"
    if within 60 rustup component add rust-src; then return; fi
  fi
  unpack_debian_rust ||
    missing "The source of Rust's standard library was not found, and could not be fetched." "rustup component add rust-src"
}

# wasm_cargo threads|plain|decoders build|clippy [-- ARGUMENTS OF THE COMPILER...]
wasm_cargo() (
  kind=$1 task=$2 flags=$PLAIN_RUSTFLAGS features=''
  shift 2
  if [ $# -eq 0 ]; then set -- --; fi
  if [ "$kind" = threads ]; then flags=$THREADS_RUSTFLAGS; fi
  # Only the last crate is told, so the decoders share all else with the plain solver.
  if [ "$kind" = decoders ]; then
    features=decoders
    set -- "$@" --cfg brenier_decoders
  fi
  if ! has_rust_source; then
    libraries=("$DEBIAN_RUST"/usr/lib/*-linux-gnu*)
    linkers=("$DEBIAN_RUST"/usr/lib/llvm-*/bin/wasm-ld)
    export RUSTC=$DEBIAN_RUST/usr/bin/rustc LD_LIBRARY_PATH=${libraries[0]}
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=${linkers[0]}
    export CLIPPY_DRIVER=$DEBIAN_RUST/usr/bin/clippy-driver
  fi
  if [ "$task" = clippy ]; then export RUSTC_WORKSPACE_WRAPPER=$LINT_ONLY; else set -- --crate-type cdylib "$@"; fi
  # RUSTC_BOOTSTRAP allows build-std on a stable compiler.
  export RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=$CACHE/wasm
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=$flags
  unset RUSTFLAGS
  # Without its usual features the standard library has no backtraces, which a browser could not use. It always has
  # proc_macro, which is never linked in. trim-paths keeps this machine's folders out of the messages of panics.
  cargo rustc --locked --profile wasm --lib --no-default-features --features "$features" --target "$WASM_TARGET" \
    -Z build-std=std,panic_abort -Z build-std-features= --config profile.wasm.package.proc_macro.opt-level=0 \
    -Z trim-paths --config 'profile.wasm.trim-paths="all"' "$@"
)

# Names all that a solver is built from, so that an unchanged one is taken from the cache without Rust.
solver_digest() {
  find Cargo.toml Cargo.lock scripts/wasm.sh src tools -type f ! -path 'src/cli/*' | LC_ALL=C sort | node -e '
    const [{ readFileSync }, hash] = [require("node:fs"), require("node:crypto").createHash("sha256")];
    for (const name of readFileSync(0, "utf8").trim().split("\n")) hash.update(name).update(readFileSync(name));
    console.log(hash.digest("hex").slice(0, 16));'
}

has_solver() { [ -d "$SOLVERS/$(solver_digest)-$1" ]; }

bindgen_cargo() {
  CARGO_TARGET_DIR=$CACHE/tools nice cargo "$1" --quiet --locked --profile tool \
    --package brenier-bindgen --example bindgen "${@:2}"
}

# compile_solver threads|plain|decoders
compile_solver() {
  local kind=$1 digest bindgen_job unfinished=$SOLVERS/.unfinished-$1
  digest=$(solver_digest)
  require_rust
  require_wasm_toolchain
  step "Compiling to WebAssembly: $kind (two or three minutes the first time, then about one)"
  # Alongside and with a low priority, so that it takes the core that the solver's longest steps leave idle.
  bindgen_cargo build &
  bindgen_job=$!
  wasm_cargo "$kind" build
  wait "$bindgen_job"
  rm -rf "$unfinished"
  bindgen_cargo run -- "$CACHE/wasm/$WASM_TARGET/wasm/brenier.wasm" "$unfinished"
  # After an edit during the build, nobody knows which sources it has.
  if [ "$digest" = "$(solver_digest)" ]; then mv "$unfinished" "$SOLVERS/$digest-$kind"; fi
  find "$SOLVERS" -mindepth 1 -maxdepth 1 -mtime +7 -exec rm -rf {} +
}

# provide_solver threads|plain|decoders: leaves its bindings in www/wasm.
provide_solver() {
  mkdir -p "$SOLVERS" www/wasm
  until has_solver "$1"; do compile_solver "$1"; done
  solver_digest >www/wasm/digest
  rm -rf "www/wasm/$1"
  cp -R "$SOLVERS/$(cat www/wasm/digest)-$1" "www/wasm/$1"
}
