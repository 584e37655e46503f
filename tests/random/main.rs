//! Compiles random programs in every way, runs them with and without stress, and checks that they all print the same.
//!
//! | Variable | Meaning | Default |
//! |---|---|---|
//! | `LEVERET_RANDOM_SEED` | The first program's seed | 0 |
//! | `LEVERET_RANDOM_PROGRAMS` | How many programs, with seeds counting up | 4 |
//! | `LEVERET_RANDOM_CASES` | The cases in each program | 40 |
//! | `LEVERET_RANDOM_WAYS` | The ways to compare with `-O0`, such as `-O2,threads,repl,library` | Those, `-O1` and `eval` |
//!
//! A failing program is kept in `target/tmp/random`, both whole and reduced.

mod compare;
#[path = "../common/deadline.rs"]
mod deadline;
mod generate;
mod grammar;
mod reduce;
#[path = "../common/ways/mod.rs"]
mod ways;

use compare::{Route, compare, source};
use generate::{Generator, Tree};
use grammar::Grammar;
use libtest_mimic::{Arguments, Failed, Trial};
use std::path::Path;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("the variable is a number"))
}

fn chosen_routes() -> Vec<Route> {
    let Ok(names) = std::env::var("LEVERET_RANDOM_WAYS") else { return Route::all().collect() };
    let named = |name: &str| {
        let route = Route::all().find(|route| route.name() == name.trim());
        route.unwrap_or_else(|| panic!("LEVERET_RANDOM_WAYS: there is no way named `{name}`"))
    };
    names.split(',').map(named).collect()
}

fn main() {
    let first = setting("LEVERET_RANDOM_SEED", 0);
    let seeds = first..first + setting("LEVERET_RANDOM_PROGRAMS", 4);
    let trials = seeds.map(|seed| Trial::test(format!("seed {seed}"), move || check(seed)));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn check(seed: u64) -> Result<(), Failed> {
    let grammar = Grammar::read();
    let mut generator = Generator::new(&grammar, seed);
    let cases: Vec<Tree> =
        (0..setting("LEVERET_RANDOM_CASES", 40)).map(|_| generator.case()).collect();
    let Err(failure) = compare(&cases, &chosen_routes()) else { return Ok(()) };

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random");
    std::fs::create_dir_all(&folder)?;
    std::fs::write(folder.join(format!("{seed}.scm")), source(&cases, failure.route))?;
    let same_failure = |cases: &[Tree]| {
        let again = compare(cases, &[failure.route]).err()?;
        (again.route == failure.route && again.symptom == failure.symptom).then_some(again)
    };
    let reduced = reduce::reduce(cases, &mut generator, |cases| same_failure(cases).is_some());
    let path = folder.join(format!("{seed}-reduced.scm"));
    std::fs::write(&path, source(&reduced, failure.route))?;
    let details = same_failure(&reduced).map_or(failure.details, |again| again.details);
    Err(format!("{} fails in the way `{}`: {details}", path.display(), failure.route.name()).into())
}
