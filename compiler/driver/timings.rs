//! The time that each pass takes, for `--timings`.

use std::time::{Duration, Instant};

pub struct Timings {
    last: Instant,
    /// In the order of their first runs, with later runs added in.
    passes: Vec<(&'static str, Duration)>,
}

impl Timings {
    pub fn start() -> Timings {
        Timings { last: Instant::now(), passes: Vec::new() }
    }

    /// Puts the time since the last record down to this pass.
    pub fn record(&mut self, pass: &'static str) {
        let elapsed = std::mem::replace(&mut self.last, Instant::now()).elapsed();
        match self.passes.iter_mut().find(|(name, _)| *name == pass) {
            Some((_, total)) => *total += elapsed,
            None => self.passes.push((pass, elapsed)),
        }
    }

    pub fn show_if(&self, wanted: bool) {
        let total = ("total", self.passes.iter().map(|(_, time)| *time).sum());
        for (name, time) in self.passes.iter().chain([&total]).filter(|_| wanted) {
            crate::output::to_standard_error(&format!(
                "{:9.1} ms  {name}\n",
                time.as_secs_f64() * 1e3
            ));
        }
    }
}
