//! What the checker found out, for the library's users: the symbol of a node or an offset, and the uses of a symbol.

use std::fmt;

use super::Analysis;
use crate::ast::Node;
#[cfg(feature = "cli")]
use crate::ast::{Declared, Decoration};
use crate::semantics::{self, Access, Annotations, Kind, Mention, Symbol, SymbolId, SymbolKind, Type};
use crate::source::{Source, Span};

/// Does what [`check`](super::check) does, and keeps what each name stands for and each expression's type.
///
/// ```
/// let source = kplc::Source::new("demo.kpl", "PROGRAM demo; VAR n : INTEGER; BEGIN n := N + 1 END.")?;
/// let annotated = kplc::annotate(&source);
/// let n = annotated.definition_at(42).unwrap();
/// assert_eq!((&*n.symbol().name, n.symbol().offset), ("n", Some(4)));
///
/// let uses: Vec<_> = n.occurrences().map(|it| (it.span.start, it.access)).collect();
/// assert_eq!(uses, [(18, kplc::Access::Declare), (37, kplc::Access::Write), (42, kplc::Access::Read)]);
/// # Ok::<(), kplc::ReadError>(())
/// ```
pub fn annotate(source: &Source) -> Annotated<'_> {
    let (analysis, answers) = super::check_with(source, super::MOST_ERRORS, semantics::check_and_annotate);
    Annotated { analysis, answers }
}

/// A checked program with the checker's answers. Where it has errors, they cover whatever could be parsed.
#[derive(Debug)]
pub struct Annotated<'a> {
    pub(crate) analysis: Analysis<'a>,
    pub(crate) answers: Annotations,
}

impl<'a> Annotated<'a> {
    /// The diagnostics, the plain tree and the scopes.
    pub fn analysis(&self) -> &Analysis<'a> {
        &self.analysis
    }

    /// The root of the decorated tree.
    pub fn tree(&self) -> AnnotatedNode<'_> {
        AnnotatedNode { program: self, node: self.analysis.tree() }
    }

    /// What the name stands for that holds this byte offset, or ends there.
    pub fn definition_at(&self, offset: u32) -> Option<Definition<'_>> {
        self.answers.mention_at(offset).map(|mention| self.definition(mention.symbol))
    }

    /// What can be named at this byte offset: innermost first, and the built-in routines last.
    pub fn visible_at(&self, offset: u32) -> Vec<Definition<'_>> {
        self.answers.visible_at(offset, &self.analysis.table).into_iter().map(|id| self.definition(id)).collect()
    }

    pub(crate) fn definition(&self, id: SymbolId) -> Definition<'_> {
        Definition { program: self, id }
    }

    fn distance(&self, mention: &Mention) -> Option<u32> {
        let table = &self.analysis.table;
        let is_built_in = table[mention.symbol].span.is_none();
        if is_built_in { None } else { mention.distance(table) }
    }

    /// What the tree printers add to a node of this program.
    #[cfg(feature = "cli")]
    pub(crate) fn decoration(&self, node: Node) -> Decoration {
        let node = AnnotatedNode { program: self, node };
        let declaration = node.mention().map(|mention| {
            let entry = self.analysis.table[mention.symbol];
            Declared {
                kind: SymbolKind::from(entry.kind).name(),
                line: entry.span.map(|span| self.analysis.source.position(span.start).line),
                distance: self.distance(mention),
                offset: node.offset(),
            }
        });
        Decoration { data_type: node.data_type().map(BasicType::spelling), declaration }
    }
}

/// The type of an expression. A whole array is never a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum BasicType {
    Integer,
    Char,
}

impl BasicType {
    /// Its keyword.
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Integer => "INTEGER",
            Self::Char => "CHAR",
        }
    }
}

/// A node, with what the checker found out about it.
#[derive(Clone, Copy)]
pub struct AnnotatedNode<'a> {
    program: &'a Annotated<'a>,
    node: Node<'a>,
}

impl<'a> AnnotatedNode<'a> {
    /// Its kind, text, role and span.
    pub fn node(&self) -> Node<'a> {
        self.node
    }

    /// The node's parts, in the order of the text.
    pub fn children(&self) -> Vec<Self> {
        self.node.children().into_iter().map(|node| Self { node, ..*self }).collect()
    }

    /// An expression's type. `None` for a comparison or any other node, and after a mistake.
    pub fn data_type(&self) -> Option<BasicType> {
        match self.program.answers.type_of(self.node.expression()?, &self.program.analysis.ast.nodes) {
            Type::Integer => Some(BasicType::Integer),
            Type::Char => Some(BasicType::Char),
            Type::Array(_) | Type::Unknown => None,
        }
    }

    /// What the node's name stands for, or declares.
    pub fn definition(&self) -> Option<Definition<'a>> {
        self.mention().map(|mention| self.program.definition(mention.symbol))
    }

    /// What is done here with the node's name.
    pub fn access(&self) -> Option<Access> {
        self.mention().map(|mention| mention.access)
    }

    /// How many scopes lie between the name and its declaration, which for a function's result is in
    /// the function's own scope. `None` for a built-in routine.
    pub fn distance(&self) -> Option<u32> {
        self.program.distance(self.mention()?)
    }

    /// Where the name's word is in its frame. An assignment to a function sets word 0, which holds the result.
    pub fn offset(&self) -> Option<u32> {
        let mention = self.mention()?;
        match self.program.analysis.table[mention.symbol].kind {
            Kind::Routine { result: Some(_), .. } if mention.access == Access::Write => Some(0),
            other => other.offset(),
        }
    }

    fn mention(&self) -> Option<&'a Mention> {
        self.program.answers.mention_of(self.node.name()?)
    }
}

impl fmt::Debug for AnnotatedNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.node.kind(), self.node.span())
    }
}

/// What a name stands for. Two are equal if they are one declaration.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    program: &'a Annotated<'a>,
    pub(crate) id: SymbolId,
}

/// One place where a symbol's name stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The name alone.
    pub span: Span,
    /// What is done with it there.
    pub access: Access,
}

impl<'a> Definition<'a> {
    /// Its name, kind, type, value and place in its frame.
    pub fn symbol(&self) -> Symbol {
        let Analysis { table, source, .. } = &self.program.analysis;
        semantics::symbol(table, &table[self.id], source.text())
    }

    /// As it was declared.
    pub(crate) fn name(&self) -> &'a str {
        self.program.analysis.table[self.id].spelling(self.program.analysis.source.text())
    }

    /// What it is declared as.
    pub fn kind(&self) -> SymbolKind {
        self.program.analysis.table[self.id].kind.into()
    }

    /// The name in its declaration. `None` if it is built in.
    pub(crate) fn declared_at(&self) -> Option<Span> {
        self.program.analysis.table[self.id].span
    }

    /// Whether it is a built-in routine, or the nameless parameter of one. Its symbol's span is then empty.
    pub fn is_built_in(&self) -> bool {
        self.declared_at().is_none()
    }

    /// A routine's parameters, in order.
    pub fn parameters(&self) -> Vec<Self> {
        let count = match self.program.analysis.table[self.id].kind {
            Kind::Routine { parameters, .. } => parameters as usize,
            _ => 0,
        };
        (0..count).map(|index| Self { id: self.id.parameter(index), ..*self }).collect()
    }

    /// Its declaration and its uses, in the order of the text. A name that recovery supplied is left out.
    pub fn occurrences(&self) -> impl Iterator<Item = Occurrence> + use<'a> {
        let (Self { program, id }, mut previous) = (*self, None);
        let (text, name) = (program.analysis.source.text(), self.name());
        (program.answers.mentions().iter())
            .filter(move |mention| mention.symbol == id && text[mention.name.span].eq_ignore_ascii_case(name))
            .map(|mention| Occurrence { span: mention.name.span, access: mention.access })
            .filter(move |it| !it.span.is_empty() && previous.replace(it.span) != Some(it.span))
    }
}

impl PartialEq for Definition<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.program, other.program) && self.id == other.id
    }
}

impl Eq for Definition<'_> {}

impl fmt::Debug for Definition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbol().fmt(f)
    }
}
