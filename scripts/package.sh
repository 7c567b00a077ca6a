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

# install_packed_crate: as a user would who has only that file. It is left unoptimised, which is minutes quicker.
install_packed_crate() {
  local folder=$CACHE/crate
  require_rust
  step "Installing the crate from its packed file (a minute or two the first time)"
  rm -rf "$folder/package" "$folder/source" "$folder/installed"
  mkdir -p "$folder/source"
  cargo package --quiet --locked --allow-dirty --no-verify --target-dir "$folder"
  # With today's dates, or Cargo would take its last build for current.
  tar -xmzf "$folder"/package/brenier-*.crate --strip-components 1 -C "$folder/source"
  CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false CARGO_INCREMENTAL=0 \
    cargo install --quiet --locked --debug --path "$folder/source" --target-dir "$folder/target" --root "$folder/installed"
  export BRENIER_INSTALLED=$folder/installed/bin/brenier
}
