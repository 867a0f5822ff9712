//! A variable that is not declared: the declaration that it needs, and where that belongs.

use foldhash::HashMap;

use crate::ast::{DeclarationKind, Ident, StatementKind};
use crate::diagnostics::catalogue::{Text, Value, message};
use crate::diagnostics::problems::{Advice, Hint, Problem, Role, SemanticError, Use};
use crate::scanner::{Name, Scanner};
use crate::semantics::symbols::notation_of_shape;
use crate::semantics::table::{Kind, ScopeId, SymbolId, Type};
use crate::semantics::{Checker, Recorder};
use crate::source::Span;

const LONGEST_WORD: usize = 12;
const MOST_ADDED_PARAMETERS: usize = 6;
/// The length that advice gives a new array.
const NEW_LENGTH: u32 = 100;

#[derive(Default)]
pub(in crate::semantics) struct UnknownVariables {
    /// The finding and the declaration for each name that several routines might have been meant to share.
    shareable: HashMap<Name, (usize, String)>,
    /// For each scope, the findings and declarations of the names that are read before they are given a value.
    read_first: HashMap<ScopeId, Vec<(usize, String)>>,
    /// By the index of the finding: a name that is given a value first, and is spelt almost like a declared one.
    near_misses: HashMap<usize, NearMiss>,
}

struct NearMiss {
    declared: SymbolId,
    /// Where the statement that first gives it a value ends; for a `FOR`, where its variable ends.
    assigned_at: u32,
    is_used_later: bool,
    help: Text,
}

impl<R: Recorder> Checker<'_, R> {
    /// The type that the current statement needs an unknown name to have.
    pub(in crate::semantics) fn type_wanted_of(&self, name: Ident, wanted: Use) -> Type {
        match (self.compared(), self.assigned_value()) {
            (Some([left, right]), _) if left.span.start == name.span.start => self.likely_type(right),
            (_, Some(value)) if wanted == Use::Place => self.likely_type(value),
            _ => self.hints.expected_at(name.span),
        }
    }

    fn declaration_for(&mut self, name: Ident, wanted: Use) -> String {
        let mut rank = 0;
        if self.explained.may_search(self.nodes.applied.all().len())
            && let Some(element) = self.nodes.applied.all().iter().find(|it| it.name.span == name.span)
        {
            rank = self.nodes[element.to].len().min(3);
        }
        let element = if self.type_wanted_of(name, wanted) == Type::Char { Type::Char } else { Type::Integer };
        format!("{} : {};", &self.text[name.span], notation_of_shape(&vec![NEW_LENGTH; rank], element))
    }

    fn help_to_declare(&self, declaration: &str) -> Text {
        let symbols = &self.table[self.scopes.current].symbols;
        let last_storage = symbols
            .iter()
            .rev()
            .take(1000)
            .map(|&symbol| self.table[symbol].kind.role())
            .find(|role| !matches!(role, Role::Function | Role::Procedure));
        let kpl = Value::kpl(declaration);
        if last_storage == Some(Role::Variable) { message!(AddDeclaration, kpl) } else { message!(AddVarSection, kpl) }
    }

    /// Whether the name has been reported in another routine. That error then says to declare it once, for both.
    pub(in crate::semantics) fn is_shared_with_earlier(&mut self, name: Ident) -> bool {
        let Some((finding, declaration)) = self.explained.unknown_variables.shareable.get(&name.name) else {
            return false;
        };
        if self.is_counter(name) {
            return false;
        }
        let advice = Advice::new(message!(DeclareForAll, kpl = Value::kpl(declaration)))
            .label(name.span, message!(AlsoUsedHere));
        self.findings[*finding].advice = Some(Box::new(advice));
        true
    }

    fn is_counter(&self, name: Ident) -> bool {
        let kind = self.statement.map(|statement| statement.kind);
        matches!(kind, Some(StatementKind::For { variable, .. }) if self.nodes[variable].span == name.span)
    }

    /// Adds advice to the last finding, which says that a name is not declared, and has no better explanation.
    pub(in crate::semantics) fn advise_to_declare(&mut self, name: Ident, wanted: Use) {
        let (finding, typed) = (self.findings.len() - 1, &self.text[name.span]);
        let declaration = self.declaration_for(name, wanted);
        // A name that is read first, where a character is needed, is more likely a word without quotes.
        let is_word = wanted == Use::Value && declaration.ends_with(": CHAR;") && typed.len() <= LONGEST_WORD;
        let call = self
            .statement
            .and_then(|it| if let StatementKind::Call(call) = it.kind { Some(self.nodes[call].name) } else { None });
        let help = if is_word && call.is_some_and(|call| self.text[call.span].eq_ignore_ascii_case("WRITEC")) {
            let calls = typed.chars().map(|letter| format!("CALL WRITEC('{letter}')")).collect::<Vec<_>>().join("; ");
            let kpl = if self.hints.single_body.contains(name.span) { format!("BEGIN {calls} END") } else { calls };
            message!(WriteEachLetter, kpl = Value::kpl(&kpl), declaration)
        } else if is_word {
            message!(CharHoldsOneLetter, letter = typed.chars().next().unwrap_or('a'), declaration)
        } else {
            let help = self.help_to_declare(&declaration);
            if wanted == Use::Value {
                let names = self.explained.unknown_variables.read_first.entry(self.scopes.current).or_default();
                names.push((finding, declaration.trim_end_matches(';').to_owned()));
            }
            if !self.is_counter(name) {
                self.explained.unknown_variables.shareable.insert(name.name, (finding, declaration));
            }
            help
        };
        self.findings[finding].advice = Some(Box::new(Advice::new(help)));
    }

    /// Whether a call has too many arguments because the `routine` lacks parameters, which it reads as undeclared names.
    /// The errors for those names then say so.
    pub(super) fn explains_missing_parameters(&mut self, routine: SymbolId, arguments: usize) -> bool {
        let (Kind::Routine { scope, parameters, .. }, Some(signature)) =
            (self.table[routine].kind, self.signature(routine))
        else {
            return false;
        };
        let Some(names) = self.explained.unknown_variables.read_first.get(&scope) else { return false };
        if parameters as usize + names.len() != arguments || names.len() > MOST_ADDED_PARAMETERS {
            return false;
        }
        let added = names.iter().map(|(_, declaration)| declaration.as_str()).collect::<Vec<_>>().join("; ");
        let signature = match signature.strip_suffix(')') {
            Some(open) => format!("{open}; {added})"),
            None => format!("{signature}({added})"),
        };
        for &(finding, _) in names {
            self.findings[finding].advice =
                Some(Box::new(Advice::new(message!(AddParameter, signature = Value::kpl(&signature)))));
        }
        true
    }

    /// `ab` for `a * b`.
    pub(in crate::semantics) fn advice_for_product(&mut self, name: Ident) -> Option<Advice> {
        let typed = &self.text[name.span];
        let letters: Vec<String> = typed.chars().map(String::from).collect();
        if !(2..=3).contains(&letters.len())
            || letters[0] == letters[1]
            || self.hints.expected_at(name.span) == Type::Char
        {
            return None;
        }
        for letter in &letters {
            let symbol = self.visible_named(letter)?;
            let entry = self.table[symbol];
            if entry.spelling(self.text) != letter
                || entry.kind.offset().is_none()
                || entry.kind.data_type() != Some(Type::Integer)
            {
                return None;
            }
        }
        let is_divisor = self.text[..name.span.start as usize].trim_end().ends_with('/');
        let product = if is_divisor { format!("({})", letters.join(" * ")) } else { letters.join(" * ") };
        Some(self.replacement(name.span, &product, |kpl| message!(ProductNeedsStar, kpl)))
    }

    /// The routine that is declared `later` cannot move up if it calls the current one.
    pub(in crate::semantics) fn advice_for_mutual_recursion(&mut self, later: Span) -> Option<Advice> {
        let (declarations, current) = (self.nodes.declarations.all(), self.table[self.scopes.current].owner?);
        if !self.explained.may_search(self.text.len()) {
            return None;
        }
        let declaration =
            declarations.iter().find(|it| it.name.span == later && matches!(it.kind, DeclarationKind::Routine(_)))?;
        let (code, outer) = (&self.text[declaration.span], &self.text[current]);
        let calls_back = Scanner::new(code).any(|token| code[token.span].eq_ignore_ascii_case(outer));
        calls_back.then(|| Advice::new(message!(NestMutualRecursion, outer)))
    }

    /// The last finding takes the name for a misspelling of `declared`.
    pub(in crate::semantics) fn note_near_miss(&mut self, name: Ident, wanted: Use, declared: SymbolId) {
        let (Use::Place, Some(statement)) = (wanted, self.statement) else { return };
        let assigned_at = if self.is_counter(name) { name.span.end } else { statement.span.end };
        let declaration = self.declaration_for(name, wanted);
        let near_miss =
            NearMiss { declared, assigned_at, is_used_later: false, help: self.help_to_declare(&declaration) };
        self.explained.unknown_variables.near_misses.insert(self.findings.len() - 1, near_miss);
    }

    /// The name of an earlier `finding` is used again.
    pub(in crate::semantics) fn note_repeated_name(&mut self, name: Ident, finding: usize) {
        let near_misses = &mut self.explained.unknown_variables.near_misses;
        match near_misses.get_mut(&finding) {
            Some(near_miss) if name.span.start >= near_miss.assigned_at => near_miss.is_used_later = true,
            // `totl := totl + 1` needs a value from before, which only the declared variable has.
            _ => _ = near_misses.remove(&finding),
        }
    }

    /// If `s2` is set and then used, and so is `s1`, then they are two variables and neither is a misspelling.
    pub(in crate::semantics) fn settle_near_misses(&mut self) {
        for (finding, near_miss) in std::mem::take(&mut self.explained.unknown_variables.near_misses) {
            let is_parameter = matches!(self.table[near_miss.declared].kind, Kind::Parameter { .. });
            if near_miss.is_used_later && (is_parameter || self.usage.of(near_miss.declared).is_assigned) {
                let finding = &mut self.findings[finding];
                finding.problem = Problem::Semantic(SemanticError::Unknown { wanted: Use::Place, hint: Hint::None });
                (finding.fix, finding.advice) = (None, Some(Box::new(Advice::new(near_miss.help))));
            }
        }
    }
}
