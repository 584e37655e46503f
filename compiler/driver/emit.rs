//! `leveret build` and `leveret runtime`: which files they write, and where.

use crate::arguments::{Build, Emit, Runtime};
use crate::library::{self, archive};
use crate::pipeline::Compiled;
use crate::targets::{self, Archive, SYSTEM_LIBRARIES};
use crate::timings::Timings;
use crate::{Failure, depfile, link, output, pipeline};
use leveret_forms::foreign::Library;
use std::path::{Path, PathBuf};

type File = (PathBuf, Vec<u8>);

pub fn build(build: &Build) -> Result<(), Failure> {
    let options = &build.compile;
    check_options(build)?;
    let mut timings = Timings::start();
    let name = || build.name.clone().map_or_else(|| library::default_name(&options.file), Ok);
    let may_export = matches!(build.emit, Emit::Obj | Emit::Staticlib | Emit::Cdylib);
    let Compiled { mut bytes, library, inputs } =
        pipeline::compile(options, build.emit, may_export.then_some(&name), &mut timings)?;
    let destination = build.output.clone().or_else(|| default_output(build, library.as_ref()));

    match (build.emit, &library) {
        (Emit::Exe, _) => bytes = link::link(&bytes, options)?.read()?,
        (Emit::Staticlib | Emit::Cdylib, Some(Library { name, .. })) => {
            let runtime = Archive::Runtime.bytes(options.target)?;
            let (object, mut members) = archive::library(name, &bytes, &runtime)?;
            bytes = if build.emit == Emit::Staticlib {
                members.insert(0, object);
                archive::pack(name, &members)?
            } else {
                let file = destination.as_deref().and_then(Path::file_name).unwrap_or_default();
                link::shared(&object, &archive::pack(name, &members)?, file, options)?.read()?
            };
        }
        (_, None) if needs_exports(build) => {
            return Err(Failure::Message(format!(
                "{} exports nothing, so it cannot be a library\n\
                 hint: define what C may call with `define-export`, from `(leveret ffi)`",
                options.file.display()
            )));
        }
        _ => {}
    }
    if matches!(build.emit, Emit::Exe | Emit::Staticlib | Emit::Cdylib) {
        timings.record("link");
    }

    let Some(destination) = destination else {
        output::print(&bytes)?;
        timings.show_if(options.timings);
        return Ok(());
    };
    let mut files = library.map_or(Ok(Vec::new()), |it| declarations(build, &it, &destination))?;
    if let Some(path) = &build.depfile {
        files.push((path.clone(), depfile::rule(&destination, &inputs)?));
    }
    // Last, so that a build system which finds it up to date also finds all that goes with it.
    files.push((destination.clone(), bytes));
    check_places(&files, &inputs)?;
    for (path, bytes) in &files {
        let is_executable = *path == destination && matches!(build.emit, Emit::Exe | Emit::Cdylib);
        output::replace(path, bytes, is_executable)
            .map_err(|error| Failure::of_file("write", path, error))?;
    }
    timings.show_if(options.timings);
    Ok(())
}

fn needs_exports(build: &Build) -> bool {
    matches!(build.emit, Emit::Staticlib | Emit::Cdylib)
        || build.header.is_some()
        || build.rust_module.is_some()
}

fn check_options(build: &Build) -> Result<(), Failure> {
    let may_export = matches!(build.emit, Emit::Obj | Emit::Staticlib | Emit::Cdylib);
    let problem = if !may_export && (needs_exports(build) || build.name.is_some()) {
        "'--name', '--header' and '--rust-module' need '--emit obj', 'staticlib' or 'cdylib'"
    } else if build.depfile.is_some()
        && build.output.is_none()
        && !may_export
        && build.emit != Emit::Exe
    {
        "'--depfile' needs '--output' when the output is text"
    } else if build.compile.is_static && build.emit == Emit::Cdylib {
        "'--static' cannot be used with '--emit cdylib'"
    } else {
        return Ok(());
    };
    Err(Failure::Usage(problem.into()))
}

fn default_output(build: &Build, library: Option<&Library>) -> Option<PathBuf> {
    let stem = PathBuf::from(build.compile.file.file_stem().unwrap_or_default());
    match build.emit {
        Emit::Exe => Some(stem),
        Emit::Obj => Some(stem.with_added_extension("o")),
        Emit::Staticlib => Some(format!("lib{}.a", library?.name).into()),
        Emit::Cdylib => Some(format!("lib{}.so", library?.name).into()),
        _ => None,
    }
}

/// The header, and any Rust module.
fn declarations(
    build: &Build,
    library: &Library,
    destination: &Path,
) -> Result<Vec<File>, Failure> {
    let (mut files, name, needed) = (Vec::new(), &library.name, &build.compile.libraries);
    // Nothing goes beside a device such as /dev/null.
    let is_device = destination.exists() && !destination.is_file();
    let beside = (!is_device).then(|| destination.with_file_name(format!("{name}.h")));
    if let Some(path) = build.header.clone().or(beside) {
        let mut flags: Vec<String> = needed.iter().map(|library| format!("-l{library}")).collect();
        match build.emit {
            Emit::Cdylib => flags = vec![format!("-l{name}")],
            Emit::Obj => flags.push("$(leveret runtime)".into()),
            _ => {
                flags =
                    [vec![format!("-l{name}")], flags, SYSTEM_LIBRARIES.map(String::from).into()]
                        .concat()
            }
        }
        library::check_replaceable(&path, "--header")?;
        files.push((path, library::header(library, &flags).into_bytes()));
    }
    if let Some(path) = &build.rust_module {
        let own = match build.emit {
            Emit::Obj => None,
            Emit::Cdylib => Some(format!("name = {name:?}")),
            _ => Some(format!("name = {name:?}, kind = \"static\"")),
        };
        let others = needed.iter().map(|library| match library.strip_prefix(':') {
            Some(file) => format!("name = {file:?}, modifiers = \"+verbatim\""),
            None => format!("name = {library:?}"),
        });
        let links: Vec<String> = own.into_iter().chain(others).collect();
        library::check_replaceable(path, "--rust-module")?;
        files.push((path.clone(), library::module(library, &links).into_bytes()));
    }
    Ok(files)
}

/// Finds what would go wrong before anything is written.
fn check_places(files: &[File], inputs: &[PathBuf]) -> Result<(), Failure> {
    for (index, (path, _)) in files.iter().enumerate() {
        let shown = path.display();
        let is_same = |other: &PathBuf| {
            output::is_same_file(path, other)
                || (!path.exists()
                    && std::path::absolute(path).ok() == std::path::absolute(other).ok())
        };
        if inputs.iter().any(is_same) {
            let problem =
                format!("the output would replace the source {shown}; name another with -o");
            return Err(Failure::Message(problem));
        } else if files[..index].iter().any(|(other, _)| is_same(other)) {
            return Err(Failure::Message(format!(
                "two of the outputs would be written to {shown}"
            )));
        }
    }
    Ok(())
}

pub fn runtime(options: &Runtime) -> Result<(), Failure> {
    let (kind, file) = match options.eval {
        true => (Archive::WithEval, "libleveret-eval.a"),
        false => (Archive::Runtime, "libleveret.a"),
    };
    let bytes = archive::runtime(&kind.bytes(options.target)?)?;
    let path =
        options.output.clone().map_or_else(|| targets::cached_path(options.target, file), Ok)?;
    // Writing the same again would only make a build system link again.
    if !path.is_file() || std::fs::read(&path).is_ok_and(|earlier| earlier != bytes) {
        output::replace(&path, &bytes, false)
            .map_err(|error| Failure::of_file("write", &path, error))?;
    }
    output::print(
        &[path.as_os_str().as_encoded_bytes(), b" ", SYSTEM_LIBRARIES.join(" ").as_bytes(), b"\n"]
            .concat(),
    )
}
