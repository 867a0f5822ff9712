//! Nodes of one type in one vector. They refer to each other by number, so a tree is built with
//! few allocations and dropped without recursion.

use std::marker::PhantomData;
use std::ops::Index;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Id<T>(u32, PhantomData<fn() -> T>);

/// Consecutive nodes of an arena.
#[derive(Clone, Copy, Debug)]
pub(crate) struct List<T> {
    start: u32,
    end: u32,
    of: PhantomData<fn() -> T>,
}

impl<T> List<T> {
    pub const EMPTY: Self = Self { start: 0, end: 0, of: PhantomData };
}

/// A list that is still being parsed. Lists close in the reverse of the order that they opened in.
#[derive(Clone, Copy)]
pub(crate) struct OpenList(usize);

#[derive(Debug)]
pub(crate) struct Arena<T> {
    nodes: Vec<T>,
    /// Holds the items of open lists, so that the items of an inner list do not come between those of an outer one.
    waiting: Vec<T>,
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self { nodes: Vec::new(), waiting: Vec::new() }
    }
}

impl<T: Copy> Arena<T> {
    pub fn add(&mut self, node: T) -> Id<T> {
        self.nodes.push(node);
        Id(self.nodes.len() as u32 - 1, PhantomData)
    }

    pub fn open(&self) -> OpenList {
        OpenList(self.waiting.len())
    }

    /// Adds an item to the innermost open list.
    pub fn push(&mut self, item: T) {
        self.waiting.push(item);
    }

    pub fn close(&mut self, list: OpenList) -> List<T> {
        let start = self.nodes.len() as u32;
        self.nodes.extend_from_slice(&self.waiting[list.0..]);
        self.waiting.truncate(list.0);
        List { start, end: self.nodes.len() as u32, of: PhantomData }
    }

    pub fn all(&self) -> &[T] {
        &self.nodes
    }

    /// The items of every open list.
    #[cfg(feature = "cli")]
    pub fn waiting(&self) -> &[T] {
        &self.waiting
    }

    #[cfg(feature = "cli")]
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.waiting.clear();
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.nodes[id.0 as usize]
    }
}

impl<T> Index<List<T>> for Arena<T> {
    type Output = [T];

    fn index(&self, list: List<T>) -> &[T] {
        &self.nodes[list.start as usize..list.end as usize]
    }
}
