# shellcheck shell=bash
# Checks for what the user must have, and installs what the project can fetch by itself.

require_rust() {
  local rustup_installer="curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh"
  local linker_installer="sudo apt-get install build-essential"
  if on_macos; then linker_installer="xcode-select --install"; fi

  has cargo || missing "Rust was not found." "$rustup_installer"
  local needed found
  needed=$(sed -n 's/^rust-version = "1\.\([0-9]*\)"/\1/p' Cargo.toml)
  found=$(rustc --version | cut -d. -f2)
  [ "$found" -ge "$needed" ] || missing "Rust 1.$needed or later is needed; this is 1.$found." "rustup update stable"
  has cc || missing "Rust needs a C linker, and none was found." "$linker_installer"
}

require_node() {
  local node_installer="curl -fsSL https://fnm.vercel.app/install | bash && fnm install --lts"
  if on_macos; then node_installer="brew install node"; fi

  { has node && has npm; } || missing "Node.js with npm was not found." "$node_installer"
  node -e 'const [major, minor] = process.versions.node.split(".").map(Number);
           process.exit(major > 22 || (major === 22 && minor >= 13) || (major === 20 && minor >= 19) ? 0 : 1)' ||
    missing "Node.js 20.19, 22.13 or later is needed; this is $(node --version)." "$node_installer"
}

require_rust_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  step "Adding rustfmt and clippy (under a minute)"
  { has rustup && within 120 rustup component add rustfmt clippy; } ||
    missing "rustfmt or clippy was not found." "rustup component add rustfmt clippy"
}

# A newcomer waits only for what builds the page. Tests and benchmarks set this to "all".
PAGE_PACKAGES=build

install_page_packages() {
  local installed=www/node_modules/.installed development=--include=dev
  if cmp -s www/package-lock.json "$installed-all" || cmp -s www/package-lock.json "$installed-$PAGE_PACKAGES"; then return; fi
  if [ "$PAGE_PACKAGES" = build ]; then development=--omit=dev; fi
  step "Installing the page's npm packages (under 20 seconds)"
  npm --prefix www ci "$development" --no-audit --no-fund --loglevel=error
  cp www/package-lock.json "$installed-$PAGE_PACKAGES"
}

may_apt_install() { has apt-get && [ "$(id -u)" = 0 ]; }

apt_install() {
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

find_chromium() {
  local candidate
  for candidate in "${CHROMIUM:-}" chromium chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome" \
    "/Applications/Chromium.app/Contents/MacOS/Chromium" \
    "$(cd www && node -p 'require("playwright-core").chromium.executablePath()')"; do
    if [ -n "$candidate" ] && has "$candidate"; then
      CHROMIUM=$(command -v "$candidate")
      export CHROMIUM
      return
    fi
  done
  return 1
}

require_chromium() {
  find_chromium && return
  step "Installing Chromium for the browser tests (one or two minutes)"
  if may_apt_install; then
    apt_install chromium fonts-dejavu-core || true
  else
    within 600 www/node_modules/.bin/playwright-core install --no-shell chromium || true
  fi
  local installer="sudo apt-get install chromium"
  if on_macos; then installer="brew install --cask google-chrome"; fi
  find_chromium || missing "Chromium was not found. If you have it, set CHROMIUM to its path." "$installer"
}

# It only makes the tests quicker, so whoever names a Chromium gets that one for all of them.
look_for_chromium_shell() {
  if [ -n "${CHROMIUM:-}${CHROMIUM_SHELL:-}" ]; then return; fi
  if ! has chromium-headless-shell && may_apt_install; then
    step "Installing Chromium's headless shell for the browser tests (about a minute)"
    apt_install chromium-headless-shell fonts-dejavu-core || true
  fi
  CHROMIUM_SHELL=$(command -v chromium-headless-shell || true)
  export CHROMIUM_SHELL
}

# The Firefox test is skipped, and says so, where Firefox is missing and cannot be installed.
look_for_firefox() {
  local candidate
  if [ -z "${FIREFOX:-}" ] && ! has firefox-esr && may_apt_install; then
    step "Installing Firefox ESR for one browser test (about a minute)"
    apt_install firefox-esr || true
  fi
  for candidate in "${FIREFOX:-}" firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox; do
    if [ -n "$candidate" ] && has "$candidate"; then
      FIREFOX=$(command -v "$candidate")
      export FIREFOX
      return
    fi
  done
}

# The same for the tests in WebKitGTK, which run only on Linux.
look_for_webkit() {
  if ! { has WebKitWebDriver && has xvfb-run && has dbus-launch; } && may_apt_install; then
    step "Installing WebKitGTK for its browser tests (about two minutes)"
    apt_install webkit2gtk-driver xvfb xauth dbus-x11 || true
  fi
  if has WebKitWebDriver && has xvfb-run; then
    WEBKIT=${WEBKIT:-$(find /usr/lib /usr/libexec -name MiniBrowser -type f 2>/dev/null | sort | tail -n 1)}
    export WEBKIT
  fi
}

# The same for the manual's example in Python.
look_for_numpy() {
  local candidate attempt
  for attempt in first second; do
    for candidate in "${PYTHON:-}" python3 /usr/bin/python3; do
      if [ -n "$candidate" ] && "$candidate" -c 'import numpy' 2>/dev/null; then
        export PYTHON=$candidate
        return
      fi
    done
    if [ $attempt = second ] || ! may_apt_install; then break; fi
    step "Installing NumPy for the manual's example in Python (under a minute)"
    apt_install python3-numpy || true
  done
  unset PYTHON
}
