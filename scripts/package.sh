# shellcheck shell=bash
# Packs the npm package and the crate. Nothing is published.

build_package() {
  local kind PAGE_PACKAGES=all
  require_node
  install_page_packages
  for kind in threads plain decoders; do provide_solver "$kind"; done
  step "Packing dist/brenier.tgz (seconds)"
  page build:package
}

# From the packed file alone. It takes the dependencies as the tests have compiled them, and leaves the crate itself
# unoptimised, which is minutes quicker.
install_packed_crate() {
  local folder=$CACHE/crate
  require_rust
  step "Installing the crate from its packed file (under a minute, once the Rust tests are compiled)"
  rm -rf "$folder"
  mkdir -p "$folder/source"
  cargo package --quiet --locked --allow-dirty --no-verify --target-dir "$folder"
  # With today's dates, or Cargo would take its last build for current.
  tar -xmzf "$folder"/package/brenier-*.crate --strip-components 1 -C "$folder/source"
  cargo install --quiet --locked --path "$folder/source" --root "$folder/installed" \
    --profile test --config profile.test.package.brenier.opt-level=0
  export BRENIER_INSTALLED=$folder/installed/bin/brenier
}
