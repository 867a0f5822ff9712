//! Declarations of constants and variables as other languages write them.

use std::ops::Range;

use super::prelude::*;
use crate::recovery::declared::DeclaredAs;

impl ErrorContext<'_> {
    /// `a, b, c`
    fn names_from(&self, first: usize) -> Vec<usize> {
        std::iter::successors(Some(first), |&name| self.has(name + 1, &[Comma, Ident]).then_some(name + 2)).collect()
    }

    /// The type that starts there, if it is well-formed.
    fn type_at(&self, start: usize) -> Option<Range<usize>> {
        const ARRAY: [TokenKind; 5] = [Array, LeftIndex, Number, RightIndex, Of];
        let last = (start..).step_by(ARRAY.len()).find(|&next| !self.has(next, &ARRAY))?;
        matches!(self.kind(last), Integer | Char | Ident).then_some(start..last + 1)
    }

    /// What follows the `=` or `:=` among these tokens.
    fn value_in(&self, mut range: Range<usize>) -> Option<&str> {
        let sign = range.find(|&it| matches!(self.kind(it), Equal | Assign))?;
        (!range.is_empty()).then(|| self.text_of(sign + 1..range.end))
    }

    /// Whether more declarations follow this one. If not, it may be the first statement of a block that lacks its `BEGIN`.
    fn is_among_declarations(&self) -> bool {
        let next = self.end_of_clause(self.at + 1);
        let next = next + usize::from(self.kind(next) == Semicolon);
        let is_defined =
            |name| self.kind(name) == Ident && self.role_of(name).is_none() && self.kind(name + 1) == Assign;
        FIRST_BLOCK.contains(self.kind(next)) || matches!(self.kind(next + 1), Colon | Equal) || is_defined(next)
    }
}

/// `a : type; b : type;`, with an unknown type if none is given.
fn variables(names: &[usize], data_type: Option<Range<usize>>) -> Vec<Piece> {
    let data_type = data_type.map_or(vec![New(Integer)], |range| range.map(Kept).collect());
    names.iter().flat_map(|&name| [&[Kept(name), New(Colon)], &data_type[..], &[New(Semicolon)]].concat()).collect()
}

/// `a, b : INTEGER`, among the variables or the parameters.
pub fn name_list(context: &ErrorContext) -> Option<Correction> {
    const LONGEST_REPEATED: usize = 100;
    let (start, first) = (context.start_of(&[Rule::VarDecl, Rule::Param])?, context.at - 1);
    let names = context.names_from(first);
    if names.len() < 2 || !context.expects(Colon) {
        return None;
    }
    let colon = names.last()? + 1;
    if context.kind(colon) != Colon {
        return None;
    }
    let data_type = context.type_at(colon + 1);
    let is_allowed = context.rule() == Rule::VarDecl || FIRST_BASIC_TYPE.contains(context.kind(colon + 1));
    let data_type =
        data_type.filter(|range| is_allowed && matches!(context.kind(range.end), Semicolon | RightParen | Comma));
    let written = data_type.clone().map_or("INTEGER", |range| context.text_of(range));
    let [one, other] = [names[0], names[1]].map(|name| format!("{} : {written}", context.word(name)));
    let mut correction = Correction::known(
        message!(NameList, first = Value::kpl(&one), second = Value::kpl(&other)),
        context.span_of(first..colon),
    );
    let separator = format!(" : {written}; {}", &context.text[Span::new(context.offset(start), context.offset(first))]);
    if data_type.is_some() && separator.len() <= LONGEST_REPEATED {
        let edit = |&name: &usize| Edit::replace(context.with_next_space(context.span(name - 1)), &separator);
        // Copies of a faulty type would be new mistakes.
        correction = correction
            .fix(!written.contains('[') && !written.contains(".."), names[1..].iter().map(edit).collect::<Vec<_>>());
    }
    let by_reference = (start < first).then_some(New(Var));
    let each = |&name: &usize| [variables(&[name], data_type.clone()), by_reference.into_iter().collect()].concat();
    Some(correction.replace(first..colon - 1, names[..names.len() - 1].iter().flat_map(each)))
}

/// `int a = 0, b;`, wherever it is.
pub fn type_before_name(context: &ErrorContext) -> Option<Correction> {
    let statement = context.leading_name().or((context.error.expected == Expected::Statement).then_some(context.at));
    let after_statement = (context.is_among_statements() && context.starts_line(context.at)).then_some(context.at);
    let start = context.declaration_start().or(statement).or(after_statement).filter(|&it| context.is_type_word(it))?;
    let first = context.find(start, |next| {
        !context.is_type_word(next) && !matches!(context.kind(next), LeftIndex | Number | RightIndex)
    })?;
    let end = context.end_of_clause(first + 1);
    if !context.has(first, &[Ident])
        || end > first + 1 && !matches!(context.kind(first + 1), Comma | Equal | Assign | LeftIndex)
    {
        return None;
    }
    let declarators = context.split(first..end, |it| context.kind(it) == Comma).into_iter();
    let names: Vec<usize> = declarators
        .map(|it| it.start + usize::from(context.is_type_word(it.start)))
        .filter(|&it| context.kind(it) == Ident)
        .collect();
    let basic = context.basic_type(start);
    let data_type = context.array_of(basic, if first > start + 1 { start + 1 } else { first + 1 });
    let message = match context.value_in(first..end) {
        Some(value) if names.len() == 1 && data_type == basic => {
            message!(TypeBeforeNameAndValue, name = context.word(first), data_type = basic, value = Value::kpl(value))
        }
        _ => message!(TypeBeforeName, name = context.word(first), data_type),
    };
    let correction = Correction::known(message, context.span_of(start..first + 1))
        .hiding_lexical_errors_in(context.span_of(start..end));
    let gap = context.is_among_statements().then_some(Semicolon);
    let correction = correction
        .replace(start..end + usize::from(context.kind(end) == Semicolon), gap)
        .with_priority(Priority::Medium);
    context.declare(correction, Var, variables(&names, None), start)
}

/// `n : INTEGER;` or `VAR n := 0;`, after `BEGIN`.
pub fn declared_among_statements(context: &ErrorContext) -> Option<Correction> {
    let has_keyword = context.has(context.at, &[Var, Ident]) && context.is_among_statements();
    let start = if has_keyword { context.at } else { context.leading_name()? };
    let first = start + usize::from(has_keyword);
    let (mut end, mut declarations) = (first, Vec::new());
    loop {
        let names = context.names_from(end);
        let colon = names.last()? + 1;
        let is_typed = context.kind(colon) == Colon
            && (context.is_type_word(colon + 1)
                || context.kind(colon + 1) == Array
                || context.role_of(colon + 1) == Some(DeclaredAs::ConstantOrType) && has_keyword);
        let is_untyped = has_keyword && end == first && context.role_of(first).is_none();
        if context.kind(end) != Ident || !is_typed && !is_untyped {
            break;
        }
        end = context.end_of_clause(colon);
        declarations.extend(variables(&names, context.type_at(colon + 1).filter(|it| is_typed && it.end == end)));
        end += usize::from(context.kind(end) == Semicolon);
    }
    let message = match context.value_in(first..context.end_of_clause(first + 1)) {
        Some(value) => message!(DeclaredAndSet, name = context.word(first), value = Value::kpl(value)),
        None => message!(DeclaredAmongStatements, name = context.word(first), section = "VAR"),
    };
    let correction = Correction::known(message, context.span(start))
        .replace(start..end, [Semicolon])
        .with_priority(Priority::Medium);
    if end > first { context.declare(correction, Var, declarations, start) } else { None }
}

/// `n : INTEGER = 0;` or `n := 0;`, under `VAR`.
pub fn initial_value(context: &ErrorContext) -> Option<Correction> {
    if !context.has(context.at, &[Equal]) && !context.has(context.at, &[Assign]) {
        return None;
    }
    let name = context.start_of(&[Rule::VarDecl])?;
    let is_typed = context.expects(Semicolon);
    let end = if is_typed { context.end_of_clause(context.at + 2) } else { context.end_of_value(context.at + 1)? };
    let is_value = !FOLLOW_STATEMENT.contains(context.kind(context.at + 1)) && !context.starts_line(context.at + 1);
    // `t = u` may be a type in the wrong section, or a variable whose `:` was mistyped.
    let is_type = context.kind(context.at + 1) == Ident && context.kind(context.at) == Equal;
    if !is_value || !is_typed && (!context.expects(Colon) || !context.is_among_declarations() || is_type) {
        return None;
    }
    let span = context.span_of(context.at..end);
    let unknown_type = if is_typed { Vec::new() } else { vec![Colon, Integer] };
    let data_type = if is_typed { context.text_of(name + 2..context.at) } else { "INTEGER" };
    let message = message!(
        InitialValue,
        name = context.word(name),
        data_type = Value::kpl(data_type),
        value = context.kpl_of(context.at + 1..end)
    );
    Some(
        Correction::known(message, span)
            .hiding_lexical_errors_in(span)
            .replace(context.at..end, unknown_type)
            .with_priority(Priority::Medium),
    )
}

/// `VAR n;` or `VAR a, b;`
pub fn no_type(context: &ErrorContext) -> Option<Correction> {
    if !context.expects(Colon) {
        return None;
    }
    let first = context.start_of(&[Rule::VarDecl])?;
    let names = context.names_from(first);
    let end = names.last()? + 1;
    if !context.has(end, &[Semicolon]) {
        return None;
    }
    let type_follows = FIRST_BASIC_TYPE.with(&[Array]).contains(context.kind(end + 1)) && !context.starts_line(end + 1)
        || context.role_of(end + 1) == Some(DeclaredAs::ConstantOrType) && context.kind(end + 2) == Semicolon;
    let correction =
        Correction::known(message!(NoType), context.span(first)).replace(first..end + 1, variables(&names, None));
    let is_typing_mistake = type_follows || context.kind(end + 1) == Colon || context.nearly_spells(first, &[Begin]);
    (!is_typing_mistake && context.role_of(first) != Some(DeclaredAs::Routine)).then_some(correction)
}

/// `CONST a := 1`
pub fn assign_in_definition(context: &ErrorContext) -> Option<Correction> {
    let span = context.span(context.at);
    let is_definition = context.expects(Equal) && context.has(context.at, &[Assign]) && context.is_among_declarations();
    let correction =
        Correction::known(message!(AssignInDefinition), span).fix(true, [Edit::spaced(context.text, span, "=")]);
    is_definition.then(|| correction.replace(context.at..context.at + 1, [Equal]).with_priority(Priority::Medium))
}

/// `CONST n : INTEGER = 1` or `CONST int n = 1`
pub fn typed_constant(context: &ErrorContext) -> Option<Correction> {
    let start = match context.start_of(&[Rule::ConstDecl]) {
        None if context.kind(context.back(1)) == Const => context.declaration_start()?,
        start => start?,
    };
    let (name, extra) = match context.kind(start + 1) {
        Colon if context.is_type_word(start + 2) => (start, start + 1..start + 3),
        Ident if context.is_type_word(start) => (start + 1, start..start + 1),
        _ => return None,
    };
    let equal = extra.end.max(name + 1);
    let correction =
        Correction::known(message!(TypedConstant, name = context.word(name)), context.span_of(extra.clone()));
    let has_value = matches!(context.kind(equal), Equal | Assign) && context.has(name, &[Ident]);
    has_value.then(|| correction.remove(extra).replace(equal..equal + 1, [Equal]))
}

/// `CONST m = n * 2`
pub fn calculated_constant(context: &ErrorContext) -> Option<Correction> {
    let name =
        context.start_of(&[Rule::ConstDecl]).filter(|&name| context.at > name + 1 && context.has(name, &[Ident]))?;
    let end = context.end_of_value(name + 2).filter(|&end| end > context.at && context.kind(end) != Equal)?;
    let span = context.span_of(name + 2..end);
    let correction =
        Correction::known(message!(CalculatedConstant, name = context.word(name)), span).hiding_lexical_errors_in(span);
    Some(correction.replace(name + 2..end, [Ident]).with_priority(Priority::Medium))
}

/// `DIM n AS INTEGER` or `DECLARE n`
pub fn dim(context: &ErrorContext) -> Option<Correction> {
    const WORDS: &[&str] = &["DIM", "DECLARE"];
    let start = context.declaration_start().or(context.statement_word(WORDS))?;
    if !context.is_word(start, WORDS) || !context.has(start + 1, &[Ident]) {
        return None;
    }
    let end = context.end_of_clause(start + 2);
    let names: Vec<usize> =
        context.split(start + 1..end, |it| context.kind(it) == Comma).iter().map(|it| it.start).collect();
    let correction = Correction::known(message!(DimDeclaration, name = context.word(start + 1)), context.span(start));
    let gap = context.is_among_statements().then_some(Semicolon);
    let correction = correction.replace(start..end + usize::from(context.kind(end) == Semicolon), gap);
    context.declare(correction, Var, variables(&names, None), start)
}
