# shellcheck shell=bash
# The parts of `./build.sh test`.

lint_wasm() {
  wasm_cargo threads clippy
  wasm_cargo plain clippy
  wasm_cargo decoders clippy
}

# lint_rust [COMMAND...]: clippy takes one core at a time, so the command runs while it is still at the wasm builds.
lint_rust() {
  local wasm_job
  require_rust
  require_rust_linters
  require_wasm_toolchain
  step "Checking the Rust code with rustfmt and clippy (about a minute, once its dependencies are built)"
  cargo fmt --all --check
  lint_wasm &
  wasm_job=$!
  RUSTC_WORKSPACE_WRAPPER=$LINT_ONLY cargo build --locked --profile test --all-targets
  RUSTC_WORKSPACE_WRAPPER=$LINT_ONLY bindgen_cargo build
  "${@:-true}"
  wait "$wasm_job"
}

# test_rust [ARGUMENTS OF CARGO TEST...]
test_rust() {
  require_rust
  step "Running the Rust tests (about two minutes, once they are compiled)"
  cargo test --locked "$@"
}

lint_page() {
  step "Checking the page with Prettier, ESLint and tsc (under a minute)"
  page lint
}

run_in_browsers() {
  look_for_chromium_shell
  require_chromium
  look_for_firefox
  look_for_webkit
  page test -- "$@"
}

# test_page [WORD...]: with words, only the files whose paths in www/tests contain one.
test_page() {
  local file word units=() files=()
  for file in $(cd www && find tests -name '*.test.js' ! -path 'tests/package/*' | sort); do
    for word in "${@:-}"; do
      case ${file#tests/} in *"$word"*) ;; *) continue ;; esac
      case $file in tests/unit/*) units+=("$file") ;; *) files+=("$file") ;; esac
      break
    done
  done
  if [ $((${#units[@]} + ${#files[@]})) -eq 0 ]; then
    printf 'error: no test file in www/tests has "%s" in its name.\n' "$*" >&2
    exit 2
  fi
  if [ ${#units[@]} -gt 0 ]; then
    step "Running the page's unit tests (seconds)"
    page test:unit -- "${units[@]}"
  fi
  if [ ${#files[@]} -eq 0 ]; then return; fi
  step "Running the browser tests (about ten minutes for all)"
  run_in_browsers "${files[@]}"
}

# After install_packed_crate. The results are compared with those of the command that the Rust tests use.
test_package() {
  local file files=()
  build_package
  cargo test --quiet --locked --no-run
  export BRENIER_COMMAND=$CARGO_TARGET_DIR/debug/brenier
  look_for_numpy
  for file in www/tests/package/*.test.js; do files+=("${file#www/}"); done
  step "Testing the installed package and crate (about a minute)"
  run_in_browsers "${files[@]}"
}

check_all() {
  require_rust
  # On the core that the site's build and the page's linters leave idle. test_rust reports any error.
  nice cargo test --locked --no-run >/dev/null 2>&1 &
  local tests_job=$!
  build_site
  lint_page
  step "Compiling the Rust tests (about four minutes the first time)"
  wait "$tests_job" || true
  lint_rust install_packed_crate
  test_rust
  test_page
  test_package
}

# run_checks [PART [ARGUMENTS...]]: arguments pick among a part's tests, and leave out its linters.
run_checks() {
  local part=${1:-all} PAGE_PACKAGES=all
  if [ $# -gt 0 ]; then shift; fi
  case $part/$# in
    all/0) check_all ;;
    lint/0) build_site; lint_rust; lint_page ;;
    rust/0) lint_rust; test_rust ;;
    rust/*) test_rust "$@" ;;
    page/0) build_site; lint_page; test_page ;;
    page/*) build_site; test_page "$@" ;;
    package/0) install_packed_crate; test_package ;;
    *) usage >&2; exit 2 ;;
  esac
  step "All these checks and tests passed"
}
