//! Writes a loop of jumps as nested Rust loops.

use super::function::Function;
use super::loops::{self, Member, member};
use crate::bnf::NonterminalId;
use crate::emit::flow::{Jump, Label, Stmt};
use crate::emit::structure::{Coder, Structure};
use crate::support::ids::{Id, IdVec};
use crate::support::sorted::SortedMap;
use proc_macro2::Ident;
use quote::quote;

/// What is known of one parameter of a member.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    Unreached,
    /// It is always this argument of the call that entered the loop.
    Entered(usize),
    Varies,
}

pub struct Nested<'f, 'a> {
    function: &'f mut Function<'a>,
    members: &'a [NonterminalId],
    names: &'f mut LoopNames,
}

struct LoopNames {
    /// The variable that holds each parameter of each member. A member with one way in learns its own on that way.
    parameters: IdVec<Member, Vec<Ident>>,
    labels: IdVec<Member, Label>,
    exit: Label,
}

impl<'a> Nested<'_, 'a> {
    /// The code for a call of `entry`.
    pub fn code(
        function: &mut Function<'a>,
        members: &'a [NonterminalId],
        entries: &SortedMap<NonterminalId, Structure<Member>>,
        entry: NonterminalId,
        arguments: &[Ident],
    ) -> Vec<Stmt> {
        let (structure, plan) = (&entries[&entry], function.rules.plan);
        let names = &function.rules.cx.names;
        let values = values(function, members, entry);
        let mut body = Vec::new();
        let mut parameters = values.map(|_| Vec::new());
        for (id, values) in values.entries().filter(|&(id, _)| structure.has_several_ways_in(id)) {
            for (index, value) in values.iter().enumerate() {
                if let Value::Entered(argument) = value {
                    parameters[id].push(arguments[*argument].clone());
                    continue;
                }
                let (name, first) =
                    (function.new_slot(), arguments.get(index).filter(|_| members[id.index()] == entry));
                let first = first.map_or_else(|| quote!(p.tree.position()), |argument| quote!(#argument));
                body.push(Stmt::Do(quote!(let mut #name = #first;)));
                parameters[id].push(name);
            }
        }
        if !structure.has_several_ways_in(member(members, entry)) {
            parameters[member(members, entry)] = arguments.to_vec();
        }
        let label = |function: &mut Function, name: &str| Label(function.labels.take(name).to_string());
        let labels = members
            .iter()
            .map(|&id| label(function, &format!("each_{}", super::words(names, &plan.routines[id]).snake())))
            .collect();
        let exit = label(function, "done");
        let waiting = loops::defers(plan, members).then(|| function.new_variable("waiting"));
        body.extend(waiting.iter().map(|waiting| Stmt::Do(quote!(let #waiting = p.tree.deferred();))));

        // Code that is written once for each entry must not carry copies of other routines.
        let room = function.room;
        function.room = if entries.len() > 1 { 0 } else { room };
        let names = &mut LoopNames { parameters, labels, exit: exit.clone() };
        body.push(Stmt::Block(exit, structure.build(&mut Nested { function, members, names })));
        function.room = room;
        body.extend(waiting.map(|waiting| Stmt::Do(quote!(p.tree.run_deferred(#waiting);))));
        body
    }

    /// Gives the parameters of `to` the values of `arguments`.
    fn pass(&mut self, structure: &Structure<Member>, to: Member, arguments: Vec<Ident>) -> Option<Stmt> {
        if !structure.has_several_ways_in(to) {
            self.names.parameters[to] = arguments;
            return None;
        }
        let changed =
            self.names.parameters[to].iter().zip(&arguments).filter(|(parameter, argument)| parameter != argument);
        let (targets, values): (Vec<&Ident>, Vec<&Ident>) = changed.unzip();
        match (&targets[..], &values[..]) {
            ([], _) => None,
            ([target], [value]) => Some(Stmt::Do(quote!(#target = #value;))),
            _ => Some(Stmt::Do(quote!((#(#targets),*) = (#(#values),*);))),
        }
    }
}

impl Coder<Member> for Nested<'_, '_> {
    fn code(&mut self, structure: &Structure<Member>, from: Member) -> Vec<Stmt> {
        let Nested { function, members, names } = self;
        let own = names.parameters[from].clone();
        function.decision(members[from.index()], &own, &mut |function, jump| {
            let Some((target, arguments)) = jump else { return vec![Stmt::Jump(Jump::Break(names.exit.clone()))] };
            let (to, mut inner) = (member(members, target), Nested { function, members, names });
            inner.pass(structure, to, arguments).into_iter().chain(structure.go(&mut inner, from, to)).collect()
        })
    }

    fn loop_label(&mut self, member: Member) -> Label {
        self.names.labels[member].clone()
    }

    fn block_label(&mut self, member: Member) -> Label {
        Label(self.names.labels[member].0.replacen("each_", "to_", 1))
    }
}

/// Finds the parameters that no jump changes, which need no variable of their own.
fn values(function: &Function, members: &[NonterminalId], entry: NonterminalId) -> IdVec<Member, Vec<Value>> {
    let (plan, arms) = (function.rules.plan, &function.rules.arms);
    let unreached = |id: NonterminalId| vec![Value::Unreached; plan.routines[id].parameters as usize];
    let mut values: IdVec<Member, Vec<Value>> = members.iter().copied().map(unreached).collect();
    values[member(members, entry)].iter_mut().enumerate().for_each(|(index, value)| *value = Value::Entered(index));
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (from, &id) in values.ids().zip(members) {
            for call in loops::jumps(plan, id, &arms[id]) {
                for (index, slot) in call.arguments.iter().enumerate() {
                    let passed = values[from].get(slot.0 as usize).copied().unwrap_or(Value::Varies);
                    let known = &mut values[member(members, call.target)][index];
                    if passed != Value::Unreached && *known != passed && *known != Value::Varies {
                        *known = if *known == Value::Unreached { passed } else { Value::Varies };
                        changed = true;
                    }
                }
            }
        }
    }
    values
}
