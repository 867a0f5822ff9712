//! An open text, and the protocol's positions in it: lines and UTF-16 units, both counted from 0.

use std::cell::OnceCell;

use foldhash::HashMap;
use gen_lsp_types::{
    Location, OptionalVersionedTextDocumentIdentifier, Position, Range, TextDocumentContentChangeEvent as Change,
    TextDocumentEdit, TextDocumentIdentifier, TextEdit, Uri, WorkspaceEdit,
};

use super::client::Client;
use crate::analysis::{Annotated, annotate};
use crate::diagnostics::Edit;
use crate::source::{ReadError, Source, Span};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A text exactly as the editor has it.
struct Buffer {
    lines: Source,
    /// The offset of each character that takes two UTF-16 units.
    pairs: Vec<u32>,
}

impl Buffer {
    fn new(text: String) -> Self {
        let starts_pair = |&(byte, _): &(u8, u32)| byte >= 0xF0;
        let pairs = text.bytes().zip(0..).filter(starts_pair).map(|(_, offset)| offset).collect();
        Self { lines: Source::new("", "").expect("an empty text is text").with_text(text), pairs }
    }

    fn position(&self, offset: u32) -> Position {
        let place = self.lines.position(offset);
        let pairs_before = |offset| self.pairs.partition_point(|&pair| pair < offset) as u32;
        let pairs = pairs_before(offset) - pairs_before(self.lines.line(place.line).start);
        Position::new(place.line - 1, place.column - 1 + pairs)
    }

    /// A position past the end of its line, or of the text, means that end.
    fn offset(&self, position: Position) -> u32 {
        let line = self.lines.line(position.line.saturating_add(1));
        let mut units = 0;
        let found = self.lines.text()[line].char_indices().find(|(_, character)| {
            units += character.len_utf16() as u32;
            units > position.character
        });
        found.map_or(line.end, |(at, _)| line.start + at as u32)
    }
}

type Checked<'a> = OnceCell<Annotated<'a>>;

self_cell::self_cell! {
    /// A source, which is checked when it is first asked about.
    struct Program {
        owner: Source,
        #[not_covariant]
        dependent: Checked,
    }
}

/// The open documents. A URI is only a key: it is never parsed, and goes back to the editor as it came.
pub(super) type Documents = HashMap<Uri, Document>;

pub(super) struct Document {
    pub uri: Uri,
    pub version: i32,
    /// The text as it would be read from a file. All offsets and spans refer to this.
    program: Result<Program, ReadError>,
    buffer: Buffer,
    /// The length of a byte-order mark, which the buffer has and the source does not.
    mark: u32,
}

impl Document {
    pub fn new(uri: Uri, version: i32, text: String) -> Self {
        let unmarked = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text);
        // With enough zero bytes a text is taken for UTF-16, and then its offsets are not the editor's.
        let source = Source::new(uri.as_ref(), text.as_str()).and_then(|source| {
            if unmarked.starts_with(source.text()) { Ok(source) } else { Err(ReadError::NotText("binary data")) }
        });
        let program = source.map(|source| Program::new(source, |_| OnceCell::new()));
        Self { uri, version, program, mark: (text.len() - unmarked.len()) as u32, buffer: Buffer::new(text) }
    }

    pub fn with_program<T>(&self, ask: impl FnOnce(&Annotated) -> T) -> Result<T, &ReadError> {
        Ok(self.program.as_ref()?.with_dependent(|source, checked| ask(checked.get_or_init(|| annotate(source)))))
    }

    /// The text after some changes. The server asks for whole texts, but accepts partial changes too.
    pub fn changed_text(&self, changes: Vec<Change>) -> String {
        let apply = |text: String, change: Change| {
            let (range, inserted) = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => return whole.text,
                Change::TextDocumentContentChangePartial(part) => (part.range, part.text),
            };
            let buffer = Buffer::new(text);
            let replaced = Span::empty(buffer.offset(range.start)).to(Span::empty(buffer.offset(range.end))).range();
            let text = buffer.lines.text();
            [&text[..replaced.start], &inserted, &text[replaced.end..]].concat()
        };
        changes.into_iter().fold(self.buffer.lines.text().to_owned(), apply)
    }

    pub fn offset(&self, position: Position) -> u32 {
        let length = self.program.as_ref().map_or(0, |program| program.borrow_owner().text().len());
        self.buffer.offset(position).saturating_sub(self.mark).min(length as u32)
    }

    pub fn span(&self, range: Range) -> Span {
        Span::empty(self.offset(range.start)).to(Span::empty(self.offset(range.end)))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.buffer.position(span.start + self.mark), self.buffer.position(span.end + self.mark))
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.range(span))
    }

    pub fn edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        edits.iter().map(|edit| TextEdit::new(self.range(edit.span), edit.text.clone())).collect()
    }

    /// With the version, the editor can refuse an edit that arrives after the user has typed more.
    pub fn workspace_edit(&self, edits: Vec<TextEdit>, client: Client) -> WorkspaceEdit {
        if !client.versioned_edits {
            return WorkspaceEdit { changes: Some([(self.uri.clone(), edits)].into()), ..Default::default() };
        }
        let text_document = OptionalVersionedTextDocumentIdentifier {
            text_document_identifier: TextDocumentIdentifier::new(self.uri.clone()),
            version: Some(self.version),
        };
        let change = TextDocumentEdit { text_document, edits: edits.into_iter().map(Into::into).collect() };
        WorkspaceEdit { document_changes: Some(vec![change.into()]), ..Default::default() }
    }
}
