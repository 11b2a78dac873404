//! Timing whole commands.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// A slow command is run once; a quick one until it has had this long.
const ENOUGH_MS: f64 = 4_000.0;
const MOST_RUNS: usize = 5;

/// The least wall time in milliseconds, and what the command printed.
pub fn best_time(command: &mut Command) -> Result<(f64, String)> {
    let mut times = Vec::new();
    loop {
        let start = Instant::now();
        let output = command.stdin(Stdio::null()).output()?;
        times.push(milliseconds(start));
        ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
        if times.len() == MOST_RUNS || times.iter().sum::<f64>() > ENOUGH_MS {
            return Ok((
                times.into_iter().fold(f64::MAX, f64::min),
                String::from_utf8_lossy(&output.stdout).into_owned(),
            ));
        }
    }
}

/// The peak resident memory in MiB, as GNU `time` reports it.
pub fn peak_memory(time: &std::path::Path, command: &Command) -> Result<f64> {
    let mut timed = Command::new(time);
    timed.args(["-f", "%M"]).arg(command.get_program()).args(command.get_args());
    let output = timed.stdout(Stdio::null()).output()?;
    let report = String::from_utf8_lossy(&output.stderr);
    ensure!(
        matches!(output.status.code(), Some(0..=2)) && !report.contains("panicked"),
        "{command:?} crashed: {report}"
    );
    Ok(report.lines().last().context("`time` printed nothing")?.trim().parse::<f64>()? / 1024.0)
}

pub fn milliseconds(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1000.0
}
