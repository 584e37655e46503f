//! Runs every `tests/programs/AREA/NAME.scm` and every example, unoptimised and optimised, each with and
//! without collector stress, in an empty folder.
//!
//! `NAME.out` is the expected output, and `NAME.in` any input. With a `NAME.err` the program must fail,
//! and write that to standard error. A first line of `;; env: NAME=VALUE ...` sets variables.

use libtest_mimic::{Arguments, Failed, Trial};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const RUN_TIME_FAILURE: i32 = 70;

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let areas = entries(&root.join("tests/programs")).into_iter().map(|area| (area.clone(), area));
    let mut trials = Vec::new();
    for (sources, expectations) in
        areas.chain([(root.join("examples"), root.join("tests/examples"))])
    {
        for source in entries(&sources)
            .into_iter()
            .filter(|path| path.extension().is_some_and(|end| end == "scm"))
        {
            let expected = expectations.join(source.file_name().unwrap());
            let name = format!(
                "{}/{}",
                sources.file_name().unwrap().display(),
                source.file_stem().unwrap().display()
            );
            for level in ["-O0", "-O1", "-O2"] {
                let (source, expected) = (source.clone(), expected.clone());
                trials.push(Trial::test(format!("{name} {level}"), move || {
                    check(&source, &expected, level)
                }));
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn check(source: &Path, expected: &Path, level: &str) -> Result<(), Failed> {
    let scratch = tempfile::tempdir()?;
    let executable = scratch.path().join("program");
    let built = Command::new(env!("CARGO_BIN_EXE_leveret"))
        .current_dir(source.parent().unwrap())
        .args(["build", "--verify", level, "-o"])
        .arg(&executable)
        .arg(source.file_name().unwrap())
        .output()?;
    if !built.status.success() {
        return Err(format!("it did not build:\n{}", String::from_utf8_lossy(&built.stderr)).into());
    }

    let text = fs::read_to_string(source)?;
    let variables =
        text.lines().next().and_then(|line| line.strip_prefix(";; env: ")).unwrap_or_default();
    let error = fs::read_to_string(expected.with_extension("err")).ok();
    for stress in ["0", "1"] {
        let folder = tempfile::tempdir()?;
        let ran = Command::new(&executable)
            .current_dir(folder.path())
            .env("LEVERET_GC_STRESS", stress)
            .envs(variables.split_whitespace().filter_map(|setting| setting.split_once('=')))
            .stdin(File::open(expected.with_extension("in")).map_or(Stdio::null(), Stdio::from))
            .output()?;
        let context =
            |problem: String| format!("with LEVERET_GC_STRESS={stress}, {}: {problem}", ran.status);
        compare("standard error", &ran.stderr, error.as_deref().unwrap_or_default())
            .map_err(context)?;
        compare("output", &ran.stdout, &fs::read_to_string(expected.with_extension("out"))?)
            .map_err(context)?;
        if ran.status.code() != Some(if error.is_some() { RUN_TIME_FAILURE } else { 0 }) {
            return Err(context("that is the wrong status".into()).into());
        }
    }
    Ok(())
}

fn compare(what: &str, actual: &[u8], expected: &str) -> Result<(), String> {
    let actual = String::from_utf8_lossy(actual);
    if actual == expected {
        return Ok(());
    }
    let same = actual.lines().zip(expected.lines()).take_while(|(a, b)| a == b).count();
    let from_there =
        |text: &str| text.lines().skip(same).take(4).collect::<Vec<_>>().join("\n    ");
    let (actual, expected) = (from_there(&actual), from_there(expected));
    Err(format!(
        "its {what} differs from line {}\n  expected:\n    {expected}\n  actual:\n    {actual}",
        same + 1
    ))
}
