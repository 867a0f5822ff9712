//! The headings of the program and its routines.

use std::ops::Range;

use super::prelude::*;
use crate::diagnostics::problems::Foreign;
use crate::diagnostics::spelling::in_case_of;

impl ErrorContext<'_> {
    /// The positions between the parentheses of the parameters that the error is in.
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

    /// The parameters in KPL, however they are written. `&` and `*` become `VAR`.
    fn parameters_in_kpl(&self, list: Range<usize>) -> String {
        let parameters = self.split(list.clone(), |it| matches!(self.kind(it), Comma | Semicolon));
        let in_kpl = |parameter: Range<usize>| {
            let name = *self.parameter_names(parameter.clone()).first()?;
            let is_reference = parameter.clone().any(|it| matches!(self.word(it), "&" | "*") || self.kind(it) == Var);
            // In `a, b : CHAR`, the type comes with a later name.
            let type_word = (parameter.start..list.end).find(|&it| self.is_type_word(it)).unwrap_or(name);
            Some(format!(
                "{}{} : {}",
                if is_reference { "VAR " } else { "" },
                self.word(name),
                self.basic_type(type_word)
            ))
        };
        parameters.into_iter().filter_map(in_kpl).collect::<Vec<_>>().join("; ")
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
pub fn program_parameters(context: &ErrorContext) -> Option<Correction> {
    if context.at != 2 || context.kind(context.at) != LeftParen {
        return None;
    }
    let close = context.closing(context.at)?;
    let span = context.span_of(context.at..close + 1);
    let is_standard_pascal =
        (context.at + 1..close).all(|it| context.kind(it) == Comma || context.is_word(it, &["INPUT", "OUTPUT"]));
    let correction = Correction::known(message!(ProgramParameters), span)
        .fix(is_standard_pascal, [Edit::remove(context.text, span)]);
    Some(correction.remove(context.at..close + 1))
}

/// `int square(int x)`, `void show()` or `def show(x):`
pub fn foreign_heading(context: &ErrorContext) -> Option<Correction> {
    let is_opener =
        |&it: &usize| context.is_type_word(it) || context.is_word(it, &["VOID", "DEF", "FUNC", "FN", "SUB", "PROC"]);
    let start =
        context.declaration_start().filter(is_opener).filter(|&start| context.has(start + 1, &[Ident, LeftParen]))?;
    let (name, close) = (start + 1, context.closing(start + 2)?);
    let mut end = close + 1 + usize::from(context.kind(close + 1) == Colon);
    end += usize::from(context.is_type_word(end) && !context.starts_line(end));
    let has_semicolon = context.kind(end) == Semicolon;
    end += usize::from(has_semicolon);
    let (span, whole) = (context.span(start), context.span_of(start..end));
    if context.is_word(name, &["MAIN"]) {
        return Some(
            Correction::known(message!(MainFunction), context.span(name))
                .hiding_lexical_errors_in(whole)
                .remove(start..end),
        );
    }
    if has_semicolon && context.kind(close + 1) == Semicolon && !matches!(context.kind(end), Begin | Var) {
        return Some(
            Correction::known(message!(Forward, name = context.word(name)), span)
                .dropping_name(context.token(name))
                .remove(start..end),
        );
    }
    let names = context.parameter_names(name + 2..close);
    let heading = [New(Procedure), Kept(name)].into_iter().chain(untyped(&names));
    let list = context.parameters_in_kpl(name + 2..close);
    let kpl = if list.is_empty() { context.word(name).to_owned() } else { format!("{}({list})", context.word(name)) };
    let correction = Correction::known(message!(ForeignHeading, heading = Value::kpl(&kpl)), span)
        .hiding_lexical_errors_in(whole)
        .unchecked(context.span(name));
    Some(correction.replace(start..end, heading.chain([New(Semicolon)])))
}

/// `PROCEDURE p; FORWARD;`
pub fn forward(context: &ErrorContext) -> Option<Correction> {
    if context.is_among_statements() {
        return None;
    }
    let routine = context.innermost(&[Rule::FuncDecl, Rule::ProcDecl])?.start;
    let word = [context.at, context.back(1)].into_iter().find(|&word| context.is_word(word, &["FORWARD"]))?;
    let start = if context.kind(word + 1) == Semicolon { routine } else { return None };
    let correction = Correction::known(message!(Forward, name = context.word(start + 1)), context.span(word));
    context.has(start + 1, &[Ident]).then(|| correction.dropping_name(context.token(start + 1)).remove(start..word + 2))
}

/// `(INTEGER a, int b)`
pub fn types_before_parameters(context: &ErrorContext) -> Option<Correction> {
    let list = context.parameters()?;
    let first = [context.at, context.back(1)]
        .into_iter()
        .find(|&it| context.is_type_word(it) && context.kind(it - 1) != Colon)?;
    let name = (first + 1..first + 3)
        .find(|&name| context.has(name, &[Ident]))
        .filter(|&name| context.kind(name + 1) != Colon)?;
    let message = message!(ParameterTypeFirst, kpl = Value::kpl(&context.parameters_in_kpl(list.clone())));
    let correction = Correction::known(message, context.span_of(first..name + 1))
        .hiding_lexical_errors_in(context.span_of(list.clone()));
    Some(
        correction
            .replace(list.start - 1..list.end + 1, untyped(&context.parameter_names(list)))
            .with_priority(Priority::Medium),
    )
}

/// `(&a : INTEGER)`, `(a : &INTEGER)` or `(a : *INTEGER)`
pub fn reference_parameter(context: &ErrorContext) -> Option<Correction> {
    let list = context.parameters()?;
    let is_before_name = context.error.expected == Expected::Parameter && context.is_joined(context.at);
    let is_before_type = context.error.expected == Expected::BasicType && context.is_type_word(context.at + 1);
    if !matches!(context.word(context.at), "&" | "*") || !is_before_name && !is_before_type {
        return None;
    }
    let (kpl, whole) = (context.parameters_in_kpl(list.clone()), context.span_of(list.clone()));
    let correction = Correction::known(message!(ReferenceParameter, kpl = Value::kpl(&kpl)), context.span(context.at));
    let correction = correction.fix(false, [Edit::replace(whole, kpl)]).hiding_lexical_errors_in(whole);
    Some(correction.replace(list.start - 1..list.end + 1, untyped(&context.parameter_names(list))))
}

/// `(a, b)`
pub fn untyped_parameters(context: &ErrorContext) -> Option<Correction> {
    if !context.expects(Colon) {
        return None;
    }
    let list = context.parameters()?;
    let first = context.at - 1;
    let is_untyped = (first..list.end).all(|it| matches!(context.kind(it), Ident | Comma | Semicolon | Var));
    let name_ends_here = matches!(context.kind(context.at), Comma | Semicolon | RightParen);
    // It may be C's `void`.
    let correction = Correction::known(message!(UntypedParameter), context.span(first)).unchecked(context.span(first));
    let correction = correction.replace(list.start - 1..list.end + 1, untyped(&context.parameter_names(list)));
    (is_untyped && name_ends_here).then(|| correction.with_priority(Priority::Medium))
}

/// `(a : INTEGER, b : CHAR)`
pub fn parameter_comma(context: &ErrorContext) -> Option<Correction> {
    let is_comma = context.rule() == Rule::Params && context.has(context.at, &[Comma]);
    let span = context.span(context.at);
    let correction = Correction::known(message!(ParameterComma), span).fix(true, [Edit::replace(span, ";")]);
    (is_comma && FIRST_PARAM.contains(context.kind(context.at + 1)))
        .then(|| correction.replace(context.at..context.at + 1, [Semicolon]))
}

/// An array or a type's name, as a parameter or a result.
pub fn other_than_basic_type(context: &ErrorContext) -> Option<Correction> {
    let is_other = context.error.expected == Expected::BasicType && FIRST_TYPE.contains(context.kind(context.at));
    if !is_other || context.nearly_spells(context.at, &[Integer, Char]) && context.role_of(context.at).is_none() {
        return None;
    }
    let of = |start| {
        context.find(start, |next| matches!(context.kind(next), Of | Semicolon)).filter(|&it| context.kind(it) == Of)
    };
    let mut last = context.at;
    while context.kind(last) == Array {
        last = of(last)? + 1;
    }
    let span = context.span_of(context.at..last + 1);
    let message = if context.rule() == Rule::Param { message!(ParameterType) } else { message!(ResultType) };
    let correction = match context.start_of(&[Rule::FuncDecl]) {
        Some(function) if context.is_word(context.at, &["VOID"]) => {
            Correction::known(message!(VoidResult), span).unchecked(context.span(function + 1))
        }
        _ if Foreign::is_integer(context.word(context.at)) && context.role_of(context.at).is_none() => {
            Correction::known(message, span)
                .fix(true, [Edit::replace(span, in_case_of(context.word(context.at), "INTEGER"))])
        }
        _ => Correction::known(message, span),
    };
    let correction = correction.hiding_lexical_errors_in(span).replace(context.at..last + 1, [Integer]);
    Some(correction.with_priority(Priority::Medium))
}

/// `FUNCTION f(n : INTEGER);`
pub fn no_result_type(context: &ErrorContext) -> Option<Correction> {
    if !context.expects(Colon) {
        return None;
    }
    let name = context.span(context.start_of(&[Rule::FuncDecl])? + 1);
    // It may have been meant as a procedure.
    let correction =
        Correction::known(message!(NoResultType), name).unchecked(name).insert(context.at, [Colon, Integer]);
    (context.kind(context.at) == Semicolon && FIRST_BLOCK.contains(context.kind(context.at + 1))).then_some(correction)
}

/// `PROCEDURE p : INTEGER;`
pub fn procedure_result(context: &ErrorContext) -> Option<Correction> {
    if !context.has(context.at, &[Colon]) {
        return None;
    }
    let name = context.span(context.start_of(&[Rule::ProcDecl])? + 1);
    let result = context.at..context.at + 2;
    // It may have been meant as a function.
    let correction =
        Correction::known(message!(ProcedureResult), context.span_of(result.clone())).unchecked(name).remove(result);
    (context.is_type_word(context.at + 1) || context.is_word(context.at + 1, &["VOID"]))
        .then(|| correction.with_priority(Priority::Medium))
}

/// `PROGRAM my first program;` or `PROGRAM ex-1;`
pub fn program_name(context: &ErrorContext) -> Option<Correction> {
    if context.construct().0 != Rule::Program || !context.has(0, &[Program]) || context.at > 2 {
        return None;
    }
    let end = context.find(context.at, |next| context.kind(next) == Semicolon || context.starts_line(next))?;
    let is_word = |it| matches!(context.kind(it), Ident | Number | Minus | Period | Program);
    let correction = Correction::known(message!(ProgramName), context.span_of(1..end))
        .hiding_lexical_errors_in(context.span_of(1..end))
        .replace(1..end, [Ident]);
    (end > 2 && context.kind(end) == Semicolon && (1..end).all(is_word) && !context.starts_line(1))
        .then_some(correction)
}
