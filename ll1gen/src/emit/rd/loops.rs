//! The two forms that a loop of jumps can take.

use super::Rules;
use super::arms::Arm;
use crate::bnf::NonterminalId;
use crate::emit::names::Names;
use crate::emit::print::{code, doc};
use crate::emit::spelling::{Scope, ident};
use crate::emit::structure::Structure;
use crate::plan::{Call, MOST_NESTED_MEMBERS, Plan};
use crate::support::graph::Graph;
use crate::support::ids::{Id, IdVec, define_id};
use crate::support::sorted::SortedMap;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// Nested loops are written out once for each way into them, up to this many.
const MOST_ENTRIES: usize = 4;

define_id!(
    /// A position in the list of a loop's members.
    Member
);

pub enum Form {
    /// Nested Rust loops, for each member that is called.
    Nested(SortedMap<NonterminalId, Structure<Member>>),
    /// Each member is a function that returns which comes next. So each rule keeps its function.
    Driven(Driver),
}

pub struct Driver {
    pub function: Ident,
    pub next_type: Ident,
    /// The only member that is called, if that takes no positions. The function then begins with it at once.
    pub only_entry: Option<NonterminalId>,
    variants: Vec<Ident>,
}

pub fn member(members: &[NonterminalId], id: NonterminalId) -> Member {
    Member::new(members.partition_point(|&member| member < id))
}

/// The jumps that the code of `id` makes.
pub fn jumps<'a>(plan: &'a Plan, id: NonterminalId, arms: &'a [Arm]) -> impl Iterator<Item = &'a Call> {
    arms.iter().filter_map(move |arm| Some(plan.routines[id].alternatives[arm.alternative].jump()?.1))
}

/// Whether marks come after some jump, and have to wait for the loop's end.
pub fn defers(plan: &Plan, members: &[NonterminalId]) -> bool {
    let mut alternatives = members.iter().flat_map(|&id| &plan.routines[id].alternatives);
    alternatives.any(|alternative| alternative.jump().is_some_and(|(_, _, after)| !after.is_empty()))
}

pub fn form(
    names: &Names,
    plan: &Plan,
    members: &[NonterminalId],
    arms: &IdVec<NonterminalId, Vec<Arm>>,
    callers: &IdVec<NonterminalId, usize>,
    functions: &mut Scope,
) -> Form {
    let graph: Graph<Member> = members
        .iter()
        .map(|&id| jumps(plan, id, &arms[id]).map(|call| member(members, call.target)).collect())
        .collect();
    let entries: Vec<NonterminalId> = members.iter().copied().filter(|&id| callers[id] > 0).collect();
    let rules: Vec<NonterminalId> = members.iter().copied().filter(|&id| !plan.routines[id].is_helper).collect();
    if entries.len() <= MOST_ENTRIES
        && members.len() <= MOST_NESTED_MEMBERS
        && (rules.is_empty() || rules == entries && rules.len() == 1)
        && let Some(nested) =
            entries.iter().map(|&id| Some((id, Structure::of(&graph, member(members, id))?))).collect()
    {
        return Form::Nested(nested);
    }
    let words = |id: NonterminalId| super::words(names, &plan.routines[id]);
    let mut variants = Scope::with_built_in(&["Done"]);
    let function = functions.take(&format!("loop_{}", words(members[0]).snake()));
    Form::Driven(Driver {
        next_type: functions.take(&format!("After{}", words(members[0]).pascal())),
        variants: members.iter().map(|&id| variants.take(&words(id).pascal())).collect(),
        only_entry: entries.first().copied().filter(|&id| entries.len() == 1 && plan.routines[id].parameters == 0),
        function,
    })
}

impl Driver {
    /// The value or pattern that says `id` comes next.
    pub fn next(&self, members: &[NonterminalId], id: NonterminalId, slots: &[Ident]) -> TokenStream {
        let (next, variant) = (&self.next_type, &self.variants[member(members, id).index()]);
        if slots.is_empty() { quote!(#next::#variant) } else { quote!(#next::#variant(#(#slots),*)) }
    }

    /// The enum, and the function that calls the members in turn.
    pub fn items(&self, rules: &Rules, members: &[NonterminalId]) -> TokenStream {
        let Driver { function, next_type, only_entry, variants } = self;
        let slots = |id: NonterminalId| {
            (0..rules.plan.routines[id].parameters).map(|index| ident(&format!("start{}", index + 1)))
        };
        let payloads = members.iter().map(|&id| {
            let positions: Vec<TokenStream> = slots(id).map(|_| quote!(Position)).collect();
            (!positions.is_empty()).then(|| quote!((#(#positions),*)))
        });
        let arms = members.iter().map(|&id| {
            let slots: Vec<Ident> = slots(id).collect();
            let (next, name, context) =
                (self.next(members, id, &slots), rules.path(id), rules.context(id, &quote!(depth), &quote!(level)));
            quote!(#next => #name(#context #(, #slots)*),)
        });
        let defers = defers(rules.plan, members);
        let (before, after) = (
            defers.then(|| quote!(let waiting = p.tree.deferred();)),
            defers.then(|| quote!(p.tree.run_deferred(waiting);)),
        );
        let name = code(&rules.plan.routines[members[0]].name);
        let summary = doc(&format!("Runs {name} and the rules that it ends with as a loop, which needs no stack."));
        let parameters = rules.parameters(members[0]);
        let (parameters, first) = match only_entry {
            Some(entry) => (parameters, self.next(members, *entry, &[])),
            None => (quote!(#parameters, first: #next_type), quote!(first)),
        };
        quote! {
            #[comment = " With a small tag, a `Stop` lies beside the positions in a result, and they stay in registers."]
            #[repr(u32)]
            enum #next_type {
                #(#variants #payloads,)*
                Done,
            }

            #summary
            fn #function(#parameters) -> Parsed {
                #before
                let mut next = #first;
                loop {
                    next = match next {
                        #(#arms)*
                        #next_type::Done => break,
                    }?;
                }
                #after
                Ok(())
            }
        }
    }
}
