//! How time grows with length, and the worst that any command or request does on an extreme input.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use serde_json::{Value, json};

use super::client::{Client, position};
use super::process::{best_time, milliseconds, peak_memory};
use super::{Bench, inputs, print_row};

const REQUESTS: [&str; 16] = [
    "inlayHint",
    "hover",
    "completion",
    "signatureHelp",
    "definition",
    "references",
    "documentHighlight",
    "documentSymbol",
    "foldingRange",
    "selectionRange",
    "semanticTokens/full",
    "prepareRename",
    "rename",
    "codeAction",
    "codeLens",
    "formatting",
];

pub fn long(bench: &Bench<'_>) -> Result<()> {
    let path = bench.scratch.path().join("long.pfun");
    for (name, length, program) in inputs::LONG {
        let time = |length| {
            std::fs::write(&path, program(length))?;
            best_time(Command::new(&bench.pfun).args(["run", "--json"]).arg(&path)).map(|(time, _)| time)
        };
        print_row(&format!("run {length}: {name}"), time(length)?, time(length / 4)?, "ms", "a quarter of the length");
    }
    Ok(())
}

pub fn limits(bench: &Bench<'_>) -> Result<()> {
    let (path, time) = (bench.scratch.path().join("extreme.pfun"), bench.peer("time", "time")?);
    let long = inputs::LONG.map(|(name, length, program)| (name, program(length).into_bytes()));
    for (name, bytes) in inputs::extreme().into_iter().chain(long) {
        std::fs::write(&path, &bytes)?;
        let (text, mut worst) = (String::from_utf8_lossy(&bytes), Worst::default());
        commands(&bench.pfun, &time, &path, text.lines().count(), &mut worst)?;
        requests(&bench.pfun, &text, &mut worst)?;
        println!("{name:<44}{:>8.0} ms {:>8.0} MiB  the slowest is {}", worst.time, worst.memory, worst.slowest);
    }
    Ok(())
}

#[derive(Default)]
struct Worst {
    time: f64,
    slowest: String,
    memory: f64,
}

impl Worst {
    fn time<T>(&mut self, what: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let start = Instant::now();
        let result = work();
        if milliseconds(start) > self.time {
            (self.time, self.slowest) = (milliseconds(start), what.to_owned());
        }
        result
    }
}

fn commands(pfun: &Path, time: &Path, file: &Path, last_line: usize, worst: &mut Worst) -> Result<()> {
    let (file, item) = (file.display().to_string(), format!("{}:{last_line}", file.display()));
    let calls = [
        ("run", &file),
        ("check", &file),
        ("fmt --check", &file),
        ("trace", &item),
        ("derive", &item),
        ("denote", &item),
    ];
    for (call, argument) in calls {
        let memory = worst.time(call, || peak_memory(time, Command::new(pfun).args(call.split(' ')).arg(argument)))?;
        worst.memory = worst.memory.max(memory);
    }
    Ok(())
}

/// With the cursor at the end of the text. The client cannot refresh, so its inlays wait for every result.
fn requests(pfun: &Path, text: &str, worst: &mut Worst) -> Result<()> {
    let mut client = Client::start(pfun, json!({"capabilities": {}}))?;
    worst.time("didOpen", || client.open(text))?;
    let end = position((text.len(), 0));
    let common = json!({
        "position": end,
        "positions": [end],
        "range": {"start": position((0, 0)), "end": end},
        "options": {"tabSize": 2, "insertSpaces": true},
        "newName": "renamed",
        "query": "",
    });
    let mut ask = |method: &str, view: &Value| {
        let mut params = common.clone();
        params["view"] = view.clone();
        if method.ends_with("references") || method.ends_with("codeAction") {
            params["context"] = json!({"includeDeclaration": true, "diagnostics": []});
            params["range"]["start"] = end.clone();
        }
        worst.time(&format!("{method} {}", view.as_str().unwrap_or_default()), || client.ask(method, params))
    };
    for method in REQUESTS {
        ask(&format!("textDocument/{method}"), &Value::Null)?;
    }
    ask("workspace/symbol", &Value::Null)?;
    for view in ask("pfun/views", &Value::Null)?["views"].as_array().into_iter().flatten() {
        ask("pfun/working", &view["id"])?;
        ask("pfun/render", &view["id"])?;
    }
    worst.memory = worst.memory.max(client.peak_memory()?);
    Ok(())
}
