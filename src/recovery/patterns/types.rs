//! Types as other languages write them.

use super::prelude::*;

const TYPED: &[Rule] = &[Rule::TypeDecl, Rule::VarDecl];

impl ErrorContext<'_> {
    /// In KPL's notation, the array whose lengths are in the brackets from `open` on. With none, it is `element`.
    pub fn array_of(&self, element: &str, open: usize) -> String {
        let is_length = |&open: &usize| matches!(self.kind(open), LeftIndex | LeftParen);
        let opens = std::iter::successors(Some(open), |&open| Some(self.closing(open)? + 1)).take_while(is_length);
        let length = |open| if self.kind(open + 1) == Number { self.word(open + 1) } else { "10" };
        opens.take(2).map(|open| format!("ARRAY(. {} .) OF ", length(open))).collect::<String>() + element
    }

    fn after_brackets(&self, open: usize) -> Option<usize> {
        let is_open = |&next: &usize| matches!(self.kind(next), LeftIndex | LeftParen);
        std::iter::successors(Some(open), |&open| Some(self.closing(open)? + 1)).find(|next| !is_open(next))
    }
}

/// `RECORD … END` or `struct { … }`
pub fn record(context: &ErrorContext) -> Option<Correction> {
    let is_record =
        |&word: &usize| context.is_word(word, &["RECORD", "STRUCT", "CLASS"]) && context.role_of(word).is_none();
    if context.is_among_statements() {
        return None;
    }
    let word = [context.back(1), context.at, context.at + 1].into_iter().find(is_record)?;
    let end = context.find(word, |next| context.kind(next) == End)? + 1;
    let correction =
        Correction::known(message!(Record), context.span(word)).hiding_lexical_errors_in(context.span_of(word..end));
    if matches!(context.kind(word - 1), Equal | Colon | Of) {
        return Some(correction.replace(word..end, [Integer]));
    }
    // C names the type inside the construct.
    let (start, end) = (word.min(context.declaration_start()?), context.end_of_clause(end));
    let correction = context.tokens[start..end].iter().copied().fold(correction, Correction::dropping_name);
    let end = end + usize::from(context.kind(end) == Semicolon);
    let is_whole_section = FIRST_BLOCK.contains(context.kind(start - 1)) && context.kind(end) != Ident;
    Some(correction.remove(start - usize::from(is_whole_section)..end))
}

/// `(red, green)`, `1..10`, `^Node` or `SET OF CHAR`
pub fn other_type(context: &ErrorContext) -> Option<Correction> {
    context.start_of(TYPED)?;
    let start = match context.kind(context.at) {
        Of if context.is_word(context.back(1), &["SET", "FILE", "LIST"]) => context.at - 1,
        _ if context.error.expected != Expected::Type => return None,
        LeftParen if context.has(context.at + 1, &[Ident, Comma]) => context.at,
        Number | CharLiteral if context.kind(context.at + 1) == Period => context.at,
        Stray if context.word(context.at) == "^" => context.at,
        _ => return None,
    };
    let end = context.end_of_clause(context.at + 1);
    let correction = Correction::known(message!(OtherType), context.span_of(start..end)).replace(start..end, [Integer]);
    Some(context.tokens[start..end].iter().copied().fold(correction, Correction::dropping_name))
}

/// `a[10] : INTEGER` or `a : INTEGER[10]`
pub fn length_elsewhere(context: &ErrorContext) -> Option<Correction> {
    let name = context.start_of(TYPED).filter(|&name| context.has(name, &[Ident]))?;
    let after = context.after_brackets(context.at).filter(|&after| after > context.at)?;
    let (element, end) = match context.at - name {
        1 if context.kind(after) == Colon && context.rule() == Rule::VarDecl => {
            (after + 1, context.end_of_clause(after + 2))
        }
        3 if context.expects(Semicolon) && context.kind(after) != Of => (name + 2, after),
        _ => return None,
    };
    let is_text = context.kind(element) == Char || context.is_word(element, &["STRING"]);
    let data_type = context.array_of(if is_text { "CHAR" } else { "INTEGER" }, context.at);
    let span = context.span_of(context.at..after);
    let correction = Correction::known(message!(LengthElsewhere, name = context.word(name), data_type), span)
        .hiding_lexical_errors_in(span);
    let sign = if context.rule() == Rule::VarDecl { Colon } else { Equal };
    Some(correction.replace(name + 1..end, [sign, Integer]))
}

/// Anything but one number in `(. .)` between `ARRAY` and `OF`.
pub fn array_length(context: &ErrorContext) -> Option<Correction> {
    let array = context.rules.last().filter(|open| open.rule == Rule::ArrayType)?.start;
    let of = (context.at..context.end_of_clause(context.at)).find(|&of| context.kind(of) == Of)?;
    let inside = array + 2..of - 1;
    let is_bracketed = context.kind(array + 1) == LeftIndex && context.kind(of - 1) == RightIndex;
    let correction = match of - array {
        1 => Correction::known(message!(NoLength), context.span(array)),
        // The scanner has reported the range.
        _ if context.word(array + 2).contains("..") => Correction::default(),
        2 if context.kind(array + 1) == Number => Correction::known(message!(LengthBrackets), context.span(array + 1)),
        _ if context.closing(array + 1) == Some(of - 1) && context.kind(array + 1) == LeftParen => {
            Correction::known(message!(LengthBrackets), context.span_of(array + 1..of))
        }
        _ if !is_bracketed => return None,
        3 => Correction::known(message!(NoLength), context.span(array)),
        _ if context.end_of_value(inside.start) == Some(inside.end) => {
            Correction::known(message!(NamedLength), context.span_of(inside))
        }
        _ if matches!(context.kind(context.at), Comma | LeftIndex)
            && FIRST_FACTOR.contains(context.kind(context.at + 1)) =>
        {
            Correction::known(message!(SeveralLengths), context.span_of(inside))
        }
        _ => return None,
    };
    Some(correction.replace(array + 1..of, [LeftIndex, Number, RightIndex]))
}
