# shellcheck shell=bash
# Paths and messages shared by the build scripts. Written for bash 3.2, which macOS ships.

CACHE=${BRENIER_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/brenier}
export CARGO_TARGET_DIR=$CACHE/native

step() { printf '\n==> %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null 2>&1; }
on_macos() { [ "$(uname -s)" = Darwin ]; }

# missing WHAT COMMAND: stop, and say how to install what is missing.
missing() {
  printf '\nerror: %s\nInstall it with:\n\n    %s\n\n' "$1" "$2" >&2
  exit 2
}

# within SECONDS COMMAND...: like timeout(1), which macOS lacks.
within() {
  local tenths=$(($1 * 10))
  shift
  "$@" &
  local job=$!
  while kill -0 "$job" 2>/dev/null; do
    tenths=$((tenths - 1))
    if [ "$tenths" -le 0 ]; then kill "$job" 2>/dev/null || true; fi
    sleep 0.1
  done
  wait "$job"
}
