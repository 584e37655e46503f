//! The two variables that make a seeded test try other cases, or more of them.

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("the variable is a number"))
}

pub fn seed() -> u64 {
    setting("LEVERET_TEST_SEED", 0)
}

/// The number of cases to try, for a test that usually tries `usual`.
pub fn cases(usual: u64) -> u64 {
    usual * setting("LEVERET_TEST_SCALE", 1)
}
