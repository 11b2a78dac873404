//! A small editor, which talks to `pfun lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use super::{each, pfun};

/// Only ends a test that would otherwise hang.
const PATIENCE: Duration = Duration::from_secs(120);

pub const DOC: &str = "untitled:Untitled-1";
pub const PUBLISH: &str = "textDocument/publishDiagnostics";
pub const REFRESH: &str = "workspace/inlayHint/refresh";

pub struct Client {
    child: Child,
    stdin: Option<ChildStdin>,
    messages: mpsc::Receiver<Value>,
    /// Messages that have come, and that no test has asked for yet.
    pub unread: Vec<Value>,
    /// The server's.
    pub capabilities: Value,
    /// The answer to `workspace/configuration`.
    pub configuration: Value,
    last_id: u64,
}

/// The capabilities of a modern editor.
pub fn modern() -> Value {
    json!({
        "workspace": { "inlayHint": { "refreshSupport": true }, "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "completion": { "completionItem": { "snippetSupport": true, "documentationFormat": ["markdown"] } },
            "signatureHelp": { "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } } },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "rename": { "prepareSupport": true },
        },
    })
}

pub fn position(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({ "start": position(start.0, start.1), "end": position(end.0, end.1) })
}

pub fn about(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri } })
}

pub fn at(uri: &str, line: u32, character: u32) -> Value {
    with(about(uri), json!({ "position": position(line, character) }))
}

pub fn everywhere(uri: &str) -> Value {
    with(about(uri), json!({ "range": range((0, 0), (1_000_000, 0)) }))
}

pub fn with(mut object: Value, more: Value) -> Value {
    object.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    object
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|length| *length > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ")?.parse().ok()?;
    serde_json::from_reader(output.take(length)).ok()
}

impl Client {
    pub fn spawn(command: &mut Command) -> Client {
        command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || std::iter::from_fn(|| read_message(&mut output)).try_for_each(|m| sender.send(m)));
        let (capabilities, configuration) = (Value::Null, Value::Null);
        Client {
            stdin: child.stdin.take(),
            child,
            messages,
            unread: Vec::new(),
            capabilities,
            configuration,
            last_id: 0,
        }
    }

    pub fn initialized(mut self, params: Value) -> Client {
        self.capabilities =
            self.ask("initialize", with(json!({ "capabilities": modern() }), params))["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    /// A modern editor, unless `params` has other capabilities.
    pub fn with(params: Value) -> Client {
        Client::spawn(&mut pfun()).initialized(params)
    }

    pub fn editing(text: &str) -> Client {
        Client::with(json!({})).opened(text)
    }

    pub fn opened(mut self, text: &str) -> Client {
        self.open(DOC, text);
        self
    }

    pub fn send_bytes(&mut self, body: &[u8]) {
        let frame = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
        self.stdin.as_mut().unwrap().write_all(&frame).unwrap();
    }

    fn send(&mut self, message: Value) {
        self.send_bytes(with(message, json!({ "jsonrpc": "2.0" })).to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    pub fn request(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    /// Takes the earliest message that fits.
    pub fn wait_for(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&fits) {
            return self.unread.remove(index);
        }
        loop {
            let message =
                self.messages.recv_timeout(PATIENCE).unwrap_or_else(|why| panic!("{why}, after {:#?}", self.unread));
            assert_ne!(message.get("params"), Some(&Value::Null));
            if let (Some(id), Some(method)) = (message.get("id"), message["method"].as_str()) {
                let result = match method {
                    "workspace/configuration" => json!([self.configuration]),
                    "workspace/applyEdit" => json!({ "applied": true }),
                    _ => Value::Null,
                };
                self.send(json!({ "id": id, "result": result }));
            }
            if fits(&message) {
                return message;
            }
            self.unread.push(message);
        }
    }

    /// The parameters of the next message with this method.
    pub fn next(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)["params"].take()
    }

    pub fn response(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        let response = self.response(id);
        response.get("result").unwrap_or_else(|| panic!("{method} failed: {response}")).clone()
    }

    #[track_caller]
    pub fn error(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        let response = self.response(id);
        response.get("error").unwrap_or_else(|| panic!("{method} succeeded: {response}")).clone()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "pfun", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, uri: &str, version: usize, changes: Value) {
        let document = json!({ "uri": uri, "version": version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn edit(&mut self, uri: &str, version: usize, range: Value, text: &str) {
        self.change(uri, version, json!([{ "range": range, "text": text }]));
    }

    pub fn configure(&mut self, section: Value) {
        self.notify("workspace/didChangeConfiguration", json!({ "settings": { "pfun": section } }));
    }

    /// The next diagnostics for this version of a document.
    pub fn diagnostics(&mut self, uri: &str, version: usize) -> Value {
        let fits = |m: &Value| m["method"] == PUBLISH && m["params"]["uri"] == uri && m["params"]["version"] == version;
        self.wait_for(fits)["params"]["diagnostics"].take()
    }

    pub fn codes(&mut self, uri: &str, version: usize) -> Vec<String> {
        each(&self.diagnostics(uri, version), "code").into_iter().map(str::to_owned).collect()
    }

    pub fn inlays(&mut self, uri: &str) -> Vec<String> {
        let hints = self.ask("textDocument/inlayHint", everywhere(uri));
        each(&hints, "label").into_iter().map(|label| label.trim().to_owned()).collect()
    }

    /// Asks again at each refresh, as an editor does.
    pub fn await_inlay(&mut self, uri: &str, label: &str) {
        while !self.inlays(uri).iter().any(|shown| shown == label) {
            self.next(REFRESH);
        }
    }

    pub fn close_input(&mut self) {
        self.stdin = None;
    }

    pub fn exit_status(&mut self) -> i32 {
        while self
            .messages
            .recv_timeout(PATIENCE)
            .inspect_err(|why| assert_ne!(*why, mpsc::RecvTimeoutError::Timeout))
            .is_ok()
        {}
        self.child.wait().unwrap().code().unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
