//! Puts finished DWARF into the object, with the relocations that let the linker merge it.

use cranelift_object::object::write::{self as object, Object, StandardSegment, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use gimli::LittleEndian;
use gimli::write::{DwarfUnit, EndianVec, RelocateWriter, Relocation, RelocationTarget, Sections};
use rustc_hash::FxHashMap;

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

pub fn add(object: &mut Object, code: SymbolId, mut dwarf: DwarfUnit) -> Result<(), String> {
    let empty = Section { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() };
    let mut sections = Sections::new(empty);
    dwarf.write(&mut sections).map_err(|error| error.to_string())?;

    let mut ids = FxHashMap::default();
    sections.for_each(|name, section| {
        if !section.bytes.slice().is_empty() {
            let segment = object.segment_name(StandardSegment::Debug).to_vec();
            let id = object.add_section(segment, name.name().into(), SectionKind::Debug);
            object.append_section_data(id, section.bytes.slice(), 1);
            ids.insert(name, id);
        }
        Ok::<(), String>(())
    })?;
    sections.for_each(|name, section| {
        section.relocations.iter().try_for_each(|relocation| {
            let symbol = match relocation.target {
                RelocationTarget::Symbol(_) => code,
                RelocationTarget::Section(target) => object.section_symbol(ids[&target]),
            };
            let flags = RelocationFlags::Generic {
                kind: RelocationKind::Absolute,
                encoding: RelocationEncoding::Generic,
                size: 8 * relocation.size,
            };
            let (offset, addend) = (relocation.offset as u64, relocation.addend);
            object
                .add_relocation(ids[&name], object::Relocation { offset, symbol, addend, flags })
                .map_err(|error| error.to_string())
        })
    })
}
