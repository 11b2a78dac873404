//! A long chain of definitions: editing it through the real server, and checking it whole.

use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::client::{Client, position};
use super::process::{best_time, milliseconds, peak_memory};
use super::{Bench, print_row};

const SAMPLES: usize = 100;
const MANY_EDITS: usize = 20_000;

fn definition(n: usize, constant: usize) -> String {
    format!("f{n} x l = if elist l then f{} (x + {constant}) l else hd l * 2 : f{n} x (tl l)", n - 1)
}

pub fn chain(length: usize) -> String {
    (1..length).fold("f0 x l = x + 1 : l\n".to_owned(), |text, n| text + &definition(n, 7) + "\n")
}

fn ocamlc(bench: &Bench<'_>, length: usize) -> Result<Command> {
    let definition = |n: usize| {
        format!("let rec f{n} x l = if l = [] then f{} (x + 7) l else List.hd l * 2 :: f{n} x (List.tl l)\n", n - 1)
    };
    let path = bench.scratch.path().join("chain.ml");
    std::fs::write(&path, (1..length).fold("let f0 x l = x + 1 :: l\n".to_owned(), |text, n| text + &definition(n)))?;
    let mut command = Command::new(bench.peer("ocamlc", "ocaml-nox")?);
    command.arg("-i").arg(path);
    Ok(command)
}

fn median(mut action: impl FnMut(usize) -> Result<()>) -> Result<f64> {
    let time = |sample| {
        let start = Instant::now();
        action(sample).map(|()| milliseconds(start))
    };
    let mut times = (0..SAMPLES).map(time).collect::<Result<Vec<f64>>>()?;
    times.sort_by(f64::total_cmp);
    Ok(times[SAMPLES / 2])
}

fn replace_line(client: &mut Client, line: usize, text: &str) -> Result<()> {
    client.edit((line, 0), (line + 1, 0), &format!("{text}\n"))
}

pub fn keystrokes(bench: &Bench<'_>) -> Result<()> {
    let (mut small, mut large) =
        (Client::editing(&bench.pfun, &chain(1_000))?, Client::editing(&bench.pfun, &chain(10_000))?);
    let in_small = median(|sample| replace_line(&mut small, 500, &definition(500, sample)))?;
    print_row("edit a body among 1,000", in_small, best_time(&mut ocamlc(bench, 1_000)?)?.0, "ms", "ocamlc -i");
    let mut in_large = |workload: &str, edit: &dyn Fn(&mut Client, usize) -> Result<()>| {
        median(|sample| edit(&mut large, sample)).map(|time| print_row(workload, time, in_small, "ms", "the first row"))
    };
    in_large("edit a body among 10,000", &|client, sample| replace_line(client, 5_000, &definition(5_000, sample)))?;
    in_large("change a type among 10,000", &|client, sample| {
        let general = "f5000 x l = hd [nil, f5000 (hd [x]) (hd [l])]".to_owned();
        replace_line(client, 5_000, &if sample % 2 == 0 { general } else { definition(5_000, 7) })
    })?;
    in_large("insert an item above 10,000", &|client, sample| {
        client.edit((0, 0), (0, 0), &format!("top{sample} x = x\n"))
    })?;
    requests(bench)
}

pub fn memory(bench: &Bench<'_>) -> Result<()> {
    let mut client = Client::editing(&bench.pfun, &chain(100))?;
    let mut memory_after = |edits: std::ops::Range<usize>| {
        edits
            .into_iter()
            .try_for_each(|edit| replace_line(&mut client, 50, &definition(50, edit)))
            .and_then(|()| client.memory())
    };
    let (early, late) = (memory_after(0..1_000)?, memory_after(1_000..MANY_EDITS)?);
    print_row("memory after 20,000 edits", late, early, "MiB", "after 1,000 edits");

    let mut client = Client::editing(&bench.pfun, &chain(10_000))?;
    let open = client.memory()?;
    client.close()?;
    std::thread::sleep(Duration::from_secs(3));
    print_row("memory 3 s after closing the 10,000", client.memory()?, open, "MiB", "while open");
    Ok(())
}

fn requests(bench: &Bench<'_>) -> Result<()> {
    let cursor = json!({"position": position((500, 28))});
    let screen = json!({"range": {"start": position((480, 0)), "end": position((530, 0))}});
    let requests = [("hover", &cursor), ("completion", &cursor), ("inlayHint", &screen)];
    let times = |last_item: &str| -> Result<Vec<f64>> {
        let mut client = Client::editing(&bench.pfun, &format!("{}up n = up (n + 1)\n{last_item}\n", chain(1_000)))?;
        let mut ask = |method: &str, params: &Value| {
            ensure!(!client.ask(&format!("textDocument/{method}"), params.clone())?.is_null(), "{method} gave nothing");
            Ok(())
        };
        requests.iter().map(|(method, params)| median(|_| ask(method, params))).collect()
    };
    for (((method, _), idle), busy) in requests.iter().zip(times("0")?).zip(times("up 0")?) {
        print_row(&format!("{method} beside an endless item"), busy * 1000.0, idle * 1000.0, "µs", "when idle");
    }
    Ok(())
}

pub fn check(bench: &Bench<'_>) -> Result<()> {
    let path = bench.scratch.path().join("chain.pfun");
    std::fs::write(&path, chain(10_000))?;
    let (mut ours, mut theirs) = (Command::new(&bench.pfun), ocamlc(bench, 10_000)?);
    ours.arg("check").arg(path);
    print_row("check 10,000", best_time(&mut ours)?.0, best_time(&mut theirs)?.0, "ms", "ocamlc -i");
    let time = bench.peer("time", "time")?;
    print_row(
        "check 10,000, peak memory",
        peak_memory(&time, &ours)?,
        peak_memory(&time, &theirs)?,
        "MiB",
        "ocamlc -i",
    );
    Ok(())
}
