//! Writing a WASM module anew, so that it compresses better.
//!
//! It loses its custom sections and the padding that relocations need, and like functions come to lie side by side.

use std::convert::Infallible;

use anyhow::Result;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, CustomSectionReader, FunctionSectionReader, Parser, Payload, TypeRef};

struct Sorted {
    imported: u32,
    /// Of the module's own functions: the old place for each new one, and the reverse.
    old: Vec<usize>,
    new: Vec<u32>,
}

pub(crate) fn module(wasm: &[u8]) -> Result<Vec<u8>> {
    let (mut imported, mut bodies) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(wasm) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
            _ => {}
        }
    }
    let mut old: Vec<usize> = (0..bodies.len()).collect();
    old.sort_by_key(|&index| bodies[index]);
    let mut new = vec![0; old.len()];
    old.iter().zip(0..).for_each(|(&from, to)| new[from] = to);
    let mut module = Module::new();
    Sorted { imported, old, new }.parse_core_module(&mut module, Parser::new(0), wasm)?;
    Ok(module.finish())
}

impl Reencode for Sorted {
    type Error = Infallible;

    fn function_index(&mut self, index: u32) -> Result<u32, Error> {
        Ok(index.checked_sub(self.imported).map_or(index, |own| self.imported + self.new[own as usize]))
    }

    fn parse_function_section(
        &mut self,
        section: &mut FunctionSection,
        types: FunctionSectionReader,
    ) -> Result<(), Error> {
        let types = types.into_iter().collect::<Result<Vec<_>, _>>()?;
        for &index in &self.old {
            section.function(types[index]);
        }
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        section: &mut CodeSection,
        bodies: CodeSectionReader,
    ) -> Result<(), Error> {
        let bodies = bodies.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.old
            .clone()
            .into_iter()
            .try_for_each(|index| self.parse_function_body(section, bodies[index].clone()))
    }

    fn parse_custom_section(&mut self, _: &mut Module, _: CustomSectionReader) -> Result<(), Error> {
        Ok(())
    }
}
