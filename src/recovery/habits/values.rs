//! Values as other languages, and mathematics, write them.

use super::prelude::*;

/// `a DIV b` or `a MOD b`
pub fn word_operator(scene: &Scene) -> Option<Mend> {
    if !scene.is_word(scene.at, &["DIV", "MOD"]) || !FIRST_EXPRESSION.contains(scene.kind(scene.at + 1)) {
        return None;
    }
    let span = scene.span(scene.at);
    let mend = match scene.is_word(scene.at, &["DIV"]) {
        true => Mend::habit(message!(DivOperator), span).fix(true, [Edit::spaced(scene.text, span, "/")]),
        false => Mend::habit(message!(RemainderOperator), span),
    };
    Some(mend.replace(scene.at..scene.at + 1, [Slash]))
}

/// `a * -1`
pub fn inner_sign(scene: &Scene) -> Option<Mend> {
    let sign = scene.at;
    if scene.error.expected != Expected::Factor || !FIRST_EXPRESSION3.contains(scene.kind(sign)) {
        return None;
    }
    let end = scene.end_of_factor(sign + 1)?;
    let span = scene.span_of(sign..end);
    // A sign that stands apart from its value may be an operator whose operand is missing, and `--` may decrement.
    let is_certain =
        scene.kind(sign) == Minus && scene.is_joined(sign) && !scene.text[..span.start as usize].ends_with('-');
    let mend = Mend::habit(message!(InnerSign), span)
        .fix(is_certain, [Edit::insert(span.start, "("), Edit::insert(span.end, ")")]);
    Some(mend.insert(sign, [LeftParen]).insert(end, [RightParen]))
}

/// `a(.i, j.)`
pub fn index_list(scene: &Scene) -> Option<Mend> {
    let open = scene.rules.last().filter(|open| open.rule == Rule::Index && scene.has(scene.at, &[Comma]))?.start;
    let indexes = scene.split(open + 1..scene.closing(open)?, |it| scene.kind(it) == Comma);
    let commas = indexes[1..].iter().map(|index| index.start - 1);
    let edits: Vec<Edit> =
        commas.clone().map(|it| Edit::replace(scene.with_next_space(scene.span(it)), ".)(.")).collect();
    let mend = Mend::habit(message!(IndexList), scene.span(scene.at)).fix(true, edits).doubt(scene.span(scene.at));
    let mend = commas.fold(mend, |mend, comma| mend.replace(comma..comma + 1, [RightIndex, LeftIndex]));
    indexes.iter().all(|index| scene.end_of_value(index.start) == Some(index.end)).then_some(mend)
}

/// `1,000`, `1 000` or `3,14`
pub fn grouped_digits(scene: &Scene) -> Option<Mend> {
    let first = Some(scene.back(1)).filter(|&first| scene.has(first, &[Number]))?;
    let is_mark = |it| matches!(scene.word(it), "," | "_") && scene.is_joined(it - 1) && scene.is_joined(it);
    let is_group = |it| scene.has(it, &[Number]) && scene.word(it).len() == 3 && !scene.starts_line(it);
    let mut end = scene.at;
    while let Some(group) = Some(end + usize::from(is_mark(end))).filter(|&group| is_group(group)) {
        end = group + 1;
    }
    if end == scene.at {
        let is_fraction = is_mark(end) && scene.has(end, &[Comma, Number]) && scene.kind(end + 2) != Comma;
        let mend = Mend::habit(message!(DecimalComma), scene.span_of(first..end + 2)).remove(end..end + 2);
        return (is_fraction && !matches!(scene.rule(), Rule::Index | Rule::ArrayType)).then_some(mend);
    }
    let span = scene.span_of(first..end);
    let digits: String = (first..end).filter(|&it| scene.kind(it) == Number).map(|it| scene.word(it)).collect();
    // In many countries `1,000` is one and no thousandths.
    let mend =
        Mend::habit(message!(GroupedDigits, number = digits.as_str()), span).fix(false, [Edit::replace(span, digits)]);
    Some(mend.replace(first..end, [Number]))
}

/// `point.x`
pub fn field(scene: &Scene) -> Option<Mend> {
    let dot = Some(scene.at).filter(|&dot| scene.has(dot, &[Period, Ident]) && scene.is_joined(dot))?;
    let end = dot + if scene.has(dot + 2, &[LeftParen, RightParen]) { 4 } else { 2 };
    let span = scene.span_of(dot..end);
    let message = if scene.is_word(dot + 1, &["LENGTH", "SIZE", "COUNT", "LEN"]) {
        message!(LengthField)
    } else {
        message!(RecordField)
    };
    let mend = Mend::habit(message, span).once().doubt(span).remove(dot..end).ranked(Rank::Likely);
    (matches!(scene.kind(scene.back(1)), Ident | RightIndex) && scene.is_among_statements()).then_some(mend)
}

/// `n := IF …` or `n := CALL f`
pub fn statement_as_value(scene: &Scene) -> Option<Mend> {
    let (word, span) = (scene.at, scene.span(scene.at));
    if scene.error.expected != Expected::Factor || scene.starts_line(word) {
        return None;
    }
    if scene.has(word, &[Call, Ident]) {
        let mend = Mend::habit(message!(CallAsValue), span).fix(false, [Edit::remove(scene.text, span)]);
        return Some(mend.doubt(span).remove(word..word + 1));
    }
    let mut depth = 0;
    let end = scene.find(word, |next| {
        depth += i32::from(scene.kind(next) == LeftParen) - i32::from(scene.kind(next) == RightParen);
        depth < 0 || matches!(scene.kind(next), Semicolon | Begin | End | Call | Assign | Eof)
    })?;
    let mend = Mend::habit(message!(IfAsValue), span).replace(word..end, scene.unknown_value(word..end));
    let is_choice = scene.kind(word) == If && (word..end).any(|it| matches!(scene.kind(it), Then | Else));
    is_choice.then(|| mend.ranked(Rank::Likely))
}

/// Python's `n := a IF a > b ELSE b`
pub fn trailing_if(scene: &Scene) -> Option<Mend> {
    let word = Some(scene.at).filter(|&word| scene.has(word, &[If]) && !scene.starts_line(word))?;
    let is_other = |next| scene.kind(next).is_keyword() || scene.kind(next) == Semicolon || scene.starts_line(next);
    let otherwise = scene.find(word + 1, is_other).filter(|&next| scene.kind(next) == Else)?;
    let end = scene.end_of_value(otherwise + 1).filter(|_| ENDS_OPERAND.contains(scene.kind(scene.back(1))))?;
    Some(Mend::habit(message!(IfAsValue), scene.span(word)).remove(word..end).and_semicolon(scene, end))
}

/// `a := (1, 2, 3)` or `a := [1, 2, 3]`
pub fn value_list(scene: &Scene) -> Option<Mend> {
    let start = scene.start_of(&[Rule::AssignSt])?;
    let open = scene.end_of_factor(start).filter(|&sign| scene.kind(sign) == Assign)? + 1;
    let close = scene.closing(open).filter(|&close| scene.kind(open) != Begin && close > scene.at)?;
    let span = scene.span_of(open..close + 1);
    let mend = Mend::habit(message!(ValueList), span).explain(span).replace(open..close + 1, [Ident]);
    (scene.split(open + 1..close, |it| scene.kind(it) == Comma).len() > 1).then(|| mend.ranked(Rank::Unlikely))
}

/// `3x`, `4ac` or `2(a + b)`
pub fn implied_product(scene: &Scene) -> Option<Mend> {
    let first = Some(scene.back(1)).filter(|&first| scene.has(first, &[Number]) && scene.is_joined(first))?;
    let end = scene.end_of_factor(scene.at).filter(|_| scene.is_among_statements())?;
    let word = scene.text_of(scene.at..end);
    if scene.kind(scene.at) == Ident && scene.role_of(scene.at).is_none() {
        let letters = word.chars().map(String::from).collect::<Vec<_>>().join(" * ");
        let mend = Mend::habit(
            message!(ImpliedProduct, number = scene.word(first), factor = letters),
            scene.span_of(first..end),
        );
        let is_algebra = word.len() <= 3 && !scene.nearly_spells(scene.at, &[To, Do, Then, End]);
        return is_algebra.then(|| mend.remove(scene.at..end).ranked(Rank::Likely));
    }
    let habit = message!(ImpliedProduct, number = scene.word(first), factor = word);
    let mend = Mend::habit(habit, scene.span_of(first..end)).fix(false, [Edit::insert(scene.offset(scene.at), " * ")]);
    Some(mend.insert(scene.at, [Times]).ranked(Rank::Likely))
}

/// `0xFF`, `0b101`, `1e6` or `10L`
pub fn number_notation(scene: &Scene) -> Option<Mend> {
    let first = Some(scene.back(1)).filter(|&first| scene.has(first, &[Number, Ident]) && scene.is_joined(first))?;
    let (number, letters) = (scene.word(first).parse::<u32>().ok()?, scene.word(scene.at).to_ascii_uppercase());
    let value = match (number, letters.split_at_checked(1)?) {
        _ if scene.role_of(scene.at).is_some() => return None,
        (0, ("X", digits)) => u32::from_str_radix(digits, 16).ok()?,
        (0, ("O", digits)) => u32::from_str_radix(digits, 8).ok()?,
        (0, ("B", digits)) => u32::from_str_radix(digits, 2).ok()?,
        (_, ("E", exponent)) => number.checked_mul(10u32.checked_pow(exponent.parse().ok()?)?)?,
        (_, ("L" | "U", "" | "L" | "LL")) => number,
        _ => return None,
    };
    let span = scene.span_of(first..first + 2);
    let mend = Mend::habit(message!(NumberNotation, number = value.to_string()), span);
    Some(mend.fix(false, [Edit::replace(span, value.to_string())]).replace(first..first + 2, [Number]))
}
