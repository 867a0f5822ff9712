//! The syntax of a template. `build.rs` reads templates with this file too.

/// The hole for the source text that a diagnostic marks. No caller needs to fill it.
pub const MARKED: &str = "marked";

pub enum Segment<'a> {
    Literal(&'a str),
    /// `{name}`, or `{name: one form | another}` for a count.
    Hole {
        name: &'a str,
        forms: Vec<&'a str>,
    },
}

/// A `{` opens a hole only if a small letter follows it, so a message can show `{ }`.
pub fn segments(mut rest: &str) -> impl Iterator<Item = Segment<'_>> {
    std::iter::from_fn(move || {
        let opens_hole = |&at: &usize| rest[at + 1..].starts_with(|next: char| next.is_ascii_lowercase());
        let start = rest.match_indices('{').map(|(at, _)| at).find(opens_hole).unwrap_or(rest.len());
        if start > 0 {
            let literal;
            (literal, rest) = rest.split_at(start);
            return Some(Segment::Literal(literal));
        }
        let inside = rest.strip_prefix('{')?;
        let hole;
        (hole, rest) = inside.split_once('}').unwrap_or((inside, ""));
        Some(match hole.split_once(':') {
            Some((name, forms)) => Segment::Hole { name, forms: forms.split('|').map(str::trim).collect() },
            None => Segment::Hole { name: hole, forms: Vec::new() },
        })
    })
}
