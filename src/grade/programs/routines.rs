//! The routines of a program, and which calls which.

use foldhash::{HashMap, HashSet};

use crate::ast::{Node, NodeKind};

/// What a caller sees of a routine. The names of its parameters are no part of that.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Signature {
    /// In capitals.
    pub name: String,
    /// How each is passed, and its type.
    parameters: Vec<(NodeKind, Option<NodeKind>)>,
    result: Option<NodeKind>,
}

impl Signature {
    fn of(routine: Node) -> Self {
        let parts = routine.children();
        let parameters = parts.iter().filter(|part| matches!(part.kind(), NodeKind::Param | NodeKind::VarParam));
        Self {
            name: name_of(routine),
            parameters: parameters.map(|it| (it.kind(), it.children().first().map(Node::kind))).collect(),
            result: parts.iter().find(|part| part.role() == Some("result")).map(Node::kind),
        }
    }
}

pub(super) struct Routine {
    pub signature: Signature,
    pub is_nested: bool,
    /// Indexes into the list of routines.
    callees: Vec<usize>,
}

enum Step<'a> {
    Visit(Node<'a>),
    /// Visit something that is assigned to: a function's name there is its result, not a call.
    VisitPlace(Node<'a>),
    LeaveRoutine,
}

/// What the names of one scope stand for: a routine, or something that hides one.
type Names = HashMap<String, Option<usize>>;

/// In the order of the text.
pub(super) fn routines(program: Node) -> Vec<Routine> {
    use NodeKind::*;
    let mut routines: Vec<Routine> = Vec::new();
    let mut globals = Names::default();
    let mut open: Vec<(usize, Names)> = Vec::new();
    let mut steps = vec![Step::Visit(program)];
    while let Some(step) = steps.pop() {
        let (node, is_place) = match step {
            Step::Visit(node) => (node, matches!(node.role(), Some("target" | "variable"))),
            Step::VisitPlace(node) => (node, true),
            Step::LeaveRoutine => {
                open.pop();
                continue;
            }
        };
        let mut callee = None;
        let innermost = open.last_mut().map_or(&mut globals, |(_, names)| names);
        match node.kind() {
            Const | Type | Var | Param | VarParam => {
                innermost.insert(name_of(node), None);
                continue;
            }
            Function | Procedure => {
                innermost.insert(name_of(node), Some(routines.len()));
                let is_nested = !open.is_empty();
                open.push((routines.len(), Names::default()));
                routines.push(Routine { signature: Signature::of(node), is_nested, callees: Vec::new() });
                steps.push(Step::LeaveRoutine);
            }
            kind if matches!(kind, Call | FunctionCall) || kind == Name && !is_place => {
                let name = name_of(node);
                let mut scopes = open.iter().rev().map(|(_, names)| names).chain([&globals]);
                callee = scopes.find_map(|names| names.get(&name)).copied().flatten();
                if let Some((caller, _)) = open.last() {
                    routines[*caller].callees.extend(callee);
                }
            }
            _ => {}
        }
        let parameters = callee.map_or(&[][..], |callee| &routines[callee].signature.parameters);
        steps.extend(node.children().into_iter().enumerate().rev().map(|(index, child)| match parameters.get(index) {
            Some((VarParam, _)) => Step::VisitPlace(child),
            _ => Step::Visit(child),
        }));
    }
    routines
}

/// Whether a routine calls itself, directly or through others.
pub(super) fn is_recursive(routines: &[Routine], routine: usize) -> bool {
    let mut seen = HashSet::default();
    let mut reached = routines[routine].callees.clone();
    while let Some(callee) = reached.pop() {
        if callee == routine {
            return true;
        }
        if seen.insert(callee) {
            reached.extend(&routines[callee].callees);
        }
    }
    false
}

/// Names are declared before they are used, so every cycle has a call that does not lead up the text.
pub(super) fn has_recursion(routines: &[Routine]) -> bool {
    let calls_down = |&caller: &usize| routines[caller].callees.iter().any(|&callee| callee >= caller);
    (0..routines.len()).filter(calls_down).any(|caller| is_recursive(routines, caller))
}

fn name_of(node: Node) -> String {
    node.text().unwrap_or_default().to_ascii_uppercase()
}
