#!/usr/bin/env bash
# Builds, serves and tests Brenier, and installs what that takes.
set -euo pipefail
cd "$(dirname "$0")"
# shellcheck source=scripts/common.sh
. scripts/common.sh
# shellcheck source=scripts/prerequisites.sh
. scripts/prerequisites.sh
# shellcheck source=scripts/wasm.sh
. scripts/wasm.sh
# shellcheck source=scripts/benchmark.sh
. scripts/benchmark.sh

usage() {
  cat <<TEXT
usage: ./build.sh [COMMAND]

  (none)   write the static site to dist/
  serve    build the site and serve it on localhost; PORT picks the port
  test     run every check and test
  bench    time the solvers natively, in Chromium and against their peers

Build caches go to $CACHE; BRENIER_CACHE moves them.
TEXT
}

page() { npm --prefix www run --silent "$@"; }

build_site() {
  require_wasm_toolchain
  install_page_packages
  build_wasm
  step "Bundling the page into dist/ (seconds)"
  page build
}

check_rust() {
  require_rust_linters
  step "Checking the Rust code with rustfmt and clippy (about four minutes the first time)"
  cargo fmt --all --check
  cargo clippy --locked --release --workspace --all-targets -- -D warnings
  wasm_cargo threads clippy -- -D warnings
  wasm_cargo plain clippy -- -D warnings
  step "Running the Rust tests (about five minutes the first time, then one)"
  cargo test --locked --release
}

check_page() {
  step "Checking the page with Prettier, ESLint and tsc (under a minute)"
  page lint
  require_chromium
  look_for_firefox
  step "Running the browser tests (about four minutes)"
  page test
}

case "${1:-site}" in
  site | serve | test | bench) require_rust_and_node ;;
  -h | --help | help) usage && exit ;;
  *) usage >&2 && exit 2 ;;
esac

build_site
case "${1:-site}" in
  serve)
    step "Serving the page; Ctrl-C stops it"
    page serve -- --port "${PORT:-8080}"
    ;;
  test)
    check_rust
    check_page
    step "All checks and tests passed"
    ;;
  bench)
    shift
    require_chromium
    run_benchmark "$@"
    ;;
esac
