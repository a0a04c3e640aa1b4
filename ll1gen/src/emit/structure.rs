//! Turns a graph of jumps into nested loops and blocks, with no state variable.
//!
//! The method is that of Ramsey's "Beyond Relooper": a vertex that is jumped back
//! to heads a loop, one that several others jump forward to follows a block, and
//! every other one stands in the place of its only jump.

use super::flow::{Jump, Label, Stmt};
use crate::support::graph::{Graph, post_order};
use crate::support::ids::{Id, IdVec};

/// Code that nests more deeply than this is no longer easier to read than a state machine.
const MOST_NESTING: usize = 40;

#[derive(Clone, Default)]
struct Vertex<I> {
    /// Its position in reverse post-order.
    rank: usize,
    dominator: Option<I>,
    forward_jumps: usize,
    heads_loop: bool,
    /// The vertices that it dominates and several jumps lead to, in order.
    joins: Vec<I>,
}

pub struct Structure<I> {
    vertices: IdVec<I, Vertex<I>>,
    entry: I,
}

/// Supplies the code of the vertices.
pub trait Coder<I> {
    /// Each path through the code ends with a return, a jump out, or [`Structure::go`].
    fn code(&mut self, structure: &Structure<I>, vertex: I) -> Vec<Stmt>;

    fn loop_label(&mut self, vertex: I) -> Label;

    /// For the block that the vertex follows.
    fn block_label(&mut self, vertex: I) -> Label;
}

impl<I: Id + Eq> Structure<I> {
    /// `graph` has one edge for each jump. `None` if a loop has two ways in, or the nesting is too deep.
    pub fn of(graph: &Graph<I>, entry: I) -> Option<Self> {
        let order: Vec<I> = post_order(graph, [entry]).into_iter().rev().collect();
        let blank = Vertex { rank: 0, dominator: None, forward_jumps: 0, heads_loop: false, joins: Vec::new() };
        let mut this = Structure { vertices: graph.map(|_| blank.clone()), entry };
        order.iter().enumerate().for_each(|(rank, &vertex)| this.vertices[vertex].rank = rank);
        let mut nesting = graph.map(|_| 0);
        for &from in &order {
            if let Some(dominator) = this.vertices[from].dominator {
                if this.is_join(from) {
                    this.vertices[dominator].joins.push(from);
                }
                nesting[from] = nesting[dominator] + 1 + this.vertices[dominator].joins.len();
            }
            if nesting[from] > MOST_NESTING {
                return None;
            }
            for &to in &graph[from] {
                let common = this.common_dominator(from, this.vertices[to].dominator.unwrap_or(from));
                if !this.is_backward(from, to) {
                    this.vertices[to].dominator = Some(common);
                    this.vertices[to].forward_jumps += 1;
                } else if this.common_dominator(from, to) == to {
                    this.vertices[to].heads_loop = true;
                } else {
                    return None;
                }
            }
        }
        Some(this)
    }

    fn common_dominator(&self, mut one: I, mut other: I) -> I {
        while one != other {
            let later = if self.vertices[one].rank > self.vertices[other].rank { &mut one } else { &mut other };
            *later = self.vertices[*later].dominator.unwrap_or(self.entry);
        }
        one
    }

    fn is_backward(&self, from: I, to: I) -> bool {
        self.vertices[to].rank <= self.vertices[from].rank
    }

    fn is_join(&self, vertex: I) -> bool {
        self.vertices[vertex].forward_jumps > 1
    }

    /// Whether control can come to it from more than one place.
    pub fn has_several_ways_in(&self, vertex: I) -> bool {
        self.is_join(vertex) || self.vertices[vertex].heads_loop
    }

    /// The code of the whole graph.
    pub fn build(&self, coder: &mut impl Coder<I>) -> Vec<Stmt> {
        self.place(coder, self.entry)
    }

    /// The code for a jump.
    pub fn go(&self, coder: &mut impl Coder<I>, from: I, to: I) -> Vec<Stmt> {
        if self.is_backward(from, to) {
            vec![Stmt::Jump(Jump::Continue(coder.loop_label(to)))]
        } else if self.is_join(to) {
            vec![Stmt::Jump(Jump::Break(coder.block_label(to)))]
        } else {
            self.place(coder, to)
        }
    }

    fn place(&self, coder: &mut impl Coder<I>, vertex: I) -> Vec<Stmt> {
        let mut body = coder.code(self, vertex);
        for &join in &self.vertices[vertex].joins {
            body = vec![Stmt::Block(coder.block_label(join), body)];
            body.extend(self.place(coder, join));
        }
        if self.vertices[vertex].heads_loop { vec![Stmt::Loop(coder.loop_label(vertex), body)] } else { body }
    }
}
