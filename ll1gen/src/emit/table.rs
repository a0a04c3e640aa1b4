//! The `table` module: the parse table as statics, for the runtime's loop.
//!
//! The statics are written as plain text. They are most of a large output, and `syn` would take seconds over them.

use super::print::{self, inert, number, pretty};
use super::{Context, api};
use crate::grammar::{FieldId, Gaps, NodeId, TokenId};
use crate::runtime::language::{Field, NodeKind, TokenKind};
use crate::runtime::lexing::gap::Contexts;
use crate::runtime::parsing::program::{CALL, INHERITED, Instruction, Manner, Row, START, Slot, TAKE, Take};
use crate::runtime::trees::entry::FieldBits;
use crate::support::ids::Id;
use crate::support::sorted::SortedMap;
use proc_macro2::TokenStream;
use quote::quote;

/// A table with more cells than this stays sparse, and is searched.
const MOST_DENSE_CELLS: usize = 1 << 18;
const LINE_WIDTH: usize = 100;

pub fn module(cx: &Context) -> String {
    let table = &cx.compiled.tables.program.table;
    let (row_count, token_count) = (table.rows.len(), cx.grammar.tokens.len());
    let (dense, predict) = if row_count * token_count <= MOST_DENSE_CELLS {
        (Some(dense_cells(row_count, token_count)), quote!(CELLS[kind.index()][row as usize]))
    } else {
        (None, quote!(ROWS[row as usize].find(kind)))
    };
    let (entry_points, starts) = (api::entry_points(&quote!(TableDriven)), table.starts.iter().copied().map(number));
    let code = pretty(quote! {
        #[doc = " The table-driven parser: a loop over an explicit stack, so it takes any depth limit."]
        #[allow(dead_code, unused_imports)]
        pub mod table {
            use super::runtime::parsing::machine::TableDriven;
            use super::runtime::parsing::program::{Instruction::*, Origin::*, Sequel::*, *};
            use super::runtime::lexing::gap::{Contexts, Gaps};
            use super::runtime::interface::Predicting;
            use super::runtime::trees::entry::FieldBits;
            use super::{Field, NodeKind, TokenKind as T};
            #entry_points

            impl Predicting for Language {
                #[inline]
                fn table(&self) -> &Table { &TABLE }

                #[inline]
                fn predict(&self, row: RowId, kind: T) -> Address { #predict }
            }

            static TABLE: Table = Table { starts: &[#(#starts),*], rows: &ROWS, instructions: &INSTRUCTIONS };

            #dense
        }
    });
    let code = code.strip_suffix("}\n").expect("it is a module");
    let (instructions, rows, instruction_count) = (instructions(cx), rows(cx), table.instructions.len());
    format!(
        "{code}\n    static INSTRUCTIONS: [Instruction; {instruction_count}] = [\n{instructions}    ];\n\n    \
         static ROWS: [Row; {row_count}] = [\n{rows}    ];\n}}\n"
    )
}

fn dense_cells(rows: usize, tokens: usize) -> TokenStream {
    let (rows, tokens) = (number(rows), number(tokens));
    quote! {
        #[doc = " `ROWS` with a cell for every token, filled in by the compiler. Those of one token lie together."]
        static CELLS: [[Address; #rows]; #tokens] = {
            let (mut defaults, mut row) = ([0; #rows], 0);
            while row < ROWS.len() {
                defaults[row] = ROWS[row].default;
                row += 1;
            }
            let mut cells = [defaults; #tokens];
            while row > 0 {
                row -= 1;
                let mut listed = ROWS[row].cells;
                while let [(kind, address, _), rest @ ..] = listed {
                    cells[*kind as usize][row] = *address;
                    listed = rest;
                }
            }
            cells
        };
    }
}

fn instructions(cx: &Context) -> String {
    let (program, bnf) = (&cx.compiled.tables.program, cx.compiled.rewriting.result());
    let mut notes = SortedMap::new();
    for (id, addresses) in program.productions.entries() {
        notes.extend(addresses.iter().enumerate().map(|(index, &at)| (at, bnf.show_production(cx.grammar, id, index))));
    }
    for (&address, &(id, token)) in &program.spliced {
        let (rule, token) = (&bnf.nonterminals[id].name, cx.grammar.spelling(token));
        notes.insert(address, format!("{rule}, with the calls that lead to {token} written out"));
    }
    let mut text = String::new();
    for (address, &instruction) in (0..).zip(&program.table.instructions) {
        text.extend(notes.get(&address).map(|note| format!("        // {address}:{}\n", inert(note))));
        text.extend(["        ", &Spelling(cx).instruction(instruction), ",\n"]);
    }
    text
}

fn rows(cx: &Context) -> String {
    let (bnf, mut text) = (cx.compiled.rewriting.result(), String::new());
    for (index, Row { cells, default, shortest }) in cx.compiled.tables.program.table.rows.iter().enumerate() {
        let is_rule = index < bnf.nonterminals.len();
        let name = inert(if is_rule { &bnf.nonterminals[Id::new(index)].name } else { "for an instruction" });
        text +=
            &format!("        // {index}:{name}\n        Row {{ default: {default}, shortest: {shortest}, cells: &[");
        let mut width = LINE_WIDTH;
        for &(kind, address, level) in cells {
            let cell = format!(" ({}, {address}, {level}),", Spelling(cx).token(kind));
            if width + cell.len() > LINE_WIDTH {
                text += "\n           ";
                width = 0;
            }
            width += cell.len();
            text += &cell;
        }
        text += if cells.is_empty() { "] },\n" } else { "\n        ] },\n" };
    }
    text
}

struct Spelling<'a>(&'a Context<'a>);

impl Spelling<'_> {
    fn token(&self, kind: TokenKind) -> String {
        format!("T::{}", self.0.names.tokens[TokenId::from(kind)])
    }

    fn node(&self, kind: NodeKind) -> String {
        format!("NodeKind::{}", self.0.names.nodes[NodeId::from(kind)])
    }

    fn field(&self, field: Field) -> String {
        format!("Field::{}", self.0.names.fields[FieldId::from(field)])
    }

    fn field_bits(&self, bits: FieldBits) -> String {
        bits.field()
            .map_or_else(|| "FieldBits::NONE".to_owned(), |field| format!("FieldBits::of({})", self.field(field)))
    }

    fn instruction(&self, instruction: Instruction) -> String {
        match instruction {
            Instruction::Expect(take) => format!("Expect({})", self.take(take)),
            Instruction::Call(row, manner) => format!("Call({row}, {})", self.call(manner)),
            Instruction::After(gaps, ahead, to) => format!("After(Gaps::{}, {ahead}, {to})", print::gaps_name(gaps)),
            Instruction::Scan(tried) => format!("Scan({})", contexts(tried)),
            Instruction::Rescan(row, tried) => format!("Rescan({row}, {})", contexts(tried)),
            Instruction::Peek(row, ahead, tried) => format!("Peek({row}, {ahead}, {})", contexts(tried)),
            Instruction::Pass(from) => format!("Pass({})", slot(from)),
            Instruction::Close(kind, from, field, sequel) => {
                format!("Close({}, {}, {}, {sequel:?})", self.node(kind), slot(from), self.field_bits(field))
            }
            Instruction::CloseLate(kind, from, hole) => {
                format!("CloseLate({}, {}, {})", self.node(kind), slot(from), slot(hole))
            }
            Instruction::TagLast(field) => format!("TagLast({})", self.field(field)),
            Instruction::Tag(field, from) => format!("Tag({}, {})", self.field(field), slot(from)),
            Instruction::TagLate(field, from, to) => {
                format!("TagLate({}, {}, {})", self.field(field), slot(from), slot(to))
            }
            // These hold only numbers.
            _ => format!("{instruction:?}"),
        }
    }

    fn take(&self, take: Take) -> String {
        let parts = [
            Some(format!("kind: {}", self.token(take.kind))),
            (take.field != TAKE.field).then(|| format!("field: {}", self.field_bits(take.field))),
            (take.contexts != TAKE.contexts).then(|| format!("contexts: {}", contexts(take.contexts))),
            (take.depth != TAKE.depth).then(|| format!("depth: {}", take.depth)),
            (take.sequel != TAKE.sequel).then(|| format!("sequel: {:?}", take.sequel)),
        ];
        differing("Take", &parts, "TAKE")
    }

    fn call(&self, call: Manner) -> String {
        let level = || if call.level == INHERITED { "INHERITED".to_owned() } else { call.level.to_string() };
        let parts = [
            (call.level != CALL.level).then(|| format!("level: {}", level())),
            (call.depth != CALL.depth).then(|| format!("depth: {}", call.depth)),
            (call.start != CALL.start).then(|| format!("start: {:?}", call.start)),
            (call.field != CALL.field).then(|| format!("field: {}", self.field_bits(call.field))),
            (call.sequel != CALL.sequel).then(|| format!("sequel: {:?}", call.sequel)),
        ];
        differing("Manner", &parts, "CALL")
    }
}

/// A struct with those of its `parts` that differ from the `usual` one's.
fn differing(name: &str, parts: &[Option<String>], usual: &str) -> String {
    let given: Vec<&str> = parts.iter().flatten().map(String::as_str).collect();
    match given.len() {
        0 => usual.to_owned(),
        count if count == parts.len() => format!("{name} {{ {} }}", given.join(", ")),
        _ => format!("{name} {{ {}, ..{usual} }}", given.join(", ")),
    }
}

fn slot(slot: Slot) -> String {
    if slot == START { "START".to_owned() } else { slot.to_string() }
}

fn contexts(contexts: Contexts) -> String {
    let [touching, spaced, newline] = Gaps::EACH.map(|gap| contexts.after(gap));
    match contexts.only() {
        Some(0) => "Contexts::NONE".to_owned(),
        Some(only) => format!("Contexts::all({only})"),
        None => format!("Contexts::by_gap({touching}, {spaced}, {newline})"),
    }
}
