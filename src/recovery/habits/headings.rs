//! The headings of the program and its routines.

use std::ops::Range;

use super::prelude::*;

impl Scene<'_> {
    /// The positions between the parentheses of the parameters that the halt is in.
    fn parameters(&self) -> Option<Range<usize>> {
        let open = self.rules.iter().rev().take(2).find(|open| open.rule == Rule::Params)?.start;
        Some(open + 1..self.closing(open)?)
    }

    /// The name of each parameter, however it is written.
    fn parameter_names(&self, list: Range<usize>) -> Vec<usize> {
        let parameters = self.split(list, |it| matches!(self.kind(it), Comma | Semicolon)).into_iter();
        let is_name = |&it: &usize| self.kind(it) == Ident && !self.is_type_word(it) && !self.is_word(it, &["VOID"]);
        parameters.filter_map(|mut parameter| parameter.find(is_name)).collect()
    }
}

/// `(a : ?; b : ?)`, or nothing.
fn untyped(names: &[usize]) -> Vec<Piece> {
    let separators = [LeftParen].into_iter().chain(std::iter::repeat(Semicolon));
    let parameters =
        separators.zip(names).flat_map(|(before, &name)| [New(before), Kept(name), New(Colon), New(Integer)]);
    parameters.chain(names.first().map(|_| New(RightParen))).collect()
}

/// `PROGRAM p(input, output)`
pub fn program_parameters(scene: &Scene) -> Option<Mend> {
    let close = scene.closing(scene.at).filter(|_| scene.at == 2 && scene.kind(scene.at) == LeftParen)?;
    let span = scene.span_of(scene.at..close + 1);
    let is_pascals = (scene.at + 1..close).all(|it| scene.kind(it) == Comma || scene.is_word(it, &["INPUT", "OUTPUT"]));
    let mend = Mend::habit(message!(ProgramParameters), span).fix(is_pascals, [Edit::remove(scene.text, span)]);
    Some(mend.remove(scene.at..close + 1))
}

/// `int square(int x)`, `void show()` or `def show(x):`
pub fn foreign_heading(scene: &Scene) -> Option<Mend> {
    let is_opener =
        |&it: &usize| scene.is_type_word(it) || scene.is_word(it, &["VOID", "DEF", "FUNC", "FN", "SUB", "PROC"]);
    let start =
        scene.declaration_start().filter(is_opener).filter(|&start| scene.has(start + 1, &[Ident, LeftParen]))?;
    let (name, close) = (start + 1, scene.closing(start + 2)?);
    let mut end = close + 1 + usize::from(scene.kind(close + 1) == Colon);
    end += usize::from(scene.is_type_word(end) && !scene.starts_line(end));
    let has_semicolon = scene.kind(end) == Semicolon;
    end += usize::from(has_semicolon);
    let (span, whole) = (scene.span(start), scene.span_of(start..end));
    if scene.is_word(name, &["MAIN"]) {
        return Some(Mend::habit(message!(MainFunction), scene.span(name)).explain(whole).remove(start..end));
    }
    if has_semicolon && scene.kind(close + 1) == Semicolon && !matches!(scene.kind(end), Begin | Var) {
        return Some(
            Mend::habit(message!(Forward, name = scene.word(name)), span).losing(scene.token(name)).remove(start..end),
        );
    }
    let names = scene.parameter_names(name + 2..close);
    let heading = [New(Procedure), Kept(name)].into_iter().chain(untyped(&names));
    let typed = |&it: &usize| format!("{} : {}", scene.word(it), scene.basic_type(it - 1));
    let list = names.iter().map(typed).collect::<Vec<_>>().join("; ");
    let kpl = if list.is_empty() { scene.word(name).to_owned() } else { format!("{}({list})", scene.word(name)) };
    let mend =
        Mend::habit(message!(ForeignHeading, heading = Value::kpl(&kpl)), span).explain(whole).doubt(scene.span(name));
    Some(mend.replace(start..end, heading.chain([New(Semicolon)])))
}

/// `PROCEDURE p; FORWARD;`
pub fn forward(scene: &Scene) -> Option<Mend> {
    let routine = scene.innermost(&[Rule::FuncDecl, Rule::ProcDecl]).filter(|_| !scene.is_among_statements())?.start;
    let word = [scene.at, scene.back(1)].into_iter().find(|&word| scene.is_word(word, &["FORWARD"]))?;
    let start = if scene.kind(word + 1) == Semicolon { routine } else { return None };
    let mend = Mend::habit(message!(Forward, name = scene.word(start + 1)), scene.span(word));
    scene.has(start + 1, &[Ident]).then(|| mend.losing(scene.token(start + 1)).remove(start..word + 2))
}

/// `(INTEGER a, int b)`
pub fn types_before_parameters(scene: &Scene) -> Option<Mend> {
    let list = scene.parameters()?;
    let first =
        [scene.at, scene.back(1)].into_iter().find(|&it| scene.is_type_word(it) && scene.kind(it - 1) != Colon)?;
    let name =
        (first + 1..first + 3).find(|&name| scene.has(name, &[Ident])).filter(|&name| scene.kind(name + 1) != Colon)?;
    let habit = message!(ParameterTypeFirst, name = scene.word(name), data_type = scene.basic_type(first));
    let mend = Mend::habit(habit, scene.span_of(first..name + 1)).explain(scene.span_of(list.clone()));
    Some(mend.replace(list.start - 1..list.end + 1, untyped(&scene.parameter_names(list))).ranked(Rank::Likely))
}

/// `(a, b)`
pub fn untyped_parameters(scene: &Scene) -> Option<Mend> {
    let list = scene.parameters().filter(|_| scene.expects(Colon))?;
    let first = scene.at - 1;
    let is_untyped = (first..list.end).all(|it| matches!(scene.kind(it), Ident | Comma | Semicolon | Var));
    let is_last = matches!(scene.kind(scene.at), Comma | Semicolon | RightParen);
    // It may be C's `void`.
    let mend = Mend::habit(message!(UntypedParameter), scene.span(first)).doubt(scene.span(first));
    let mend = mend.replace(list.start - 1..list.end + 1, untyped(&scene.parameter_names(list)));
    (is_untyped && is_last).then(|| mend.ranked(Rank::Likely))
}

/// `(a : INTEGER, b : CHAR)`
pub fn parameter_comma(scene: &Scene) -> Option<Mend> {
    let is_comma = scene.rule() == Rule::Params && scene.has(scene.at, &[Comma]);
    let span = scene.span(scene.at);
    let mend = Mend::habit(message!(ParameterComma), span).fix(true, [Edit::replace(span, ";")]);
    (is_comma && FIRST_PARAM.contains(scene.kind(scene.at + 1)))
        .then(|| mend.replace(scene.at..scene.at + 1, [Semicolon]))
}

/// An array or a type's name, as a parameter or a result.
pub fn other_than_basic_type(scene: &Scene) -> Option<Mend> {
    let is_other = scene.error.expected == Expected::BasicType && FIRST_TYPE.contains(scene.kind(scene.at));
    if !is_other || scene.nearly_spells(scene.at, &[Integer, Char]) && scene.role_of(scene.at).is_none() {
        return None;
    }
    let of =
        |start| scene.find(start, |next| matches!(scene.kind(next), Of | Semicolon)).filter(|&it| scene.kind(it) == Of);
    let mut last = scene.at;
    while scene.kind(last) == Array {
        last = of(last)? + 1;
    }
    let span = scene.span_of(scene.at..last + 1);
    let message = if scene.rule() == Rule::Param { message!(ParameterType) } else { message!(ResultType) };
    let mend = match scene.start_of(&[Rule::FuncDecl]).filter(|_| scene.is_word(scene.at, &["VOID"])) {
        Some(function) => Mend::habit(message!(VoidResult), span).doubt(scene.span(function + 1)),
        None => Mend::habit(message, span),
    };
    let mend = mend.explain(span).replace(scene.at..last + 1, [Integer]);
    Some(mend.ranked(Rank::Likely))
}

/// `FUNCTION f(n : INTEGER);`
pub fn no_result_type(scene: &Scene) -> Option<Mend> {
    let name = scene.span(scene.start_of(&[Rule::FuncDecl]).filter(|_| scene.expects(Colon))? + 1);
    // It may have been meant as a procedure.
    let mend = Mend::habit(message!(NoResultType), name).doubt(name).insert(scene.at, [Colon, Integer]);
    (scene.kind(scene.at) == Semicolon && FIRST_BLOCK.contains(scene.kind(scene.at + 1))).then_some(mend)
}

/// `PROCEDURE p : INTEGER;`
pub fn procedure_result(scene: &Scene) -> Option<Mend> {
    let name = scene.span(scene.start_of(&[Rule::ProcDecl]).filter(|_| scene.has(scene.at, &[Colon]))? + 1);
    let result = scene.at..scene.at + 2;
    // It may have been meant as a function.
    let mend = Mend::habit(message!(ProcedureResult), scene.span_of(result.clone())).doubt(name).remove(result);
    (scene.is_type_word(scene.at + 1) || scene.is_word(scene.at + 1, &["VOID"])).then(|| mend.ranked(Rank::Likely))
}

/// `PROGRAM my first program;` or `PROGRAM ex-1;`
pub fn program_name(scene: &Scene) -> Option<Mend> {
    scene.start_of(&[Rule::Program]).filter(|_| scene.has(0, &[Program]) && scene.at <= 2)?;
    let end = scene.find(scene.at, |next| scene.kind(next) == Semicolon || scene.starts_line(next))?;
    let is_word = |it| matches!(scene.kind(it), Ident | Number | Minus | Period | Program);
    let mend = Mend::habit(message!(ProgramName), scene.span_of(1..end))
        .explain(scene.span_of(1..end))
        .replace(1..end, [Ident]);
    (end > 2 && scene.kind(end) == Semicolon && (1..end).all(is_word) && !scene.starts_line(1)).then_some(mend)
}
