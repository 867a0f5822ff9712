//! Unknown names: reported once a scope, with the likeliest reason.

use foldhash::{HashMap, HashSet};

use super::table::{Kind, ScopeId, SymbolId, Type};
use super::{Checker, Recorder};
use crate::ast::{Declaration, DeclarationKind, Expr, Ident, List, Nodes};
use crate::diagnostics::problems::{Foreign, Hint, Problem, Role, SemanticError, Use};
use crate::diagnostics::{Edit, Finding, Fix, spelling};
use crate::scanner::{BUILT_IN_NAMES, Name};
use crate::source::Span;

/// How many names may be compared in one file, so that many unknown names among many known ones stay quick.
const COMPARISONS: usize = 300_000;
const MOST_COMPARED: usize = 32;

pub(super) struct Hints {
    program_name: Name,
    /// The index of the finding for each name reported.
    reported: HashMap<(ScopeId, Name), usize>,
    /// Declarations whose name is missing. Each explains one unknown name.
    pub unnamed_declarations: Vec<Role>,
    explained: HashSet<Name>,
    /// The blocks being checked, outermost first.
    pub open_blocks: Vec<Span>,
    /// Built when first needed.
    declarations: Option<HashMap<Name, Vec<SameName>>>,
    comparisons_left: usize,
    /// Whether the lack of truth values has been reported.
    has_reported_boolean: bool,
    /// The type that was last asked of a value, and where that value starts.
    pub expected: (Type, u32),
    /// Those of the last call whose name was looked up.
    pub arguments: List<Expr>,
    /// The last argument that was checked, with its parameter.
    pub argument: Option<(SymbolId, Span)>,
    /// Whether that argument's call has more arguments than parameters.
    pub has_extra_arguments: bool,
    /// The statements of the block that is being checked.
    pub body: Span,
    /// The last call that is the whole body of a `THEN`, `ELSE` or `DO`.
    pub single_body: Span,
}

struct SameName {
    name: Span,
    /// The routine that it is declared in, or `None` for the program.
    within: Option<Span>,
    is_parameter: bool,
}

impl Hints {
    pub fn new(program_name: Name) -> Self {
        Self {
            program_name,
            reported: HashMap::default(),
            unnamed_declarations: Vec::new(),
            explained: HashSet::default(),
            open_blocks: Vec::new(),
            declarations: None,
            comparisons_left: COMPARISONS,
            has_reported_boolean: false,
            expected: (Type::Unknown, 0),
            arguments: List::EMPTY,
            argument: None,
            has_extra_arguments: false,
            body: Span::default(),
            single_body: Span::default(),
        }
    }

    /// The type that is asked of the value which starts with this name.
    pub fn expected_at(&self, name: Span) -> Type {
        if self.expected.1 == name.start { self.expected.0 } else { Type::Unknown }
    }
}

fn fits_use(role: Role, wanted: Use) -> bool {
    match wanted {
        Use::Constant => role == Role::Constant,
        Use::Type => role == Role::Type,
        Use::Procedure => role == Role::Procedure,
        Use::Function => role == Role::Function,
        Use::Value => !matches!(role, Role::Type | Role::Procedure),
        Use::Place | Use::VarArgument => matches!(role, Role::Variable | Role::Parameter | Role::Function),
    }
}

fn all_declarations(nodes: &Nodes) -> HashMap<Name, Vec<SameName>> {
    let mut within: HashMap<Span, Span> = HashMap::default();
    for routine in nodes.routines.all() {
        let declarations = nodes[routine.parameters].iter().chain(&nodes[routine.block.declarations]);
        within.extend(declarations.map(|declaration| (declaration.name.span, routine.block.span)));
    }
    let mut by_name: HashMap<Name, Vec<SameName>> = HashMap::default();
    for &Declaration { name: Ident { name, span }, kind, .. } in nodes.declarations.all() {
        let is_parameter = matches!(kind, DeclarationKind::Parameter { .. });
        by_name.entry(name).or_default().push(SameName {
            name: span,
            within: within.get(&span).copied(),
            is_parameter,
        });
    }
    by_name
}

impl<R: Recorder> Checker<'_, R> {
    #[cold]
    pub(super) fn report_unknown(&mut self, name: Ident, wanted: Use) {
        if name.name == Name::MISSING
            || self.damage.may_have_declared(name.name)
            || self.is_explained(name.name, wanted)
        {
            return;
        }
        let is_truth = |word: &&str| self.text[name.span].eq_ignore_ascii_case(word);
        if ["BOOLEAN", "BOOL", "TRUE", "FALSE"].iter().any(is_truth)
            && std::mem::replace(&mut self.hints.has_reported_boolean, true)
        {
            return;
        }
        let key = (self.scopes.current, name.name);
        let arguments =
            if matches!(wanted, Use::Procedure | Use::Function) { &self.nodes[self.hints.arguments] } else { &[] };
        if let Some(&finding) = self.hints.reported.get(&key) {
            if let Some(fix) = &mut self.findings[finding].fix
                && let Some(last) = fix.edits.last().filter(|last| last.span.end <= name.span.start)
                && self.text[last.span].eq_ignore_ascii_case(&self.text[name.span])
            {
                fix.edits.push(Edit::replace(name.span, last.text.clone()));
            }
            return self.note_repeated_name(name, finding);
        }
        let (hint, fix) = self.hint_for(name, wanted, arguments);
        let reported = self.findings.len();
        let is_own = |hint: &Hint| match hint {
            Hint::NearName(near) => !BUILT_IN_NAMES.contains(&near.as_str()),
            other => !matches!(other, Hint::None),
        };
        if !is_own(&hint) && self.report_foreign(name, wanted, arguments) {
            self.hints.reported.extend((self.findings.len() > reported).then_some((key, reported)));
            return;
        }
        let is_variable = matches!(wanted, Use::Value | Use::Place | Use::VarArgument)
            && !Foreign::has_help(&self.text[name.span], wanted);
        let advice = match hint {
            Hint::DeclaredLater(later) => self.advice_for_mutual_recursion(later),
            Hint::None | Hint::NearName(_) if is_variable && wanted == Use::Value => self.advice_for_product(name),
            Hint::None | Hint::NearName(_) if wanted == Use::Function => self.advice_to_define(name, arguments),
            _ => None,
        };
        let hint = if advice.is_some() && matches!(hint, Hint::NearName(_)) { Hint::None } else { hint };
        let is_undeclared = is_variable && advice.is_none() && matches!(hint, Hint::None);
        if is_undeclared && self.is_shared_with_earlier(name) {
            return;
        }
        let near = if let Hint::NearName(near) = &hint { self.visible_named(near) } else { None };
        let problem = Problem::Semantic(SemanticError::Unknown { wanted, hint });
        if self.report(Finding::new(problem, name.span).with_fix(fix).with_advice(advice)) {
            self.hints.reported.insert(key, reported);
            if is_undeclared {
                self.advise_to_declare(name, wanted);
            } else if let Some(near) = near {
                self.note_near_miss(name, wanted, near);
            }
        }
    }

    fn is_explained(&mut self, name: Name, wanted: Use) -> bool {
        let hints = &mut self.hints;
        if hints.explained.contains(&name) {
            return true;
        }
        let lost = hints.unnamed_declarations.iter().rev().take(MOST_COMPARED).position(|&role| fits_use(role, wanted));
        lost.is_some_and(|from_end| {
            hints.unnamed_declarations.remove(hints.unnamed_declarations.len() - 1 - from_end);
            hints.explained.insert(name)
        })
    }

    fn hint_for(&mut self, name: Ident, wanted: Use, arguments: &[Expr]) -> (Hint, Option<Fix>) {
        let typed = &self.text[name.span];
        let first = if wanted == Use::Procedure { arguments.first() } else { None };
        let wanted_type = first.map_or(self.type_wanted_of(name, wanted), |first| self.likely_type(first));
        let suggest = |meant: &str| Some(Fix::suggested([Edit::replace(name.span, meant)]));
        if typed.len() == 1 && wanted == Use::Value && wanted_type == Type::Char {
            return (Hint::Unquoted, suggest(&format!("'{typed}'")));
        }
        if ["RESULT", "RETURN"].iter().any(|it| typed.eq_ignore_ascii_case(it))
            && let Some(function) = self.current_function()
        {
            self.usage.may_set(function);
            return (Hint::ResultOf(self.table[function].span.unwrap_or_default()), None);
        }
        let declarations = self.hints.declarations.get_or_insert_with(|| all_declarations(self.nodes));
        let same_names = declarations.get(&name.name).map_or(&[][..], |all| &all[..all.len().min(MOST_COMPARED)]);
        let is_open =
            |same_name: &&SameName| same_name.within.is_none_or(|block| self.hints.open_blocks.contains(&block));
        if let Some(later) = same_names.iter().find(is_open).filter(|later| later.name.start > name.span.start) {
            self.usage.used_early.insert(name.name);
            return (Hint::DeclaredLater(later.name), None);
        }
        if let Some(other) = same_names.iter().find(|same_name| !is_open(same_name)) {
            return (Hint::InOtherRoutine { declared: other.name, is_parameter: other.is_parameter }, None);
        }
        if name.name == self.hints.program_name {
            return (Hint::ProgramName, None);
        }
        let near = self.nearest_symbol(typed, wanted, wanted_type);
        let keyword = ["INTEGER", "CHAR"]
            .into_iter()
            .find(|keyword| wanted == Use::Type && spelling::distance(typed, keyword).is_some());
        let (meant, certain) = match (near, keyword) {
            (Some(symbol), _) => {
                self.usage.silence_warnings(symbol);
                (self.table[symbol].spelling(self.text).to_owned(), false)
            }
            (None, Some(keyword)) => (spelling::in_case_of(typed, keyword), true),
            (None, None) => return (Hint::None, None),
        };
        let edits = vec![Edit::replace(name.span, &meant)];
        (Hint::NearName(meant), Some(Fix { edits, certain }))
    }

    /// A routine is the last symbol of the scope around it for as long as its body is checked.
    fn current_function(&self) -> Option<SymbolId> {
        let around = self.table[self.scopes.current].parent?;
        let is_function =
            |&last: &SymbolId| self.table[last].span.is_some() && self.table[last].kind.role() == Role::Function;
        self.table[around].symbols.last().copied().filter(is_function)
    }

    /// Of two that are equally near, the one that gives or takes the `wanted_type`.
    fn nearest_symbol(&mut self, typed: &str, wanted: Use, wanted_type: Type) -> Option<SymbolId> {
        let mut compared = 0;
        let candidates = self.scopes.visible().take(self.hints.comparisons_left).inspect(|_| compared += 1);
        let distance = |symbol: SymbolId| {
            let entry = self.table[symbol];
            let spelling = fits_use(entry.kind.role(), wanted).then(|| entry.spelling(self.text))?;
            let handled = match entry.kind {
                Kind::Routine { result: None, parameters: 1.., .. } => self.table[symbol.parameter(0)].kind,
                other => other,
            };
            Some(((spelling::distance(typed, spelling)?, handled.data_type() != Some(wanted_type)), symbol))
        };
        let nearest = candidates.filter_map(distance).min_by_key(|&(distance, _)| distance);
        self.hints.comparisons_left -= compared;
        nearest.map(|(_, symbol)| symbol)
    }
}
