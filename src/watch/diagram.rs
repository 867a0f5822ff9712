//! The syntax diagram of one grammar function.

use railroad::{
    Choice, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart, Terminal,
};

use super::production::{Item, ItemKind, Production, productions};

impl Production {
    /// An SVG picture with no style of its own. Each box has its index into [`words`](Self::words) as `data-word`.
    pub fn diagram(&self) -> String {
        let parts: Vec<Box<dyn Node>> = vec![Box::new(SimpleStart), draw(&self.body), Box::new(SimpleEnd)];
        Diagram::new(Sequence::new(parts)).to_string()
    }
}

fn draw(item: &Item) -> Box<dyn Node> {
    let (attribute, word) = ("data-word".to_owned(), item.words.start.to_string());
    match &item.kind {
        ItemKind::Token(kind) => {
            let mut node = Terminal::new(kind.spelling().to_owned());
            node.attr(attribute).or_insert(word);
            Box::new(node)
        }
        ItemKind::Call(callee) => {
            let mut node = NonTerminal::new(productions()[*callee].name.clone());
            node.attr(attribute).or_insert(word);
            Box::new(node)
        }
        ItemKind::Sequence(items) => Box::new(Sequence::new(items.iter().map(draw).collect())),
        ItemKind::Choice(alternatives) => Box::new(Choice::new(alternatives.iter().map(draw).collect())),
        ItemKind::Option(inner) => Box::new(Optional::new(draw(inner))),
        ItemKind::Repetition(inner) => Box::new(Optional::new(Repeat::new(draw(inner), Empty))),
    }
}
