//! What a rubric can ask of a program's tree.

use serde::Deserialize;

use super::routines::{Signature, has_recursion, is_recursive, routines};
use crate::analysis::AnnotatedNode;
use crate::ast::{Node, NodeKind};
use crate::printing::escape::printable;
use crate::scanner::TokenKind;
use crate::source::Source;

#[derive(Debug)]
pub(super) enum Condition {
    Routine(Heading),
    Recursive(RoutineName),
    Uses(Construct),
    Forbids(Construct),
}

impl Condition {
    pub fn title(&self) -> String {
        match self {
            Self::Routine(heading) => format!("declares {}", printable(&heading.text)),
            Self::Recursive(RoutineName(name)) => format!("{name} is recursive"),
            Self::Uses(construct) => format!("uses {}", construct.title()),
            Self::Forbids(construct) => format!("does not use {}", construct.title()),
        }
    }

    /// A ban holds for every program; anything else needs only one.
    pub fn check(&self, programs: &[AnnotatedNode]) -> Result<(), String> {
        let named = |name: &str| {
            programs
                .iter()
                .flat_map(|&program| routines(program))
                .any(|it| it.signature.name.eq_ignore_ascii_case(name))
        };
        let holds = |test: &dyn Fn(AnnotatedNode) -> bool| programs.iter().copied().any(test);
        Err(match self {
            Self::Routine(Heading { signature, .. }) => {
                if holds(&|program| routines(program).iter().any(|routine| routine.signature == *signature)) {
                    return Ok(());
                } else if named(&signature.name) {
                    "the routine of that name has other parameters or another result".to_owned()
                } else {
                    NO_ROUTINE.to_owned()
                }
            }
            Self::Recursive(RoutineName(name)) if holds(&|program| calls_itself(program, name)) => return Ok(()),
            Self::Recursive(RoutineName(name)) if named(name) => format!("`{name}` never calls itself"),
            Self::Recursive(_) => NO_ROUTINE.to_owned(),
            Self::Uses(construct) if holds(&|program| construct.is_in(program)) => return Ok(()),
            Self::Uses(construct) => format!("the program must use {}", construct.title()),
            Self::Forbids(construct) if !holds(&|program| construct.is_in(program)) => return Ok(()),
            Self::Forbids(construct) => format!("the program uses {}", construct.title()),
        })
    }
}

const NO_ROUTINE: &str = "there is no routine of that name";

fn calls_itself(program: AnnotatedNode, name: &str) -> bool {
    let routines = routines(program);
    (0..routines.len()).any(|it| routines[it].signature.name.eq_ignore_ascii_case(name) && is_recursive(&routines, it))
}

/// The first line of a routine, as KPL writes it.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Heading {
    text: String,
    signature: Signature,
}

impl TryFrom<String> for Heading {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let text = text.trim().trim_end_matches(';').to_owned();
        let refusal =
            || "write one heading in KPL, such as `FUNCTION gcd(a : INTEGER; b : INTEGER) : INTEGER`".to_owned();
        let source = Source::new("", format!("PROGRAM p; {text}; BEGIN END; BEGIN END.")).map_err(|_| refusal())?;
        match <[_; 1]>::try_from(routines(crate::analysis::annotate(&source).tree())) {
            Ok([routine]) if crate::analysis::parse(&source).is_valid() => {
                Ok(Self { text, signature: routine.signature })
            }
            _ => Err(refusal()),
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct RoutineName(String);

impl TryFrom<String> for RoutineName {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let is_name = |source: Source| {
            crate::analysis::tokens(&source)
                .next()
                .is_some_and(|token| token.kind == TokenKind::Ident && token.text == text)
        };
        if Source::new("", text.as_str()).is_ok_and(is_name) { Ok(Self(text)) } else { Err("this is no name in KPL") }
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Construct {
    Const,
    Type,
    Array,
    Function,
    Procedure,
    VarParameter,
    NestedRoutine,
    Recursion,
    If,
    Else,
    While,
    For,
}

impl Construct {
    fn title(self) -> &'static str {
        match self {
            Self::Const => "CONST",
            Self::Type => "TYPE",
            Self::Array => "an array",
            Self::Function => "a function",
            Self::Procedure => "a procedure",
            Self::VarParameter => "a VAR parameter",
            Self::NestedRoutine => "a nested routine",
            Self::Recursion => "recursion",
            Self::If => "IF",
            Self::Else => "ELSE",
            Self::While => "WHILE",
            Self::For => "FOR",
        }
    }

    fn is_in(self, program: AnnotatedNode) -> bool {
        let kind = match self {
            Self::NestedRoutine => return routines(program).iter().any(|routine| routine.is_nested),
            Self::Recursion => return has_recursion(&routines(program)),
            Self::Else => return descendants(program.node()).any(|node| node.role() == Some("else")),
            Self::Const => NodeKind::Const,
            Self::Type => NodeKind::Type,
            Self::Array => NodeKind::ArrayType,
            Self::Function => NodeKind::Function,
            Self::Procedure => NodeKind::Procedure,
            Self::VarParameter => NodeKind::VarParam,
            Self::If => NodeKind::If,
            Self::While => NodeKind::While,
            Self::For => NodeKind::For,
        };
        descendants(program.node()).any(|node| node.kind() == kind)
    }
}

fn descendants(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let mut waiting = vec![root];
    std::iter::from_fn(move || waiting.pop().inspect(|node| waiting.extend(node.children())))
}
