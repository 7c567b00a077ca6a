//! Sorts a module's functions by name, and drops the names.
//!
//! wasm-bindgen writes them in order of size. By name, the copies of a generic function for 2D and 3D
//! lie within gzip's window of each other, and the module compresses to about 7% less.

use std::convert::Infallible;
use std::error::Error;

use wasm_encoder::reencode::{self, Reencode, utils};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, KnownCustom, Name, Parser, Payload, TypeRef,
};

type Outcome<T> = Result<T, reencode::Error<Infallible>>;

struct Sorter {
    /// The old places of the module's own functions, in their new order.
    order: Vec<usize>,
    /// For each function, with the imported ones first, its new index.
    indices: Vec<u32>,
}

pub fn sorted_by_name(bytes: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let (imported, names) = function_names(bytes)?;
    let mut order: Vec<usize> = (0..names.len() - imported).collect();
    order.sort_by_key(|own| names[imported + own]);
    let mut indices: Vec<u32> = (0..names.len() as u32).collect();
    for (new, old) in order.iter().enumerate() {
        indices[imported + old] = (imported + new) as u32;
    }
    let mut module = Module::new();
    Sorter { order, indices }.parse_core_module(&mut module, Parser::new(0), bytes)?;
    Ok(module.finish())
}

/// How many functions are imported, and the name of each function, or "".
fn function_names(bytes: &[u8]) -> wasmparser::Result<(usize, Vec<&str>)> {
    let (mut imported, mut names) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(bytes) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::FunctionSection(functions) => names = vec![""; imported + functions.count() as usize],
            Payload::CustomSection(section) => {
                let KnownCustom::Name(kinds) = section.as_known() else { continue };
                for kind in kinds {
                    let Name::Function(namings) = kind? else { continue };
                    for naming in namings {
                        let naming = naming?;
                        names[naming.index as usize] = naming.name;
                    }
                }
            }
            _ => {}
        }
    }
    Ok((imported, names))
}

impl Reencode for Sorter {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Outcome<u32> {
        Ok(self.indices[old as usize])
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader,
    ) -> Outcome<()> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for &old in &self.order {
            functions.function(types[old]);
        }
        Ok(())
    }

    fn parse_code_section(&mut self, code: &mut CodeSection, section: CodeSectionReader) -> Outcome<()> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.order.clone().into_iter().try_for_each(|old| self.parse_function_body(code, bodies[old].clone()))
    }

    fn parse_custom_section(&mut self, module: &mut Module, section: CustomSectionReader) -> Outcome<()> {
        if section.name() == "name" { Ok(()) } else { utils::parse_custom_section(self, module, section) }
    }
}
