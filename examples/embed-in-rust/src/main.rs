#![deny(unsafe_code)]

include!(concat!(env!("OUT_DIR"), "/words.rs"));

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

fn main() -> words::Result<()> {
    let scheme = words::Instance::new()?;
    let text = "The quick brown hare outruns the lazy dog";
    println!("longest: {}", scheme.longest(text)?);
    println!("short: {}", scheme.count_words(text, |word| Ok(word.len() <= 3))?);
    if let Err(error) = scheme.longest("1 2 3") {
        println!("error: {error}");
    }

    let greeter = scheme.make_greeter("Hello")?;
    let greeting = greeter.call(&[&scheme.value_from_string("Rust")?])?;
    println!("{}", greeting.to_string()?);

    // A watchdog, for as long as `working` lasts.
    let (interrupter, (working, finished)) = (scheme.interrupter(), channel::<()>());
    std::thread::spawn(move || {
        while finished.recv_timeout(Duration::from_millis(50)) == Err(RecvTimeoutError::Timeout) {
            interrupter.interrupt();
        }
    });
    println!("pondering: {:?}", scheme.ponder().map_err(|error| error.kind()));
    drop(working);
    Ok(())
}
