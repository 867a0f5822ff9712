//! Types as other languages write them.

use super::prelude::*;

const TYPED: &[Rule] = &[Rule::TypeDecl, Rule::VarDecl];

impl Scene<'_> {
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
pub fn record(scene: &Scene) -> Option<Mend> {
    let is_record =
        |&word: &usize| scene.is_word(word, &["RECORD", "STRUCT", "CLASS"]) && scene.role_of(word).is_none();
    let word =
        [scene.back(1), scene.at, scene.at + 1].into_iter().find(is_record).filter(|_| !scene.is_among_statements())?;
    let end = scene.find(word, |next| scene.kind(next) == End)? + 1;
    let mend = Mend::habit(message!(Record), scene.span(word)).explain(scene.span_of(word..end));
    if matches!(scene.kind(word - 1), Equal | Colon | Of) {
        return Some(mend.replace(word..end, [Integer]));
    }
    // C names the type inside the construct.
    let (start, end) = (word.min(scene.declaration_start()?), scene.end_of_phrase(end));
    let mend = scene.tokens[start..end].iter().copied().fold(mend, Mend::losing);
    let end = end + usize::from(scene.kind(end) == Semicolon);
    let is_whole_section = FIRST_BLOCK.contains(scene.kind(start - 1)) && scene.kind(end) != Ident;
    Some(mend.remove(start - usize::from(is_whole_section)..end))
}

/// `(red, green)`, `1..10`, `^Node` or `SET OF CHAR`
pub fn other_type(scene: &Scene) -> Option<Mend> {
    scene.start_of(TYPED)?;
    let start = match scene.kind(scene.at) {
        Of if scene.is_word(scene.back(1), &["SET", "FILE", "LIST"]) => scene.at - 1,
        _ if scene.error.expected != Expected::Type => return None,
        LeftParen if scene.has(scene.at + 1, &[Ident, Comma]) => scene.at,
        Number | CharLiteral if scene.kind(scene.at + 1) == Period => scene.at,
        Stray if scene.word(scene.at) == "^" => scene.at,
        _ => return None,
    };
    let end = scene.end_of_phrase(scene.at + 1);
    let mend = Mend::habit(message!(OtherType), scene.span_of(start..end)).replace(start..end, [Integer]);
    Some(scene.tokens[start..end].iter().copied().fold(mend, Mend::losing))
}

/// `a[10] : INTEGER` or `a : INTEGER[10]`
pub fn length_elsewhere(scene: &Scene) -> Option<Mend> {
    let name = scene.start_of(TYPED).filter(|&name| scene.has(name, &[Ident]))?;
    let after = scene.after_brackets(scene.at).filter(|&after| after > scene.at)?;
    let (element, end) = match scene.at - name {
        1 if scene.kind(after) == Colon && scene.rule() == Rule::VarDecl => (after + 1, scene.end_of_phrase(after + 2)),
        3 if scene.expects(Semicolon) && scene.kind(after) != Of => (name + 2, after),
        _ => return None,
    };
    let is_text = scene.kind(element) == Char || scene.is_word(element, &["STRING"]);
    let data_type = scene.array_of(if is_text { "CHAR" } else { "INTEGER" }, scene.at);
    let span = scene.span_of(scene.at..after);
    let mend = Mend::habit(message!(LengthElsewhere, name = scene.word(name), data_type), span).explain(span);
    let sign = if scene.rule() == Rule::VarDecl { Colon } else { Equal };
    Some(mend.replace(name + 1..end, [sign, Integer]))
}

/// Anything but one number in `(. .)` between `ARRAY` and `OF`.
pub fn array_length(scene: &Scene) -> Option<Mend> {
    let array = scene.rules.last().filter(|open| open.rule == Rule::ArrayType)?.start;
    let of = (scene.at..scene.end_of_phrase(scene.at)).find(|&of| scene.kind(of) == Of)?;
    let inside = array + 2..of - 1;
    let is_bracketed = scene.kind(array + 1) == LeftIndex && scene.kind(of - 1) == RightIndex;
    let mend = match of - array {
        1 => Mend::habit(message!(NoLength), scene.span(array)),
        // The scanner has reported the range.
        _ if scene.word(array + 2).contains("..") => Mend::default(),
        2 if scene.kind(array + 1) == Number => Mend::habit(message!(LengthBrackets), scene.span(array + 1)),
        _ if scene.closing(array + 1) == Some(of - 1) && scene.kind(array + 1) == LeftParen => {
            Mend::habit(message!(LengthBrackets), scene.span_of(array + 1..of))
        }
        _ if !is_bracketed => return None,
        3 => Mend::habit(message!(NoLength), scene.span(array)),
        _ if scene.end_of_value(inside.start) == Some(inside.end) => {
            Mend::habit(message!(NamedLength), scene.span_of(inside))
        }
        _ if matches!(scene.kind(scene.at), Comma | LeftIndex) && FIRST_FACTOR.contains(scene.kind(scene.at + 1)) => {
            Mend::habit(message!(SeveralLengths), scene.span_of(inside))
        }
        _ => return None,
    };
    Some(mend.replace(array + 1..of, [LeftIndex, Number, RightIndex]))
}
