//! The shared libraries that Leveret's output needs.

use crate::Project;
use object::LittleEndian;
use object::elf::{DT_NEEDED, FileHeader64};
use object::read::elf::{Dyn, FileHeader};

/// Apart from the dynamic loader, and the parts that an older C library keeps in files of their own.
fn needed(project: &Project, file: &str) -> Vec<String> {
    let (bytes, endian) = (project.read(file), LittleEndian);
    let header = FileHeader64::<LittleEndian>::parse(&*bytes).unwrap();
    let sections = header.sections(endian, &*bytes).unwrap();
    let (entries, names) = sections.dynamic(endian, &*bytes).unwrap().unwrap();
    let names = sections.strings(endian, &*bytes, names).unwrap();
    let entries = entries.iter().filter(|entry| entry.tag(endian) == DT_NEEDED);
    let mut libraries: Vec<String> = entries
        .map(|entry| String::from_utf8_lossy(entry.string(endian, names).unwrap()).into_owned())
        .filter(|name| !["ld-", "libpthread", "libdl"].iter().any(|part| name.starts_with(part)))
        .collect();
    libraries.sort();
    libraries
}

#[test]
fn only_libc_and_libm_are_needed() {
    let project = Project::new("(display (sqrt 2))");
    project.write("evaluates.scm", "(display (eval '(sqrt 4) (interaction-environment)))");
    project.write("calc.scm", "(import (scheme base) (leveret ffi)) (define-export (one) int64 1)");
    project.write("host.c", "#include \"calc.h\"\nint main(void) { calc_free(calc_new()); }");
    project.output(
        "leveret build prog.scm && leveret build evaluates.scm && leveret build calc.scm --emit cdylib \
         && leveret build calc.scm --emit staticlib && cc host.c libcalc.a -lm -o host",
    );
    for file in ["prog", "evaluates", "libcalc.so", "host"] {
        assert_eq!(needed(&project, file), ["libc.so.6", "libm.so.6"], "{file}");
    }
    assert_eq!(project.output("./host && ./evaluates"), "2");
}
