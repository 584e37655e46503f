//! Calls two libraries through their Rust modules.

#![deny(warnings, unsafe_code)]

include!("kit.rs");
include!("other.rs");

use kit::{Error, ErrorKind, Instance, Kind};
use std::panic::{AssertUnwindSafe, catch_unwind};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (kit, other) = (Instance::new()?, other::Instance::new()?);
    assert_eq!(kit.add(i64::MIN, 1)?, i64::MIN + 1);
    assert_eq!((kit.halve(1.0)?, kit.negate(true)?), (0.5, false));
    assert_eq!(kit.r#type(1, 2, 3, 4, 5, 6, 7)?, 28);
    assert_eq!((kit.shout("λ")?, kit.twice(&[0, 1])?), ("λ!".into(), vec![0, 1, 0, 1]));
    assert!(kit.shout("a\0b").is_err());
    let error = kit.r#break().unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Raised, "car: expected a pair, got 0"));
    assert!(error.backtrace().contains("inner-car"));
    assert_eq!(kit.quit(1).unwrap_err().kind(), ErrorKind::Exited);

    let mut seen = Vec::new();
    let sum = kit.sum_with(3, |n| {
        seen.push(n);
        kit.add(other.add(n.into(), 0).map_err(Error::new)?, 1)
    });
    assert_eq!((sum?, seen), (3006, vec![0, 1, 2]));
    let relayed = kit.relay(|text, bytes, x, truth| Ok(format!("{text} {bytes:?} {x} {truth}")))?;
    assert_eq!(relayed, "λ [1, 0, 2] 0.5 true");
    assert_eq!(kit.relay(|_, _, _, _| Err(Error::new("no")))?, "caught no");
    let panicking = || kit.relay(|_, _, _, _| std::panic::resume_unwind(Box::new(7)));
    assert_eq!(catch_unwind(AssertUnwindSafe(panicking)).unwrap_err().downcast_ref(), Some(&7));

    {
        let (sample, two) = (kit.sample()?, kit.value_from_int64(2)?);
        kit.churn(20000)?;
        assert_eq!((sample.kind()?, sample.item(2)?.to_symbol()?), (Kind::Pair, "three".into()));
        let counter = kit.value_procedure(|kit, items| kit.value_from_uint64(items.len() as u64))?;
        let pairs = kit.transform(&kit.value_list(&[&two, &counter.call(&[&two])?])?, |item| {
            kit.value_cons(item, &kit.multiplier(&two)?.call(&[item])?)
        });
        assert_eq!(format!("{:?}", pairs?), "((2 . 4) (1 . 2))");
    }

    let interrupter = kit.interrupter();
    let stop = interrupter.clone();
    let spinning = std::thread::spawn(move || kit.spin(|| Ok(stop.interrupt())));
    assert_eq!(spinning.join().unwrap().unwrap_err().kind(), ErrorKind::Interrupted);
    interrupter.interrupt();
    let limited = Instance::new_limited(4 << 20, 0)?;
    assert!(limited.hoard(1_000_000).unwrap_err().message().starts_with("heap limit reached"));
    Ok(())
}
