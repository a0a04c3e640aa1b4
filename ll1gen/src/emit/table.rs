//! The `table` module: the parse table as statics, for the runtime's loop.

use super::print::{self, comment, number};
use super::{Context, api};
use crate::runtime::interface::Predicting;
use crate::runtime::parsing::program::{Instruction, Row};
use crate::support::ids::Id;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

/// A table with more cells than this stays sparse, and is searched.
const MOST_DENSE_CELLS: usize = 1 << 17;

pub fn module(cx: &Context) -> TokenStream {
    let (program, bnf) = (&cx.compiled.tables.program, cx.compiled.rewriting.result());
    let mut productions = BTreeMap::new();
    for (id, addresses) in program.productions.entries() {
        for (index, &address) in addresses.iter().enumerate() {
            productions.insert(address as usize, bnf.show_production(cx.grammar, id, index));
        }
    }
    let instructions = program.table.instructions.iter().enumerate().map(|(address, &each)| {
        let note = productions.get(&address).map(|production| comment(&format!("{address}: {production}")));
        let instruction = instruction(cx, each);
        quote!(#note #instruction)
    });
    let rows = program.table.rows.iter().enumerate().map(|(index, each)| {
        let name =
            if index < bnf.nonterminals.len() { &bnf.nonterminals[Id::new(index)].name } else { "for an instruction" };
        let (note, row) = (comment(&format!("{index}: {name}")), row(cx, each));
        quote!(#note #row)
    });
    let has_levels = cx.compiled.tables.has_levels();
    let starts = program.table.starts.iter().copied().map(number);
    let (row_count, token_count) = (program.table.rows.len(), cx.grammar.tokens.len());
    let (dense, predict) = if row_count * token_count <= MOST_DENSE_CELLS {
        (Some(dense_cells(row_count, token_count)), quote!(CELLS[row as usize][kind.index()]))
    } else {
        (None, quote!(ROWS[row as usize].find(kind)))
    };
    let (entry_points, row_count) = (api::entry_points(&quote!(TableDriven)), number(row_count));
    quote! {
        #[doc = " The table-driven parser: a loop over an explicit stack, so it takes any depth limit."]
        #[allow(dead_code, unused_imports)]
        pub mod table {
            use super::runtime::parsing::machine::TableDriven;
            use super::runtime::parsing::program::{Address, Instruction::*, Manner, Row, RowId, Table};
            use super::runtime::lexing::gap::{Contexts, Gaps};
            use super::runtime::interface::Predicting;
            use super::{Field, NodeKind, TokenKind as T};
            #entry_points

            impl Predicting for Language {
                #[inline]
                fn table(&self) -> &Table { &TABLE }

                #[inline]
                fn has_levels(&self) -> bool { #has_levels }

                #[inline]
                fn predict(&self, row: RowId, kind: T) -> Address { #predict }
            }

            static TABLE: Table = Table { starts: &[#(#starts),*], rows: &ROWS, instructions: &[#(#instructions),*] };

            static ROWS: [Row; #row_count] = [#(#rows),*];

            #dense
        }
    }
}

fn dense_cells(rows: usize, tokens: usize) -> TokenStream {
    let (rows, tokens) = (number(rows), number(tokens));
    quote! {
        #[doc = " `ROWS` with a cell for every token, filled in by the compiler."]
        static CELLS: [[Address; #tokens]; #rows] = {
            let mut cells = [[0; #tokens]; #rows];
            let mut row = 0;
            while row < ROWS.len() {
                cells[row] = [ROWS[row].default; #tokens];
                let mut listed = ROWS[row].cells;
                while let [(kind, address, _), rest @ ..] = listed {
                    cells[row][kind.index()] = *address;
                    listed = rest;
                }
                row += 1;
            }
            cells
        };
    }
}

fn row(cx: &Context, row: &Row) -> TokenStream {
    let cells = row.cells.iter().map(|&(kind, address, level)| {
        let (kind, address, level) = (cx.names.token(kind), number(address), number(level));
        quote!((#kind, #address, #level))
    });
    let (default, shortest) = (number(row.default), number(row.shortest));
    quote!(Row { cells: &[#(#cells),*], default: #default, shortest: #shortest })
}

fn instruction(cx: &Context, instruction: Instruction) -> TokenStream {
    let call = |name: TokenStream, kind: Option<TokenStream>, numbers: &[u32]| {
        let arguments =
            kind.into_iter().chain(numbers.iter().map(|&value| quote::ToTokens::into_token_stream(number(value))));
        quote!(#name(#(#arguments),*))
    };
    let names = &cx.names;
    match instruction {
        Instruction::After(gaps, ahead, address) => {
            call(quote!(After), Some(print::gaps(gaps)), &[ahead.into(), address])
        }
        Instruction::Offer(row) => call(quote!(Offer), None, &[row]),
        Instruction::Try(row, address) => call(quote!(Try), None, &[row, address]),
        Instruction::Tried => quote!(Tried),
        Instruction::Then(contexts) => call(quote!(Then), Some(print::contexts(contexts)), &[]),
        Instruction::Scan => quote!(Scan),
        Instruction::Rescan(row) => call(quote!(Rescan), None, &[row]),
        Instruction::Require(row) => call(quote!(Require), None, &[row]),
        Instruction::Expect(kind) => call(quote!(Expect), Some(names.token(kind)), &[]),
        Instruction::Only(kind) => call(quote!(Only), Some(names.token(kind)), &[]),
        Instruction::Call(row, manner) => {
            let (row, level) = (number(row), number(manner.level));
            let (counted, last) =
                (manner.is_counted.then(|| quote!(.counted())), manner.is_last.then(|| quote!(.last())));
            quote!(Call(#row, Manner::at(#level) #counted #last))
        }
        Instruction::Tail(row) => call(quote!(Tail), None, &[row]),
        Instruction::Jump(row) => call(quote!(Jump), None, &[row]),
        Instruction::Return(slots) => call(quote!(Return), None, &[slots]),
        Instruction::Guard(power, address) => call(quote!(Guard), None, &[power.into(), address]),
        Instruction::Peek(row, ahead) => call(quote!(Peek), None, &[row, ahead.into()]),
        Instruction::Guess(row, count) => call(quote!(Guess), None, &[row, count]),
        Instruction::Goto(address) => call(quote!(Goto), None, &[address]),
        Instruction::Fail(row) => call(quote!(Fail), None, &[row]),
        Instruction::Forbid(row) => call(quote!(Forbid), None, &[row]),
        Instruction::Accept => quote!(Accept),
        Instruction::Save => quote!(Save),
        Instruction::Pass(slot) => call(quote!(Pass), None, &[slot]),
        Instruction::Slide(kept, dropped) => call(quote!(Slide), None, &[kept, dropped]),
        Instruction::Close(kind, from) => call(quote!(Close), Some(names.node(kind)), &[from]),
        Instruction::CloseLate(kind, from, hole) => call(quote!(CloseLate), Some(names.node(kind)), &[from, hole]),
        Instruction::Hole => quote!(Hole),
        Instruction::TagLast(field) => call(quote!(TagLast), Some(names.field(field)), &[]),
        Instruction::Tag(field, from) => call(quote!(Tag), Some(names.field(field)), &[from]),
        Instruction::TagLate(field, from, to) => call(quote!(TagLate), Some(names.field(field)), &[from, to]),
    }
}
