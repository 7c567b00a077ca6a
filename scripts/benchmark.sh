# shellcheck shell=bash
# Times the solvers natively, in Chromium and against their peers, all in one run.

install_peers() {
  cmp -s benches/requirements.txt "$CACHE/peers/requirements.txt" && return
  step "Installing pysdot and POT from PyPI into $CACHE/peers (about two minutes)"
  python3 -m venv "$CACHE/peers" || missing "Python 3 with venv was not found." "sudo apt-get install python3-venv python3-dev g++"
  "$CACHE/peers/bin/pip" install --quiet --requirement benches/requirements.txt
  cp benches/requirements.txt "$CACHE/peers/"
}

# time_frames [WORD...]: with words, only the motions whose names contain them all.
time_frames() {
  step "Counting the page's frames in Chromium (about five minutes)"
  node www/bench/frames.js "$@"
}

time_collocation() {
  step "Timing the Dirichlet solver (about three minutes)"
  cargo bench --locked --quiet --bench collocation
}

time_files() {
  step "Timing the reading of files (about a minute)"
  cargo bench --locked --quiet --bench reader
}

time_sweep() {
  step "Checking distances and the choice of solver on seeded pairs (about fifteen minutes)"
  cargo bench --locked --quiet --bench sweep -- "$@"
}

# The yardstick is the last release that had no command for distances.
time_distance() {
  local release=9a2babc
  local folder=$CACHE/release-$release
  install_peers
  step "Building the command, and that of release $release (some minutes)"
  mkdir -p "$folder"
  git archive "$release" | tar -x -C "$folder"
  cargo build --locked --quiet --release --manifest-path "$folder/Cargo.toml" --target-dir "$folder/target"
  cargo build --locked --quiet --release
  step "Timing distances beside that release and POT (about two minutes)"
  "$CACHE/peers/bin/python" -B benches/peers/distance.py "$CARGO_TARGET_DIR/release/brenier" "$folder/target/release/brenier"
}

time_points() {
  local results=$CACHE/points.jsonl
  install_peers
  step "Timing plans, cells and stipples beside POT and pysdot (about six minutes)"
  cargo bench --locked --quiet --bench points >"$results"
  "$CACHE/peers/bin/python" -B benches/peers/points.py "$results" >"$results.peers"
  node www/bench/points.js "$results.peers"
}

# run_benchmark [FILTER...]: with filters, only the cases whose names contain one, and no peers.
run_benchmark() {
  local results=$CACHE/benchmark.jsonl PAGE_PACKAGES=all
  require_rust
  case "${1:-}" in files | collocation | distance | sweep)
    "time_$1" "${@:2}"
    return
    ;;
  esac
  build_site
  require_chromium
  if [ "${1:-}" = frames ]; then
    time_frames "${@:2}"
    return
  fi
  if [ "${1:-}" = points ]; then
    time_points
    return
  fi
  step "Timing the native build (about two minutes)"
  cargo bench --locked --quiet --bench warp -- "$@" >"$results"
  if [ $# -eq 0 ]; then
    time_collocation
    time_files
    time_points
    time_distance
    step "Timing the peers (about ten minutes)"
    "$CACHE/peers/bin/python" -B benches/peers/main.py "$results" >"$results.peers"
    cat "$results.peers" >>"$results"
  fi
  step "Timing the page in Chromium (about ten minutes)"
  node www/bench/main.js "$results"
  if [ $# -eq 0 ]; then time_frames; fi
}
