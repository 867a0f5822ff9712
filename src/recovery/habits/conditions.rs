//! Conditions as other languages write them.

use super::prelude::*;

const AND: &[&str] = &["AND", "&&", "&"];
const OR: &[&str] = &["OR", "||", "|", "XOR"];
const IN: &[&str] = &["IN", "BETWEEN"];
const NOT: &[&str] = &["NOT", "!"];

/// Where the condition that the halt is in starts, and the keyword that must follow it.
fn condition(scene: &Scene) -> Option<(usize, TokenKind)> {
    let head = scene.start_of(&[Rule::IfSt, Rule::WhileSt])?;
    let keyword = if scene.kind(head) == If { Then } else { Do };
    (head..scene.at).all(|it| scene.kind(it) != keyword).then_some((head + 1, keyword))
}

/// `IF (a < b) THEN`, or C's `IF (a < b)` with no `THEN`
pub fn parenthesized(scene: &Scene) -> Option<Mend> {
    let (open, keyword) = condition(scene).filter(|&(open, _)| scene.has(open, &[LeftParen]))?;
    let close = scene.closing(open).filter(|_| COMPARATORS.contains(scene.kind(scene.at)))?;
    let is_one_comparison =
        scene.end_of_value(open + 1) == Some(scene.at) && scene.end_of_value(scene.at + 1) == Some(close);
    let next = scene.kind(close + 1);
    let is_bare = FIRST_STATEMENT.contains(next) && !scene.is_word(close + 1, &[AND, OR].concat());
    if !is_one_comparison || !is_bare && !matches!(next, Then | Do | Colon) {
        return None;
    }
    let ending = if is_bare { format!(" {}", keyword.spelling()) } else { String::new() };
    let edits = [(open, open + 1, ""), (close - 1, close, &*ending)].map(|(left, right, new)| {
        let (left, right) = (scene.span(left), scene.span(right));
        let gone = if left.start == scene.offset(open) {
            Span::new(left.start, right.start)
        } else {
            Span::new(left.end, right.end)
        };
        Edit::spaced(scene.text, gone, new)
    });
    let (opener, closer) = (scene.kind(open - 1).spelling(), keyword.spelling());
    let habit = if is_bare {
        message!(ConditionWithoutKeyword, opener, keyword = closer)
    } else {
        message!(ParenthesizedCondition, opener, keyword = closer)
    };
    let mend = Mend::habit(habit, scene.span_of(open..close + 1))
        .fix(!is_bare || !scene.nearly_spells(close + 1, &[keyword]), edits);
    Some(mend.remove(open..open + 1).replace(close..close + 1, is_bare.then_some(keyword)))
}

/// `IF n := 0` or `IF n ! 0`
pub fn wrong_comparator(scene: &Scene) -> Option<Mend> {
    let (start, keyword) = condition(scene)?;
    let (message, comparator) = match scene.word(scene.at) {
        ":=" => (message!(AssignInCondition), Equal),
        "!" | "#" => (message!(HalfNotEqual), NotEqual),
        _ => return None,
    };
    let is_whole =
        scene.end_of_value(start) == Some(scene.at) && scene.kind(scene.end_of_value(scene.at + 1)?) == keyword;
    let span = scene.span(scene.at);
    let mend = Mend::habit(message, span).fix(false, [Edit::spaced(scene.text, span, comparator.spelling())]);
    is_whole.then(|| mend.doubt(span).replace(scene.at..scene.at + 1, [comparator]))
}

/// `IF found THEN`
pub fn no_comparison(scene: &Scene) -> Option<Mend> {
    let (start, _) = condition(scene).filter(|&(_, keyword)| scene.has(scene.at, &[keyword]))?;
    let value = start..scene.at;
    let message = if scene.is_word(start, &["TRUE"]) { message!(AlwaysTrue) } else { message!(NoComparison) };
    let mend = Mend::habit(message, scene.span_of(value.clone())).doubt(scene.span_of(value));
    let is_truth = scene.end_of_factor(start) == Some(scene.at);
    (scene.error.expected == Expected::Comparator && is_truth)
        .then(|| mend.insert(scene.at, [Equal, Ident]).ranked(Rank::Likely))
}

/// `AND`, `OR`, `NOT`, `? :`, and a comparison where a value is due. However many, they are one mistake.
pub fn logic(scene: &Scene) -> Option<Mend> {
    let has_operand = |it| {
        FIRST_EXPRESSION.contains(scene.kind(it + 1))
            || scene.is_word(it + 1, &["!"])
            || scene.kind(it + 1) == LeftIndex
    };
    let is_infix = |it, words| scene.is_word(it, words) && ENDS_OPERAND.contains(scene.kind(it - 1)) && has_operand(it);
    let is_not = |it| {
        scene.is_word(it, NOT)
            && scene.role_of(it).is_none()
            && (FIRST_FACTOR.contains(scene.kind(it + 1)) || scene.is_word(it + 1, NOT))
    };
    let is_comparator = |it| {
        COMPARATORS.contains(scene.kind(it))
            && ENDS_OPERAND.contains(scene.kind(it - 1))
            && !scene.token(it).is_supplied()
            && has_operand(it)
    };
    let at = Some(scene.at).filter(|_| scene.is_among_statements())?;
    if !(is_comparator(at)
        || is_not(at)
        || is_not(at - 1)
        || [AND, OR, IN, &["?"]].iter().any(|words| is_infix(at, words)))
    {
        return None;
    }
    let condition = condition(scene);
    let outermost = scene.rules.iter().rev().take_while(|open| open.start > scene.construct().1).last();
    let start = match (condition, outermost) {
        (Some((start, _)), _) => start,
        (None, Some(part)) if part.rule == Rule::Expression => part.start,
        (None, Some(brackets)) => brackets.start + 1,
        // The parser has finished the assignment.
        (None, None) => {
            scene
                .before_in_group(at)
                .take_while(|&it| !FOLLOW_STATEMENT.with(&[Then, Do]).contains(scene.kind(it)))
                .find(|&it| matches!(scene.kind(it), Assign | To))?
                + 1
        }
    };
    let is_bracketed = |open| condition.is_none() && matches!(scene.kind(open), LeftParen | LeftIndex);
    let is_c_head = |&close: &usize| {
        close > at && FIRST_STATEMENT.contains(scene.kind(close + 1)) && !scene.is_word(close + 1, &[AND, OR].concat())
    };
    let end = match scene.closing(start).filter(|_| condition.is_some()).filter(is_c_head) {
        _ if is_bracketed(start - 1) => scene.closing(start - 1)?,
        Some(close) => close + 1,
        None => scene.end_of_phrase(at + 1),
    };
    let first = |test: &dyn Fn(usize) -> bool| (start..end).find(|&it| test(it));
    let compared_twice =
        condition.is_some() && scene.innermost(&[Rule::Parenthesized, Rule::Arguments, Rule::Index]).is_none();
    let (message, word) = [
        (message!(ConditionalExpression), first(&|it| is_infix(it, &["?"]))),
        (message!(Membership), first(&|it| is_infix(it, IN))),
        (
            message!(LoopLogic),
            first(&|it| is_infix(it, AND) || is_infix(it, OR)).filter(|_| matches!(condition, Some((_, Do)))),
        ),
        (message!(AndOperator), first(&|it| is_infix(it, AND))),
        (message!(OrOperator), first(&|it| is_infix(it, OR))),
        (message!(NotOperator), first(&is_not)),
        (if compared_twice { message!(ChainedComparison) } else { message!(ComparisonAsValue) }, Some(at)),
    ]
    .into_iter()
    .find_map(|(message, word)| Some((message, word?)))?;
    let mut pieces = scene.unknown_value(start..end);
    if let Some((_, keyword)) = condition {
        pieces.extend(
            [Equal, Ident].into_iter().chain((!matches!(scene.kind(end), Then | Do)).then_some(keyword)).map(New),
        );
    }
    // One comparator, or one short word, may be a slip.
    let is_slight =
        word == at && (is_comparator(at) || scene.kind(at) == Stray) || first(&|it| scene.kind(it) == Assign).is_some();
    let mend = Mend::habit(message, scene.span(word)).replace(start..end, pieces);
    let mend = if scene.is_word(word, IN) { mend.explain(scene.span_of(word..end)) } else { mend };
    // Among arguments it may stand for a comma.
    let mend = if is_slight && is_bracketed(start - 1) { mend.doubt(scene.span(word)) } else { mend };
    Some(mend.ranked(if is_slight { Rank::Likely } else { Rank::Sure }))
}
