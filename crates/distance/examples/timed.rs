//! Proves the distance of one code on one thread, and prints its bounds and the seconds that this took.
//!
//! It reads the code's construction, as JSON, from standard input, and takes a seed and a back end as optional
//! arguments. It builds with every release, so that `compare release` can time two of them alike.

use std::error::Error;
use std::time::Instant;

use champion_codes::Construction;
use champion_distance::Prover;

/// The seconds for which Linux has run this thread. Unlike the clock, they leave out other programs.
fn processor_seconds() -> Option<f64> {
    // The count is brought up to date when the thread gives way.
    std::thread::yield_now();
    let counts = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    Some(counts.split(' ').next()?.parse::<f64>().ok()? / 1e9)
}

fn main() -> Result<(), Box<dyn Error>> {
    let code = serde_json::from_reader::<_, Construction>(std::io::stdin())?.build()?;
    let (mut arguments, mut prover) = (std::env::args().skip(1), Prover::new().memory(2 << 30));
    if let Some(seed) = arguments.next() {
        prover = prover.seed(seed.parse()?);
    }
    if let Some(backend) = arguments.next() {
        prover = prover.backend(backend.parse()?);
    }
    let (bounds, seconds) = rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| {
        let (before, clock) = (processor_seconds(), Instant::now());
        let bounds = prover.distance(&code);
        let used = processor_seconds().zip(before).map(|(after, before)| after - before);
        (bounds, used.filter(|&used| used > 0.0).unwrap_or(clock.elapsed().as_secs_f64()))
    });
    let bounds = bounds?;
    bounds.certificate().check()?;
    println!("{} {} {seconds}", bounds.lower(), bounds.upper());
    Ok(())
}
