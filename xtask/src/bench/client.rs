//! As much of an editor as the benchmarks need.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

const URI: &str = "untitled:bench";
const REQUEST_FAILED: i32 = -32803;

pub struct Client {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    requests: u64,
    version: u64,
}

impl Client {
    /// An editor that is told when results arrive, with no limit on steps. Returns once `text` has its diagnostics.
    pub fn editing(pfun: &Path, text: &str) -> Result<Client> {
        let capabilities = json!({"workspace": {"inlayHint": {"refreshSupport": true}}});
        let mut client =
            Client::start(pfun, json!({"capabilities": capabilities, "initializationOptions": {"budget": 0}}))?;
        client.open(text)?;
        Ok(client)
    }

    pub fn start(pfun: &Path, initialize: Value) -> Result<Client> {
        let mut server = Command::new(pfun).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).context("the server has no pipes")?;
        let mut client = Client { server, input, output: BufReader::new(output), requests: 0, version: 0 };
        client.request("initialize", initialize)?;
        client.send(json!({"method": "initialized", "params": {}}))?;
        Ok(client)
    }

    /// Waits for the diagnostics.
    pub fn open(&mut self, text: &str) -> Result<()> {
        let document = json!({"uri": URI, "languageId": "pfun", "version": self.version, "text": text});
        self.send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}))?;
        self.await_diagnostics()
    }

    pub fn close(&mut self) -> Result<()> {
        self.send(json!({"method": "textDocument/didClose", "params": {"textDocument": {"uri": URI}}}))
    }

    /// Replaces the text between two places, each a line and column, and waits for the diagnostics.
    pub fn edit(&mut self, start: (usize, usize), end: (usize, usize), text: &str) -> Result<()> {
        self.version += 1;
        let change = json!({"range": {"start": position(start), "end": position(end)}, "text": text});
        let params = json!({"textDocument": {"uri": URI, "version": self.version}, "contentChanges": [change]});
        self.send(json!({"method": "textDocument/didChange", "params": params}))?;
        self.await_diagnostics()
    }

    /// The result, which is null if the request is refused with a reason.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Result<Value> {
        params["textDocument"] = json!({"uri": URI});
        self.request(method, params)
    }

    /// Resident memory in MiB. Needs Linux.
    pub fn memory(&self) -> Result<f64> {
        self.status("VmRSS:")
    }

    pub fn peak_memory(&self) -> Result<f64> {
        self.status("VmHWM:")
    }

    fn status(&self, field: &str) -> Result<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id()))?;
        let size = status.lines().find_map(|line| line.strip_prefix(field)).context("no resident size")?;
        Ok(size.trim_end_matches("kB").trim().parse::<f64>()? / 1024.0)
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.requests += 1;
        let id = self.requests;
        self.send(json!({"id": id, "method": method, "params": params}))?;
        let mut reply = self.receive(|message| message["id"] == id && message["method"].is_null())?;
        ensure!(reply["error"].is_null() || reply["error"]["code"] == REQUEST_FAILED, "{method} gave {reply}");
        Ok(reply["result"].take())
    }

    fn await_diagnostics(&mut self) -> Result<()> {
        let version = self.version;
        self.receive(|message| {
            message["method"] == "textDocument/publishDiagnostics" && message["params"]["version"] == version
        })
        .map(drop)
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        Ok(self.input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn receive(&mut self, is_awaited: impl Fn(&Value) -> bool) -> Result<Value> {
        loop {
            let mut headers = String::new();
            while !headers.ends_with("\r\n\r\n") {
                ensure!(self.output.read_line(&mut headers)? > 0, "the server ended");
            }
            let length = headers.lines().find_map(|line| line.strip_prefix("Content-Length:")).context("no length")?;
            let mut body = vec![0; length.trim().parse()?];
            self.output.read_exact(&mut body)?;
            let message: Value = serde_json::from_slice(&body)?;
            if is_awaited(&message) {
                return Ok(message);
            }
            if !message["id"].is_null() && !message["method"].is_null() {
                self.send(json!({"id": message["id"], "result": null}))?;
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // Either fails only if the server has ended already.
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

pub fn position((line, character): (usize, usize)) -> Value {
    json!({"line": line, "character": character})
}
