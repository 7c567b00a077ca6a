//! Usage: `bindgen MODULE.wasm OUTPUT_FOLDER`

mod order;

use std::error::Error;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder] = arguments.as_slice() else {
        return Err("usage: bindgen MODULE.wasm OUTPUT_FOLDER".into());
    };
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .generate(folder)?;
    let written = Path::new(folder).join("brenier_bg.wasm");
    Ok(std::fs::write(&written, order::sorted_by_name(&std::fs::read(&written)?)?)?)
}
