//! Where comments end, and which of them hold the start of another.

use memchr::memmem;

use crate::source::Span;

/// The length up to and including the next `*)`. A search is faster than a pattern here.
pub(crate) fn rest_of_comment(inside: &str) -> Option<usize> {
    let bytes = inside.as_bytes();
    memchr::memchr_iter(b')', bytes).find(|&at| bytes[..at].ends_with(b"*")).map(|at| at + 1)
}

/// A comment with a second `(*` in it.
pub(crate) struct Reopened {
    /// The two `(*`.
    pub outer: Span,
    pub inner: Span,
    pub end: u32,
}

/// Those within `part` of the text, which starts outside any comment.
pub(crate) fn reopened_comments(text: &str, part: Span) -> impl Iterator<Item = Reopened> {
    let mut openers = memmem::find_iter(text[part].as_bytes(), b"(*").map(move |at| part.start + at as u32).peekable();
    let opener = |at| Span::new(at, at + 2);
    std::iter::from_fn(move || {
        loop {
            let outer = opener(openers.next()?);
            let end = outer.end + rest_of_comment(&text[outer.end as usize..])? as u32;
            // The `(*` of a closing `(*)` opens nothing.
            let inner = openers.next_if(|&at| at + 3 < end);
            while openers.next_if(|&at| at < end).is_some() {}
            if let Some(inner) = inner {
                return Some(Reopened { outer, inner: opener(inner), end });
            }
        }
    })
}
