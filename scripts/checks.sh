# shellcheck shell=bash
# The parts of `./build.sh test`.

lint_rust() {
  require_rust
  require_rust_linters
  require_wasm_toolchain
  step "Checking the Rust code with rustfmt and clippy (about three minutes the first time)"
  cargo fmt --all --check
  cargo clippy --locked --release --workspace --all-targets -- -D warnings
  wasm_cargo threads clippy -- -D warnings
  wasm_cargo plain clippy -- -D warnings
  wasm_cargo decoders clippy -- -D warnings
}

# test_rust [ARGUMENTS OF CARGO TEST...]
test_rust() {
  require_rust
  step "Running the Rust tests (about six minutes the first time, then two)"
  cargo test --locked --release "$@"
}

lint_page() {
  step "Checking the page with Prettier, ESLint and tsc (under a minute)"
  page lint
}

# test_page [WORD...]: with words, only the files whose paths in www/tests contain one.
test_page() {
  local file word units=() files=()
  for file in $(cd www && find tests -name '*.test.js' | sort); do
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
  require_chromium
  look_for_firefox
  look_for_webkit
  step "Running the browser tests (about six minutes for all)"
  page test -- "${files[@]}"
}

# run_checks [PART [ARGUMENTS...]]: arguments pick among a part's tests, and leave out its linters.
run_checks() {
  local part=${1:-all}
  if [ $# -gt 0 ]; then shift; fi
  case $part/$# in
    all/0) build_site; lint_rust; lint_page; test_rust; test_page ;;
    lint/0) build_site; lint_rust; lint_page ;;
    rust/0) lint_rust; test_rust ;;
    rust/*) test_rust "$@" ;;
    page/0) build_site; lint_page; test_page ;;
    page/*) build_site; test_page "$@" ;;
    *) usage >&2; exit 2 ;;
  esac
  step "All these checks and tests passed"
}
