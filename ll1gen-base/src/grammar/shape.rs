//! Infers which children a node can have, and how many.

use super::{Atom, Expr, ExprKind, FieldId, Grammar, NodeId, RuleId, TokenId};
use crate::spec::Repetition;
use crate::support::graph::fixpoint;
use crate::support::ids::IdVec;
use crate::support::sort::Sort;
use crate::support::sorted::{SortedMap, SortedSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Node(NodeId),
    Token(TokenId),
}

/// Bounds on a number of children, where 2 stands for any more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    least: u8,
    most: u8,
}

impl Count {
    const ONE: Self = Count { least: 1, most: 1 };

    pub fn is_one(self) -> bool {
        self == Self::ONE
    }

    pub fn is_many(self) -> bool {
        self.most > 1
    }

    fn then(self, next: Self) -> Self {
        Count { least: (self.least + next.least).min(2), most: (self.most + next.most).min(2) }
    }

    fn or(self, other: Self) -> Self {
        Count { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}

/// The children that share a field, or that have none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Group {
    pub count: Count,
    pub kinds: SortedSet<Kind>,
}

/// How the children are sorted into groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Field(FieldId),
    /// Without a field, and written as this token.
    Token(TokenId),
    /// Without a field, and written as this rule.
    Rule(RuleId),
    /// All that have no field.
    Untagged,
}

/// A list of children.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shape(pub SortedMap<Key, Group>);

impl Shape {
    fn one(key: Key, kind: Kind) -> Self {
        let group = Group { count: Count::ONE, kinds: SortedSet::from([kind]) };
        Shape(SortedMap::from_iter([(key, group.clone()), (Key::Untagged, group)]))
    }

    fn then(mut self, next: Shape) -> Shape {
        for (key, added) in next.0 {
            let group = self.0.or_default(key);
            group.count = group.count.then(added.count);
            group.kinds.extend(added.kinds);
        }
        self
    }

    /// Merges into the largest, so that a long chain of hidden rules does not build each shape anew.
    fn either(shapes: impl IntoIterator<Item = Shape>) -> Option<Shape> {
        let mut others: Vec<Shape> = shapes.into_iter().collect();
        others.order_by(|shape| shape.0.len());
        let mut merged = others.pop()?;
        let total = others.len();
        let mut seen: SortedMap<Key, usize> = SortedMap::new();
        for (key, added) in others.into_iter().flat_map(|shape| shape.0) {
            *seen.or_default(key) += 1;
            let group = merged.0.or_default(key);
            group.count = group.count.or(added.count);
            group.kinds.extend(added.kinds);
        }
        for (key, group) in merged.0.iter_mut() {
            if group.count.least > 0 && seen.get(key).copied().unwrap_or(0) < total {
                group.count.least = 0;
            }
        }
        Some(merged)
    }

    /// Whether some of its children can come more than once.
    fn has_list(&self) -> bool {
        self.0.values().any(|group| group.count.is_many())
    }

    /// The group of the only child, if there is always exactly one and it has no field.
    fn single(&self) -> Option<&Group> {
        let has_fields = self.0.keys().any(|key| matches!(key, Key::Field(_)));
        self.0.get(&Key::Untagged).filter(|group| group.count.is_one() && !has_fields)
    }
}

/// The last few children of a node, which come after all its lists.
pub struct Tail {
    /// How many there can be.
    pub most: usize,
    /// All that can come before them.
    front: Shape,
}

impl Tail {
    /// Whether the children of `group` can stand nowhere else.
    pub fn holds(&self, key: Key, group: &Group) -> bool {
        let key = if matches!(key, Key::Field(_)) { key } else { Key::Untagged };
        self.front.0.get(&key).is_none_or(|earlier| earlier.kinds.is_disjoint(&group.kinds))
    }
}

/// What each rule gives to its parent.
pub struct Shapes<'a> {
    grammar: &'a Grammar,
    /// `None` until a way to finish the rule is known.
    yields: IdVec<RuleId, Option<Shape>>,
}

impl<'a> Shapes<'a> {
    pub fn of(grammar: &'a Grammar) -> Self {
        // A node does not depend on what is in it, and knowing that first spares most rules a second visit.
        let mut namesakes = SortedMap::new();
        let nodes = grammar.rules.entries().map(|(id, rule)| {
            // All uses of a template are one rule to its parents.
            let id = *namesakes.or_insert_with(rule.plain_name(), || id);
            let nodes = rule.alternatives.iter().filter_map(|alternative| alternative.node);
            Shape::either(nodes.map(|node| Shape::one(Key::Rule(id), Kind::Node(node))))
        });
        let mut shapes = Shapes { grammar, yields: nodes.collect() };
        fixpoint(&grammar.uses(), |rule| {
            let bare = grammar.rules[rule].alternatives.iter().filter(|alternative| alternative.node.is_none());
            let found = bare.filter_map(|alternative| shapes.expr(&alternative.body));
            // Keeping what was known makes the shape only grow, so that this ends.
            let shape = Shape::either(found.chain(shapes.yields[rule].clone()));
            let changed = shape != shapes.yields[rule];
            shapes.yields[rule] = shape;
            changed
        });
        shapes
    }

    /// The kinds of the rule's result, if that is always one child without a field.
    pub fn single_kinds(&self, rule: RuleId) -> Option<&SortedSet<Kind>> {
        Some(&self.yields[self.grammar.rules[rule].plain].as_ref()?.single()?.kinds)
    }

    pub fn yields_one_node(&self, rule: RuleId) -> bool {
        self.single_kinds(rule).is_some_and(|kinds| kinds.iter().all(|kind| matches!(kind, Kind::Node(_))))
    }

    fn bodies(&self) -> IdVec<NodeId, Vec<&Expr>> {
        let mut bodies = self.grammar.nodes.map(|_| Vec::new());
        for alternative in self.grammar.plain_rules().flat_map(|(_, rule)| &rule.alternatives) {
            if let Some(node) = alternative.node {
                bodies[node].push(&alternative.body);
            }
        }
        bodies
    }

    /// What comes after the last list in each kind of node.
    pub fn tails(&self) -> IdVec<NodeId, Tail> {
        self.bodies().map(|bodies| {
            let (mut most, mut fronts) = (0, Vec::new());
            for &body in bodies {
                let parts = if let ExprKind::Sequence(parts) = &body.kind { parts } else { std::slice::from_ref(body) };
                let mut shapes: Vec<Shape> = parts.iter().filter_map(|part| self.expr(part)).collect();
                let listed = shapes.iter().rposition(Shape::has_list).map_or(0, |last| last + 1);
                let keys = shapes[listed..].iter().flat_map(|shape| shape.0.keys());
                most = most.max(keys.filter(|key| matches!(key, Key::Field(_) | Key::Untagged)).count());
                fronts.extend(shapes.drain(..listed));
            }
            Tail { most, front: Shape::either(fronts).unwrap_or_default() }
        })
    }

    /// The children of each kind of node; `None` for one that no used rule makes.
    pub fn children(&self) -> IdVec<NodeId, Option<Shape>> {
        self.bodies().map(|bodies| Shape::either(bodies.iter().filter_map(|body| self.expr(body))))
    }

    /// Like `children`, but a hidden rule that yields one child stands for that child.
    pub fn children_as_written(&self) -> IdVec<NodeId, Option<Shape>> {
        let yields = self.yields.entries().map(|(rule, shape)| match shape.as_ref()?.single() {
            Some(only) if self.grammar.rules[rule].is_hidden() => {
                Some(Shape(SortedMap::from_iter([(Key::Rule(rule), only.clone()), (Key::Untagged, only.clone())])))
            }
            _ => shape.clone(),
        });
        Shapes { grammar: self.grammar, yields: yields.collect() }.children()
    }

    fn expr(&self, expr: &Expr) -> Option<Shape> {
        match &expr.kind {
            ExprKind::Symbol(Atom::Token(token)) => Some(Shape::one(Key::Token(*token), Kind::Token(*token))),
            ExprKind::Symbol(Atom::Rule(rule)) => self.yields[self.grammar.rules[*rule].plain].clone(),
            ExprKind::Condition(_) => Some(Shape::default()),
            ExprKind::Try(inner) => self.expr(inner),
            ExprKind::Sequence(parts) => {
                parts.iter().try_fold(Shape::default(), |shape, part| Some(shape.then(self.expr(part)?)))
            }
            ExprKind::Choice(parts) => Shape::either(parts.iter().filter_map(|part| self.expr(part))),
            ExprKind::Repeat(inner, repetition) => {
                let once = self.expr(inner);
                let twice =
                    once.clone().filter(|_| *repetition != Repetition::Optional).map(|once| once.clone().then(once));
                let never = (*repetition != Repetition::OneOrMore).then(Shape::default);
                Shape::either([never, once, twice].into_iter().flatten())
            }
            ExprKind::Field(field, inner) => {
                let mut shape = self.expr(inner)?;
                let tagged = shape.0.remove(&Key::Untagged).map(|group| (Key::Field(*field), group));
                shape.0.retain(|key, _| matches!(key, Key::Field(_)));
                Some(shape.then(Shape(tagged.into_iter().collect())))
            }
        }
    }
}
