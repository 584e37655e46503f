//! Archives whose runtime can share a program with anything: a Rust host, which has an allocator and a
//! panic handler of its own, or another library, from any version of Leveret. Each symbol that the runtime
//! defines is hidden, and gets a suffix.

use crate::Failure;
use ar_archive_writer::{
    ArchiveKind, DEFAULT_OBJECT_READER, NewArchiveMember, write_archive_to_stream,
};
use object::elf::{FileHeader64, SHT_SYMTAB, STB_LOCAL, STV_HIDDEN, SectionHeader64, Sym64};
use object::read::archive::ArchiveFile;
use object::read::elf::{FileHeader, SectionHeader, Sym};
use object::{LittleEndian, pod};
use std::collections::{BTreeSet, HashMap};
use std::error::Error;

/// Every supported target is 64-bit little-endian ELF.
const ENDIAN: LittleEndian = LittleEndian;
/// That of the routines that generated code calls.
const ROUTINE_PREFIX: &[u8] = b"leveret_";

type Outcome<T> = Result<T, Box<dyn Error>>;

/// A library's object, and its own copy of the runtime. The object comes first.
pub fn library(
    name: &str,
    object: &[u8],
    runtime: &[u8],
) -> Result<(Vec<u8>, Vec<Vec<u8>>), Failure> {
    let isolate = || {
        let runtime = Runtime::read(runtime)?;
        let is_routine =
            |symbol: &[u8]| symbol.starts_with(ROUTINE_PREFIX) && runtime.defines(symbol);
        let wanted = globals(object)?.into_iter().map(|global| global.name);
        let members = runtime.isolate(wanted.filter(|symbol| is_routine(symbol)), |_| name)?;
        Ok((hide(object, |symbol| is_routine(symbol).then_some(name))?, members))
    };
    isolate().map_err(damaged)
}

/// The runtime for bare objects, which call its routines by their own names.
pub fn runtime(runtime: &[u8]) -> Result<Vec<u8>, Failure> {
    let isolate = || {
        let runtime = Runtime::read(runtime)?;
        let is_routine = |symbol: &[u8]| symbol.starts_with(ROUTINE_PREFIX);
        let routines = runtime.definers.keys().copied().filter(|symbol| is_routine(symbol));
        runtime.isolate(routines, |symbol| if is_routine(symbol) { "" } else { "leveret" })
    };
    pack("leveret", &isolate().map_err(damaged)?)
}

/// With no dates and no owners, so that the same members give the same bytes.
pub fn pack(name: &str, members: &[Vec<u8>]) -> Result<Vec<u8>, Failure> {
    let member = |(index, bytes)| {
        NewArchiveMember::new(bytes, &DEFAULT_OBJECT_READER, format!("{name}{index}.o"))
    };
    let members: Vec<_> = members.iter().enumerate().map(member).collect();
    let mut bytes = std::io::Cursor::new(Vec::new());
    write_archive_to_stream(&mut bytes, &members, ArchiveKind::Gnu, false, None)
        .map_err(|error| damaged(error.into()))?;
    Ok(bytes.into_inner())
}

fn damaged(error: Box<dyn Error>) -> Failure {
    Failure::Message(format!("cannot use the runtime's archive: {error}"))
}

struct Global<'a> {
    /// In its symbol table.
    index: usize,
    name: &'a [u8],
    is_defined: bool,
}

fn globals(object: &[u8]) -> Outcome<Vec<Global<'_>>> {
    let sections = FileHeader64::<LittleEndian>::parse(object)?.sections(ENDIAN, object)?;
    let table = sections.symbols(ENDIAN, object, SHT_SYMTAB)?;
    let symbols = table.iter().enumerate().filter(|(_, symbol)| symbol.st_bind() != STB_LOCAL);
    let global = |(index, symbol): (usize, &Sym64<_>)| {
        let name = symbol.name(ENDIAN, table.strings())?;
        Ok(Global { index, name, is_defined: !symbol.is_undefined(ENDIAN) })
    };
    symbols.map(global).collect()
}

struct Runtime<'a> {
    members: Vec<(&'a [u8], Vec<Global<'a>>)>,
    /// The first member to define each symbol.
    definers: HashMap<&'a [u8], usize>,
}

impl<'a> Runtime<'a> {
    fn read(archive: &'a [u8]) -> Outcome<Runtime<'a>> {
        let (mut members, mut definers) = (Vec::new(), HashMap::new());
        for member in ArchiveFile::parse(archive)?.members() {
            let object = member?.data(archive)?;
            let globals = globals(object)?;
            for global in globals.iter().filter(|global| global.is_defined) {
                definers.entry(global.name).or_insert(members.len());
            }
            members.push((object, globals));
        }
        Ok(Runtime { members, definers })
    }

    fn defines(&self, symbol: &[u8]) -> bool {
        self.definers.contains_key(symbol)
    }

    /// The members that those symbols need, in their own order.
    fn isolate<'s>(
        &self,
        wanted: impl Iterator<Item = &'a [u8]>,
        suffix: impl Fn(&[u8]) -> &'s str,
    ) -> Outcome<Vec<Vec<u8>>> {
        let (mut pending, mut needed): (Vec<_>, _) = (wanted.collect(), BTreeSet::new());
        while let Some(symbol) = pending.pop() {
            if let Some(&member) =
                self.definers.get(symbol).filter(|&&member| needed.insert(member))
            {
                let used = self.members[member].1.iter().filter(|global| !global.is_defined);
                pending.extend(used.map(|global| global.name));
            }
        }
        let suffix = |symbol: &[u8]| self.defines(symbol).then(|| suffix(symbol));
        needed.into_iter().map(|member| hide(self.members[member].0, suffix)).collect()
    }
}

/// Hides and renames the global symbols that there is a suffix for. Only the table of names has to grow,
/// so a longer copy of that goes at the end, and nothing else moves.
fn hide<'s>(object: &[u8], suffix: impl Fn(&[u8]) -> Option<&'s str>) -> Outcome<Vec<u8>> {
    let header = FileHeader64::<LittleEndian>::parse(object)?;
    let sections = header.sections(ENDIAN, object)?;
    let table = sections.symbols(ENDIAN, object, SHT_SYMTAB)?;
    let first_symbol = sections.section(table.section())?.sh_offset(ENDIAN) as usize;
    let mut names = sections.section(table.string_section())?.data(ENDIAN, object)?.to_vec();

    let mut bytes = object.to_vec();
    for Global { index, name, .. } in globals(object)? {
        let Some(suffix) = suffix(name) else { continue };
        let symbol: &mut Sym64<LittleEndian> = entry(&mut bytes, first_symbol, index)?;
        symbol.st_other = symbol.st_other & !0b11 | STV_HIDDEN;
        if !suffix.is_empty() {
            symbol.st_name.set(ENDIAN, names.len().try_into()?);
            names.extend([name, b".", suffix.as_bytes(), b"\0"].concat());
        }
    }
    let section: &mut SectionHeader64<LittleEndian> =
        entry(&mut bytes, header.e_shoff(ENDIAN) as usize, table.string_section().0)?;
    section.sh_offset.set(ENDIAN, object.len() as u64);
    section.sh_size.set(ENDIAN, names.len() as u64);
    bytes.extend(names);
    Ok(bytes)
}

fn entry<T: pod::Pod>(bytes: &mut [u8], table: usize, index: usize) -> Outcome<&mut T> {
    let rest = bytes.get_mut(table + index * size_of::<T>()..).unwrap_or_default();
    Ok(pod::from_bytes_mut(rest).map_err(|()| "a table is cut short")?.0)
}
