//! What a name refers to, and where else it is used.

use super::{meant_tokens, text_of};
use crate::analysis::{Annotated, Definition, Occurrence};
use crate::scanner::TokenKind;
use crate::semantics::Access;
use crate::source::Span;

/// The declared name that holds an offset, or ends there.
pub fn name_at<'a>(program: &'a Annotated, offset: u32) -> Option<(Span, Definition<'a>)> {
    let word = words(text_of(program)).find(|word| word.contains(Span::empty(offset)))?;
    Some((word, checked(program, word).or_else(|| unchecked_use(program, word))?))
}

/// The program's own name, if it holds an offset or ends there. It is in no scope.
pub fn program_name_at(program: &Annotated, offset: u32) -> Option<Span> {
    Some(program.analysis.ast.program.name.span).filter(|name| !name.is_empty() && name.contains(Span::empty(offset)))
}

/// The uses and the declaration of a name in the order of the text, including those in text that recovery skipped.
pub fn occurrences(program: &Annotated, definition: Definition) -> Vec<Occurrence> {
    let mut found: Vec<Occurrence> = definition.occurrences().collect();
    if !program.analysis.is_valid() {
        let unchecked =
            places_of_word(text_of(program), definition.name()).filter(|&word| checked(program, word).is_none());
        let uses = unchecked.filter(|&word| unchecked_use(program, word) == Some(definition));
        found.extend(uses.map(|span| Occurrence { span, access: Access::Read }));
        found.sort_by_key(|occurrence| occurrence.span);
        found.dedup_by_key(|occurrence| occurrence.span);
    }
    found
}

/// What a name would refer to at an offset.
pub(super) fn look_up<'a>(program: &'a Annotated, name: &str, offset: u32) -> Option<Definition<'a>> {
    program.visible_at(offset).into_iter().find(|definition| definition.name().eq_ignore_ascii_case(name))
}

/// The declaration that the checker found for this word. Recovery may have read another name in its place, which does not count.
pub(super) fn checked<'a>(program: &'a Annotated, word: Span) -> Option<Definition<'a>> {
    let mention = program.answers.mention_at(word.start).filter(|mention| mention.name.span == word)?;
    Some(program.definition(mention.symbol)).filter(|it| it.name().eq_ignore_ascii_case(&text_of(program)[word]))
}

/// A word that is not in the tree, as on a half-typed line, counts as a use of whatever is in scope.
fn unchecked_use<'a>(program: &'a Annotated, word: Span) -> Option<Definition<'a>> {
    if program_name_at(program, word.start).is_some() {
        return None;
    }
    look_up(program, &text_of(program)[word], word.start)
}

/// Every place where a name is written, in any letter case and any scope.
pub(super) fn places_of_word<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = Span> + 'a {
    words(text).filter(move |&word| text[word].eq_ignore_ascii_case(name))
}

fn words(text: &str) -> impl Iterator<Item = Span> + use<> {
    meant_tokens(text).into_iter().filter(|token| token.kind == TokenKind::Ident).map(|token| token.span)
}
