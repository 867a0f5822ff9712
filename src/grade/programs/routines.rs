//! The routines of a program, and which calls which.

use foldhash::{HashMap, HashSet};

use crate::analysis::AnnotatedNode;
use crate::ast::{Node, NodeKind};
use crate::semantics::Access;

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
            name: routine.text().unwrap_or_default().to_ascii_uppercase(),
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

/// In the order of the text.
pub(super) fn routines(program: AnnotatedNode) -> Vec<Routine> {
    let mut routines: Vec<Routine> = Vec::new();
    let mut indexes = HashMap::default();
    // Each node, with the routine that it stands in.
    let mut waiting: Vec<(AnnotatedNode, Option<usize>)> = vec![(program, None)];
    while let Some((it, mut within)) = waiting.pop() {
        let symbol = it.definition().map(|definition| definition.id);
        match (it.node().kind(), within) {
            (NodeKind::Function | NodeKind::Procedure, _) => {
                let is_nested = within.replace(routines.len()).is_some();
                indexes.extend(symbol.zip(within));
                routines.push(Routine { signature: Signature::of(it.node()), is_nested, callees: Vec::new() });
            }
            (NodeKind::Call | NodeKind::FunctionCall | NodeKind::Name, Some(caller))
                if it.access() == Some(Access::Call) =>
            {
                routines[caller].callees.extend(symbol.and_then(|symbol| indexes.get(&symbol)));
            }
            _ => {}
        }
        waiting.extend(it.children().into_iter().rev().map(|child| (child, within)));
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
