//! How a file stores its text, so that it can be read and then written back the same way.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1258};

use super::ReadError;

const CTRL_Z: char = '\x1a';
/// How many bytes are looked at to tell what a file is.
const SAMPLE: usize = 512;

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\xD0\xCF\x11\xE0", "a Word document"),
    (b"{\\rtf", "a rich text (RTF) document"),
    (b"%PDF-", "a PDF document"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"\x7fELF", "a compiled program"),
    (b"\x89PNG", "a picture"),
    (b"\xFF\xD8\xFF", "a picture"),
    (b"\xFF\xFE\0\0", "encoded as UTF-32"),
    (b"\0\0\xFE\xFF", "encoded as UTF-32"),
];

#[derive(Clone, Debug)]
pub(super) struct Storage {
    encoding: &'static Encoding,
    byte_order_mark: Vec<u8>,
    /// A final Ctrl-Z and any white space after it.
    trailer: String,
    /// Some bytes meant nothing in the encoding and were replaced.
    lossy: bool,
}

pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Storage), ReadError> {
    if let Some(kind) = known_format(&bytes) {
        return Err(ReadError::NotText(kind));
    }
    let (declared, mark_length) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
    let byte_order_mark = bytes.drain(..mark_length).collect();
    let decode_as = |encoding: &'static Encoding, bytes: &[u8]| {
        let (text, lossy) = encoding.decode_without_bom_handling(bytes);
        (text.into_owned(), encoding, lossy)
    };
    let (mut text, encoding, lossy) = if declared == UTF_8 {
        // Outside comments KPL is ASCII, so a wrong guess at a legacy code page changes no verdict.
        // Windows-1258 gives every byte a character, and so writes any of them back unchanged.
        String::from_utf8(bytes)
            .map_or_else(|error| decode_as(WINDOWS_1258, error.as_bytes()), |text| (text, UTF_8, false))
    } else {
        decode_as(declared, &bytes)
    };
    let content = text.trim_end_matches(|c: char| c == CTRL_Z || c.is_ascii_whitespace()).len();
    let trailer = text[content..].find(CTRL_Z).map(|at| text.split_off(content + at)).unwrap_or_default();
    if looks_binary(&text) {
        return Err(ReadError::NotText("binary data"));
    }
    Ok((text, Storage { encoding, byte_order_mark, trailer, lossy }))
}

impl Storage {
    pub fn is_guessed(&self) -> bool {
        self.encoding == WINDOWS_1258
    }

    #[cfg(feature = "cli")]
    pub fn is_utf16(&self) -> bool {
        self.encoding == UTF_16LE || self.encoding == UTF_16BE
    }

    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let text = [text, &self.trailer].concat();
        let mut bytes = self.byte_order_mark.clone();
        let mut lossy = self.lossy;
        if self.encoding == UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            let (encoded, _, unmappable) = self.encoding.encode(&text);
            bytes.extend_from_slice(&encoded);
            lossy |= unmappable;
        }
        (!lossy).then_some(bytes)
    }
}

fn known_format(bytes: &[u8]) -> Option<&'static str> {
    if bytes.starts_with(b"PK\x03\x04") {
        let is_word = memchr::memmem::find(bytes, b"word/").is_some();
        return Some(if is_word { "a Word document" } else { "a ZIP archive or an office document" });
    }
    SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|&(_, kind)| kind)
}

/// UTF-16 without a byte-order mark shows in the zero half of each ASCII character.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if !sample.contains(&0) {
        return UTF_8;
    }
    let mostly_ascii = |unit: fn([u8; 2]) -> u16| {
        let units = sample.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
        units.filter(|unit| (0x09..0x7F).contains(unit)).count() * 4 > sample.len()
    };
    if mostly_ascii(u16::from_le_bytes) {
        UTF_16LE
    } else if mostly_ascii(u16::from_be_bytes) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// A few control characters are mistakes in a text; many of them mean that it is not text.
fn looks_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0x00..=0x08 | 0x0E..=0x1A | 0x1C..=0x1F)).count();
    controls >= 4 && controls * 20 > sample.len()
}
