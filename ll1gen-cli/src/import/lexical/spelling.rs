//! Finds the rules of a BNF that only spell a word, such as `number = digit {digit}`.
//!
//! As a rule that would take `1 2` for one number, and a keyword would not stand apart from the letters of a name.
//! `sum = digit {"+" digit}` is just as regular, but must go on allowing blanks.

use super::classes::Classes;
use super::regular::Forms;
use crate::import::Report;
use crate::import::model::{DefinitionId, Each, Expr, Grammar, Kind, Role};
use ll1gen::support::graph::reachable;

/// A choice of this many letters or digits is an alphabet, whatever it is called.
const LEAST_ALPHABET: usize = 8;
const ALPHABET_NAMES: [&str; 6] = ["digit", "letter", "alpha", "char", "hex", "bit"];
/// The last words in the names of rules that put words together with nothing between them.
const WORD_NAMES: &str = "number numeral integer int real float decimal lit string mantissa exponent fraction";

pub fn is_name_of_word(name: &str) -> bool {
    let last = name.rsplit(['_', '-', ' ']).next().unwrap_or(name);
    let last =
        if last.contains(char::is_lowercase) { &last[last.rfind(char::is_uppercase).unwrap_or(0)..] } else { last };
    WORD_NAMES.split(' ').any(|word| word.eq_ignore_ascii_case(last))
}

#[derive(Clone, Copy, PartialEq)]
enum Spells {
    Nothing,
    /// One character of an alphabet, or an escape for one.
    Letter,
    Word,
}

pub fn find_tokens(grammar: &mut Grammar, forms: &Forms, report: &mut Report) {
    let classes = Classes::of(grammar);
    let mut speller = Speller { spells: grammar.definitions.map(|_| Spells::Nothing) };
    for id in grammar.bottom_up() {
        let (Some(form), definition) = (&forms[id], &grammar.definitions[id]) else { continue };
        // A textbook's `N -> D N | D` is there to be analysed.
        let is_exercise =
            definition.name.trim_end_matches('\'').chars().count() == 1 && !definition.body.uses().is_empty();
        if id != grammar.start() && !is_exercise {
            speller.spells[id] = speller.judge(&definition.name, form, classes.class(form).is_some());
        }
    }
    let has_class = |id: DefinitionId| grammar.definitions[id].body.all().any(|it| matches!(it.kind, Kind::Class(_)));
    let words: Vec<_> = grammar.definitions.ids().filter(|&id| speller.spells[id] == Spells::Word).collect();
    let is_in_word = reachable(&grammar.uses(), words);
    let mut is_token: Each<bool> = (speller.spells.entries())
        .map(|(id, &spells)| spells == Spells::Word || spells == Spells::Letter && (has_class(id) || is_in_word[id]))
        .collect();
    // A rule that only lists the blanks would keep them from being skipped, even if nothing uses it.
    let is_reached = reachable(&grammar.uses(), grammar.start);
    for (id, definition) in grammar.definitions.entries().filter(|&(id, _)| !is_reached[id]) {
        is_token[id] |= definition.body.uses().is_empty() && definition.body.all().any(is_blank);
    }
    make_tokens(grammar, &is_token, report);
    for id in grammar.with_role(Role::Rule) {
        for blank in grammar.definitions[id].body.all().filter(|expr| is_blank(expr)) {
            report.note_at(blank.span, "this blank is a symbol, so it is not skipped between the others");
        }
    }
}

fn is_blank(expr: &Expr) -> bool {
    matches!(expr.text(), Some(" " | "\t" | "\r" | "\n"))
}

fn make_tokens(grammar: &mut Grammar, is_token: &Each<bool>, report: &mut Report) {
    let uses = grammar.uses();
    let is_lexical = reachable(&uses, uses.ids().filter(|&id| is_token[id]));
    let is_in_use = reachable(&uses, uses.ids().filter(|&id| !is_lexical[id]).chain(grammar.start));
    let uses = grammar.uses_outside(is_token);
    let is_in_rule = reachable(&uses, uses.ids().filter(|&id| !is_lexical[id]).chain(grammar.start));
    for id in uses.ids().filter(|&id| is_token[id] || !is_in_rule[id]) {
        grammar.definitions[id].role = if is_in_rule[id] { Role::Token } else { Role::Pattern };
    }
    let names = |role, is_used| {
        let ids = grammar.with_role(role).into_iter().filter(|&id| is_in_use[id] == is_used);
        ids.map(|id| grammar.definitions[id].name.clone()).collect::<Vec<_>>()
    };
    let tokens = "these only spell characters, so they became [tokens], with no blanks inside; \
        text that several match goes to only one";
    report.note_list(tokens, names(Role::Token, true));
    report.note_list("these are parts of tokens, so they became [patterns]", names(Role::Pattern, true));
    report.note_list("left out, as they spell characters and no rule uses them", names(Role::Pattern, false));
}

struct Speller {
    spells: Each<Spells>,
}

impl Speller {
    fn judge(&self, name: &str, form: &Expr, is_one_character: bool) -> Spells {
        let has_class = form.all().any(|it| matches!(it.kind, Kind::Class(_)));
        let spelled = form.uses().into_iter().map(|id| self.spells[id]).filter(|&it| it != Spells::Nothing).count();
        let is_named_alphabet = ALPHABET_NAMES.iter().any(|word| name.to_lowercase().contains(word));
        if is_one_character {
            let letters =
                form.all().filter_map(Expr::text).filter(|text| text.chars().all(char::is_alphanumeric)).count();
            let has_only_signs_besides =
                spelled > 0 && (is_named_alphabet || spelled == form.uses().len() && letters == 0);
            let is_alphabet = has_class || letters >= LEAST_ALPHABET || is_named_alphabet || has_only_signs_besides;
            return if is_alphabet { Spells::Letter } else { Spells::Nothing };
        }
        let is_choice_of_names = form.alternatives().iter().all(|it| it.used().is_some());
        let has_keyword = form.all().filter_map(Expr::text).any(|text| text.len() > 2 || text.contains([',', '(']));
        let is_named_word = is_name_of_word(name) && spelled > 0 && !has_keyword;
        let is_all_classes = has_class && form.uses().is_empty() && !form.all().any(is_separated_list);
        if is_choice_of_names {
            let has_letter = form.alternatives().iter().any(|it| self.is_letter(it));
            let has_word = form.uses().iter().any(|&id| self.spells[id] == Spells::Word);
            return if has_letter && (is_named_alphabet || !has_word) { Spells::Letter } else { Spells::Nothing };
        }
        let is_word = is_all_classes || is_named_word || self.has_word_in_each_alternative(form);
        if is_word { Spells::Word } else { Spells::Nothing }
    }

    /// Whether letters are glued together in it, and it is no sequence of words.
    fn has_word_in_each_alternative(&self, form: &Expr) -> bool {
        let glues = |expr: &Expr| match expr.kind {
            Kind::Repeat { max, .. } => max != Some(1) && self.is_letter(&expr.parts[0]),
            Kind::Sequence => expr.parts.windows(2).any(|pair| pair.iter().all(|it| self.is_letter(it))),
            _ => false,
        };
        let is_quote = |expr: &Expr| matches!(expr.text(), Some("\"" | "'" | "`"));
        let is_quoted = |expr: &Expr| matches!(expr.items(), [open, _, .., close] if is_quote(open) && is_quote(close));
        let has_keyword = |expr: &Expr| expr.items().iter().filter_map(Expr::text).any(is_keyword);
        let is_phrase = form.alternatives().iter().any(has_keyword) || form.all().any(is_separated_list);
        form.alternatives().iter().all(is_quoted) || form.all().any(glues) && !is_phrase
    }

    /// Whether one letter can be all of it.
    fn is_letter(&self, expr: &Expr) -> bool {
        let is_optional = |item: &&Expr| matches!(item.kind, Kind::Repeat { min: 0, .. });
        match expr.kind {
            Kind::Class(_) => true,
            Kind::Use(id) => self.spells[id] == Spells::Letter,
            Kind::Choice => expr.parts.iter().any(|part| self.is_letter(part)),
            Kind::Sequence => {
                let solid: Vec<_> = expr.parts.iter().filter(|item| !is_optional(item)).collect();
                matches!(solid[..], [only] if self.is_letter(only))
            }
            _ => false,
        }
    }
}

fn is_keyword(text: &str) -> bool {
    text.len() > 2 && text.chars().all(char::is_alphabetic)
}

/// As `{"," digit}` or `{("+" | "-") digit}`.
fn is_separated_list(expr: &Expr) -> bool {
    let is_separator =
        |item: &Expr| item.alternatives().iter().all(|it| matches!(it.text(), Some("," | ";" | "+" | "*" | "-" | "/")));
    let is_hyphen = |item: &Expr| item.text() == Some("-");
    matches!(expr.kind, Kind::Repeat { max: None, .. })
        && matches!(expr.parts[0].items(), [first, _, ..] if is_separator(first) && !is_hyphen(first))
}
