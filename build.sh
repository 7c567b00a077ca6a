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
# shellcheck source=scripts/site.sh
. scripts/site.sh
# shellcheck source=scripts/package.sh
. scripts/package.sh
# shellcheck source=scripts/checks.sh
. scripts/checks.sh
# shellcheck source=scripts/benchmark.sh
. scripts/benchmark.sh

usage() {
  cat <<TEXT
usage: ./build.sh [COMMAND]

  (none)                 write the static site to dist/
  serve                  serve it on localhost as soon as it can run; PORT picks the port
  fallbacks              add the decoders, the solver without threads and the one-file copy to dist/
  package                write the npm package to dist/brenier.tgz
  pictures [LESSONS]     take the pictures for the course's contents from the lessons' figures
  test                   run every check and test
  test lint              only the linters
  test rust [ARGUMENTS]  only the Rust code's; with arguments, only what cargo test picks by them
  test page [WORDS]      only the page's; with words, only the test files that are named so.
                         Rust is compiled only if it has changed
  test package           only those of the packed npm package and crate, and the manual's examples
  bench [WORDS]          time the solvers natively, in Chromium and against their peers
  bench release [PARTS]  only time what users wait for, in turn with an older release.
                         The parts are solves, command, threads, waits, live, lens and flow
  bench frames [WORDS]   only count the frames that the page draws in motion
  bench files            only time the reading of files
  bench points           only time plans, cells and stipples, beside POT and pysdot
  bench distance         only time distances, beside an older release and POT
  bench sweep [WORDS]    check distances and the choice of solver on seeded pairs
  bench collocation      only time the Dirichlet solver

Build caches go to $CACHE; BRENIER_CACHE moves them.
TEXT
}

task=${1:-site}
if [ $# -gt 0 ]; then shift; fi
case $task in
  site) build_site ;;
  serve) serve_site ;;
  fallbacks) build_fallbacks ;;
  package) build_package ;;
  pictures) take_pictures "$@" ;;
  test) run_checks "$@" ;;
  bench) run_benchmark "$@" ;;
  -h | --help | help) usage ;;
  *) usage >&2 && exit 2 ;;
esac
