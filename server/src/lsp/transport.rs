//! Messages on standard input and output.
//!
//! This stands in for `tower_lsp::Server`, which ends at the first malformed message, lets four waiting handlers
//! stall the rest, and outlives `exit` while its input is open.

use std::io::{self, BufRead, Read, Write};
use std::panic::AssertUnwindSafe;
use std::task::Poll;
use std::thread;

use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::Value;
use tokio::sync::mpsc;
use tower::{Service, ServiceExt};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};

const LONGEST_HEADER: u64 = 4096;

enum Incoming {
    Request(Request),
    Response(Response),
    Malformed(Id, Error),
}

pub async fn serve<S: LanguageServer>(mut service: LspService<S>, socket: ClientSocket) -> Result<(), String> {
    let (sender, mut incoming) = mpsc::unbounded_channel();
    let read = move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(body)) = read_frame(&mut input)
            && sender.send(parse(&body)).is_ok()
        {}
    };
    thread::Builder::new().name("input".to_owned()).spawn(read).map_err(|error| error.to_string())?;
    let (to_client, mut from_client) = socket.split();
    tokio::spawn(to_client.for_each(async |request| write(&without_null_params(request))));

    let mut is_shut_down = false;
    while let Some(message) = incoming.recv().await {
        match message {
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                let (id, is_shutdown) = (request.id().cloned(), request.method() == "shutdown");
                let Ok(service) = service.ready().await else { break };
                let mut handler = AssertUnwindSafe(service.call(request)).catch_unwind().map(|ending| {
                    // tower-lsp gives no answer to an unknown `$/` request, but every request is owed one.
                    let error = if ending.is_ok() { Error::method_not_found() } else { Error::internal_error() };
                    let response = ending.ok().and_then(Result::ok).flatten();
                    let response = response.or(id.map(|id| Response::from_error(id, error)));
                    response.inspect(write).is_some_and(|response| response.is_ok())
                });
                // A handler tells the engine before it first waits, so polling here keeps the order of messages.
                match futures::poll!(&mut handler) {
                    Poll::Ready(succeeded) => is_shut_down |= is_shutdown && succeeded,
                    Poll::Pending => drop(tokio::spawn(handler)),
                }
            }
            Incoming::Response(response) => drop(from_client.send(response).await),
            Incoming::Malformed(id, error) => write(&Response::from_error(id, error)),
        }
    }
    if is_shut_down { Ok(()) } else { Err("the editor left without asking the server to shut down".to_owned()) }
}

/// tower-lsp writes `"params": null` for a request that has none, which JSON-RPC does not allow.
fn without_null_params(request: Request) -> Request {
    match request.id() {
        Some(id) if request.params().is_some_and(Value::is_null) => {
            Request::build(request.method().to_owned()).id(id.clone()).finish()
        }
        _ => request,
    }
}

/// If the client has gone, so has its end of our input, and that ends the server.
fn write(message: &impl Serialize) {
    if let Ok(body) = serde_json::to_string(message) {
        let mut output = io::stdout().lock();
        let _ = output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
        let _ = output.flush();
    }
}

/// The next message's body, skipping anything before its header. Nothing at the end of the input.
fn read_frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            return Ok((input.take(length).read_to_end(&mut body)? as u64 == length).then_some(body));
        }
    }
}

fn parse(body: &[u8]) -> Incoming {
    // Editors send what their buffers hold, even stray bytes and half characters. Dropping that edit would leave our
    // copy of the text wrong for good.
    let body = String::from_utf8_lossy(body);
    let mut message: Value =
        match serde_json::from_str(&body).or_else(|_| serde_json::from_str(&mend_surrogates(&body))) {
            Ok(message) => message,
            Err(error) => {
                let message = format!("The message is not JSON: {error}").into();
                return Incoming::Malformed(Id::Null, Error { message, ..Error::parse_error() });
            }
        };
    let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok()).unwrap_or(Id::Null);
    let parsed = match message.as_object_mut() {
        Some(fields) if fields.contains_key("method") => {
            // tower-lsp refuses any `params` where a method takes none.
            if fields["method"] == "shutdown" || fields.get("params").is_some_and(Value::is_null) {
                fields.remove("params");
            }
            serde_json::from_value(message).map(Incoming::Request)
        }
        _ => serde_json::from_value(message).map(Incoming::Response),
    };
    parsed.unwrap_or(Incoming::Malformed(id, Error::invalid_request()))
}

/// Replaces each escaped half of a UTF-16 pair that lacks its other half with U+FFFD, which is as long.
fn mend_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(backslash) = rest.find('\\') {
        mended.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let (escape, length) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (&rest[..12], 12),
            (Some(0xD800..0xE000), _) => ("\\ufffd", 6),
            _ if rest.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        mended.push_str(escape);
        rest = &rest[length..];
    }
    mended + rest
}
