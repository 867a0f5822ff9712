//! Reads messages from a stream of bytes.
//!
//! `lsp_server` has a reader too, but it stops at the first malformed message, and reserves
//! whatever length a header claims.

use std::io::{BufRead, Read};

use lsp_server::{Message, RequestId};
use serde_json::Value;

use crate::source::MAX_FILE_SIZE;

const LENGTH_HEADER: &str = "content-length:";
const LONGEST_LINE: u64 = 64 << 10;
/// The largest file, with room for JSON's escapes.
const LONGEST_BODY: u64 = 2 * MAX_FILE_SIZE as u64;

pub(super) struct Malformed {
    /// The id of the request, if it can be read.
    pub id: Option<RequestId>,
    pub reason: String,
}

pub(super) type Incoming = Result<Message, Malformed>;

/// `None` once the input is closed.
pub(super) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let Some(length) = read_headers(input)? else {
        return Some(Err(Malformed { id: None, reason: "it has no usable Content-Length".to_owned() }));
    };
    let mut body = Vec::new();
    let received = input.take(length).read_to_end(&mut body).ok()?;
    (received as u64 == length).then(|| decode(&String::from_utf8_lossy(&body)))
}

/// The length is looked for anywhere in a line, since what is left of a broken message may come before it.
fn read_headers(input: &mut impl BufRead) -> Option<Option<u64>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_LINE).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() {
            return Some(length);
        }
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok().filter(|&length| length <= LONGEST_BODY);
        }
    }
}

fn decode(body: &str) -> Incoming {
    let json: Value = serde_json::from_str(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(body)))
        .map_err(|error| Malformed { id: None, reason: format!("it is not JSON: {error}") })?;
    let id = serde_json::from_value(json["id"].clone()).ok();
    let message = if json.is_object() { serde_json::from_value(json).ok() } else { None };
    message.ok_or_else(|| Malformed { id, reason: "it is not a request, response or notification".to_owned() })
}

/// An editor that works in UTF-16 can hold half of an emoji, which a Rust string cannot. It is replaced
/// with U+FFFD, which is one UTF-16 unit too.
fn without_lone_surrogates(mut json: &str) -> String {
    const ESCAPE: usize = r"\u0000".len();
    let unit = |text: &str, at| u16::from_str_radix(text.get(at..at + ESCAPE)?.strip_prefix(r"\u")?, 16).ok();
    let mut repaired = String::new();
    while let Some((before, rest)) = json.find('\\').map(|at| json.split_at(at)) {
        let (kept, length) = match (unit(rest, 0), unit(rest, ESCAPE)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (&rest[..2 * ESCAPE], 2 * ESCAPE),
            (Some(0xD800..=0xDFFF), _) => (r"\ufffd", ESCAPE),
            _ if rest.starts_with(r"\\") => (r"\\", 2),
            _ => (r"\", 1),
        };
        repaired.extend([before, kept]);
        json = &rest[length..];
    }
    repaired + json
}
