//! Declarations of constants and variables as other languages write them.

use std::ops::Range;

use super::prelude::*;
use crate::recovery::declared::DeclaredAs;

const DECLARATIONS: &[Rule] = &[Rule::ConstDecl, Rule::TypeDecl, Rule::VarDecl];

impl Scene<'_> {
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

    /// The declaration, or the token after the last one, if the parser halted on its first or second token.
    pub fn declaration_start(&self) -> Option<usize> {
        let inside = self.start_of(DECLARATIONS).filter(|&start| start + 1 >= self.at);
        inside.or((self.expects(Begin) && !self.is_among_statements()).then_some(self.at))
    }

    /// Whether more declarations follow this one. If not, it may be the first statement of a block that lacks its `BEGIN`.
    fn is_among_declarations(&self) -> bool {
        let next = self.end_of_phrase(self.at + 1);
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
pub fn name_list(scene: &Scene) -> Option<Mend> {
    const LONGEST_REPEATED: usize = 100;
    let (start, first) = (scene.start_of(&[Rule::VarDecl, Rule::Param])?, scene.at - 1);
    let names = Some(scene.names_from(first)).filter(|names| names.len() > 1 && scene.expects(Colon))?;
    let colon = Some(names.last()? + 1).filter(|&colon| scene.kind(colon) == Colon)?;
    let data_type = scene.type_at(colon + 1);
    let is_allowed = scene.rule() == Rule::VarDecl || FIRST_BASIC_TYPE.contains(scene.kind(colon + 1));
    let data_type =
        data_type.filter(|range| is_allowed && matches!(scene.kind(range.end), Semicolon | RightParen | Comma));
    let written = data_type.clone().map_or("INTEGER", |range| scene.text_of(range));
    let [one, other] = [names[0], names[1]].map(|name| format!("{} : {written}", scene.word(name)));
    let mut mend = Mend::habit(message!(NameList, first = one, second = other), scene.span_of(first..colon));
    let separator = format!(" : {written}; {}", &scene.text[Span::new(scene.offset(start), scene.offset(first))]);
    if data_type.is_some() && separator.len() <= LONGEST_REPEATED {
        let edit = |&name: &usize| Edit::replace(scene.with_next_space(scene.span(name - 1)), &separator);
        // Copies of a faulty type would be new mistakes.
        mend = mend
            .fix(!written.contains('[') && !written.contains(".."), names[1..].iter().map(edit).collect::<Vec<_>>());
    }
    let by_reference = (start < first).then_some(New(Var));
    let each = |&name: &usize| [variables(&[name], data_type.clone()), by_reference.into_iter().collect()].concat();
    Some(mend.replace(first..colon - 1, names[..names.len() - 1].iter().flat_map(each)))
}

/// `int a = 0, b;`, wherever it stands.
pub fn type_before_name(scene: &Scene) -> Option<Mend> {
    let statement = scene.leading_name().or((scene.error.expected == Expected::Statement).then_some(scene.at));
    let after_statement = (scene.is_among_statements() && scene.starts_line(scene.at)).then_some(scene.at);
    let start = scene.declaration_start().or(statement).or(after_statement).filter(|&it| scene.is_type_word(it))?;
    let first = scene.find(start, |next| {
        !scene.is_type_word(next) && !matches!(scene.kind(next), LeftIndex | Number | RightIndex)
    })?;
    let end = scene.end_of_phrase(first + 1);
    if !scene.has(first, &[Ident])
        || end > first + 1 && !matches!(scene.kind(first + 1), Comma | Equal | Assign | LeftIndex)
    {
        return None;
    }
    let declarators = scene.split(first..end, |it| scene.kind(it) == Comma).into_iter();
    let names: Vec<usize> = declarators
        .map(|it| it.start + usize::from(scene.is_type_word(it.start)))
        .filter(|&it| scene.kind(it) == Ident)
        .collect();
    let basic = scene.basic_type(start);
    let data_type = scene.array_of(basic, if first > start + 1 { start + 1 } else { first + 1 });
    let habit = match scene.value_in(first..end).filter(|_| names.len() == 1 && data_type == basic) {
        Some(value) => message!(TypeBeforeNameAndValue, name = scene.word(first), data_type = basic, value),
        None => message!(TypeBeforeName, name = scene.word(first), data_type),
    };
    let mend = Mend::habit(habit, scene.span_of(start..first + 1)).explain(scene.span_of(start..end));
    let gap = scene.is_among_statements().then_some(Semicolon);
    let mend = mend.replace(start..end + usize::from(scene.kind(end) == Semicolon), gap).ranked(Rank::Likely);
    scene.declare(mend, Var, variables(&names, None), start)
}

/// `n : INTEGER;` or `VAR n := 0;`, after `BEGIN`.
pub fn declared_among_statements(scene: &Scene) -> Option<Mend> {
    let has_keyword = scene.has(scene.at, &[Var, Ident]) && scene.is_among_statements();
    let start = if has_keyword { scene.at } else { scene.leading_name()? };
    let first = start + usize::from(has_keyword);
    let (mut end, mut declarations) = (first, Vec::new());
    loop {
        let names = scene.names_from(end);
        let sign = names.last()? + 1;
        let is_typed = scene.kind(sign) == Colon
            && (scene.is_type_word(sign + 1)
                || scene.kind(sign + 1) == Array
                || scene.role_of(sign + 1) == Some(DeclaredAs::ConstantOrType) && has_keyword);
        let is_untyped = has_keyword && end == first && scene.role_of(first).is_none();
        if scene.kind(end) != Ident || !is_typed && !is_untyped {
            break;
        }
        end = scene.end_of_phrase(sign);
        declarations.extend(variables(&names, scene.type_at(sign + 1).filter(|it| is_typed && it.end == end)));
        end += usize::from(scene.kind(end) == Semicolon);
    }
    let habit = match scene.value_in(first..scene.end_of_phrase(first + 1)) {
        Some(value) => message!(DeclaredAndSet, name = scene.word(first), value),
        None => message!(DeclaredAmongStatements, name = scene.word(first), section = "VAR"),
    };
    let mend = Mend::habit(habit, scene.span(start)).replace(start..end, [Semicolon]).ranked(Rank::Likely);
    scene.declare(mend, Var, declarations, start).filter(|_| end > first)
}

/// `n : INTEGER = 0;` or `n := 0;`, under `VAR`.
pub fn initial_value(scene: &Scene) -> Option<Mend> {
    let name =
        scene.start_of(&[Rule::VarDecl]).filter(|_| scene.has(scene.at, &[Equal]) || scene.has(scene.at, &[Assign]))?;
    let is_typed = scene.expects(Semicolon);
    let end = if is_typed { scene.end_of_phrase(scene.at + 2) } else { scene.end_of_value(scene.at + 1)? };
    let is_value = !FOLLOW_STATEMENT.contains(scene.kind(scene.at + 1)) && !scene.starts_line(scene.at + 1);
    // `t = u` may be a type that stands in the wrong section, or a variable whose `:` was mistyped.
    let is_type = scene.kind(scene.at + 1) == Ident && scene.kind(scene.at) == Equal;
    if !is_value || !is_typed && (!scene.expects(Colon) || !scene.is_among_declarations() || is_type) {
        return None;
    }
    let span = scene.span_of(scene.at..end);
    let unknown_type = [Colon, Integer].into_iter().filter(|_| !is_typed);
    let data_type = if is_typed { scene.text_of(name + 2..scene.at) } else { "INTEGER" };
    let habit = message!(InitialValue, name = scene.word(name), data_type, value = scene.text_of(scene.at + 1..end));
    Some(Mend::habit(habit, span).explain(span).replace(scene.at..end, unknown_type).ranked(Rank::Likely))
}

/// `VAR n;` or `VAR a, b;`
pub fn no_type(scene: &Scene) -> Option<Mend> {
    let first = scene.start_of(&[Rule::VarDecl]).filter(|_| scene.expects(Colon))?;
    let names = scene.names_from(first);
    let end = Some(names.last()? + 1).filter(|&end| scene.has(end, &[Semicolon]))?;
    let type_follows = FIRST_BASIC_TYPE.with(&[Array]).contains(scene.kind(end + 1)) && !scene.starts_line(end + 1)
        || scene.role_of(end + 1) == Some(DeclaredAs::ConstantOrType) && scene.kind(end + 2) == Semicolon;
    let mend = Mend::habit(message!(NoType), scene.span(first)).replace(first..end + 1, variables(&names, None));
    let is_slip = type_follows || scene.kind(end + 1) == Colon || scene.nearly_spells(first, &[Begin]);
    (!is_slip && scene.role_of(first) != Some(DeclaredAs::Routine)).then_some(mend)
}

/// `CONST a := 1`
pub fn assign_in_definition(scene: &Scene) -> Option<Mend> {
    let span = scene.span(scene.at);
    let is_definition = scene.expects(Equal) && scene.has(scene.at, &[Assign]) && scene.is_among_declarations();
    let mend = Mend::habit(message!(AssignInDefinition), span).fix(true, [Edit::spaced(scene.text, span, "=")]);
    is_definition.then(|| mend.replace(scene.at..scene.at + 1, [Equal]).ranked(Rank::Likely))
}

/// `CONST n : INTEGER = 1` or `CONST int n = 1`
pub fn typed_constant(scene: &Scene) -> Option<Mend> {
    let start = scene
        .start_of(&[Rule::ConstDecl])
        .or(scene.declaration_start().filter(|_| scene.kind(scene.back(1)) == Const))?;
    let (name, extra) = match scene.kind(start + 1) {
        Colon if scene.is_type_word(start + 2) => (start, start + 1..start + 3),
        Ident if scene.is_type_word(start) => (start + 1, start..start + 1),
        _ => return None,
    };
    let sign = extra.end.max(name + 1);
    let mend = Mend::habit(message!(TypedConstant, name = scene.word(name)), scene.span_of(extra.clone()));
    let has_value = matches!(scene.kind(sign), Equal | Assign) && scene.has(name, &[Ident]);
    has_value.then(|| mend.remove(extra).replace(sign..sign + 1, [Equal]))
}

/// `CONST m = n * 2`
pub fn calculated_constant(scene: &Scene) -> Option<Mend> {
    let name = scene.start_of(&[Rule::ConstDecl]).filter(|&name| scene.at > name + 1 && scene.has(name, &[Ident]))?;
    let end = scene.end_of_value(name + 2).filter(|&end| end > scene.at && scene.kind(end) != Equal)?;
    let span = scene.span_of(name + 2..end);
    let mend = Mend::habit(message!(CalculatedConstant, name = scene.word(name)), span).explain(span);
    Some(mend.replace(name + 2..end, [Ident]).ranked(Rank::Likely))
}

/// `DIM n AS INTEGER` or `DECLARE n`
pub fn dim(scene: &Scene) -> Option<Mend> {
    const WORDS: &[&str] = &["DIM", "DECLARE"];
    let start = scene.declaration_start().or(scene.statement_word(WORDS))?;
    if !scene.is_word(start, WORDS) || !scene.has(start + 1, &[Ident]) {
        return None;
    }
    let end = scene.end_of_phrase(start + 2);
    let names: Vec<usize> =
        scene.split(start + 1..end, |it| scene.kind(it) == Comma).iter().map(|it| it.start).collect();
    let mend = Mend::habit(message!(DimDeclaration, name = scene.word(start + 1)), scene.span(start));
    let gap = scene.is_among_statements().then_some(Semicolon);
    let mend = mend.replace(start..end + usize::from(scene.kind(end) == Semicolon), gap);
    scene.declare(mend, Var, variables(&names, None), start)
}
