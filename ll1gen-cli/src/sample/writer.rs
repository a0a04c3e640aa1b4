//! Puts tokens down as text that the lexer will cut up in the same way.
//!
//! It keeps track of what the lexer will: the mode, the indentation and the open brackets.

use super::pick;
use super::spelling::Speller;
use fastrand::Rng;
use ll1gen::grammar::{Gaps, Grammar, Indentation, ModeId, TokenId};
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::language::Start;
use ll1gen::runtime::lexing::gap::Contexts;
use ll1gen::runtime::lexing::input::Mode;
use ll1gen::runtime::lexing::lexeme::Raw;
use ll1gen::runtime::lexing::scanner::Scanner;
use ll1gen::spec::ModeChange;

const INDENT: &str = "    ";
const SPELLINGS_TRIED: usize = 6;
/// New text can change how this many lexemes before it are cut, as a third `.` does. More is rare,
/// and is caught when the whole sentence is read back.
const LEXEMES_RECHECKED: usize = 6;

/// What the lexer knows at some place in the text.
#[derive(Clone)]
struct Surroundings {
    place: Place,
    outer_modes: Vec<ModeId>,
    line: Line,
    open_blocks: usize,
    open_brackets: usize,
}

/// What decides how the text is cut at some place.
#[derive(Clone, Copy)]
struct Place {
    mode: ModeId,
    previous: Raw,
    contexts: Contexts,
}

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Empty,
    Indented,
    Dedented,
    HasTokens,
}

pub struct Bookmark {
    text: usize,
    lexemes: usize,
    around: Surroundings,
}

pub struct Writer<'a> {
    interpreter: &'a Interpreter,
    grammar: &'a Grammar,
    speller: &'a Speller<'a>,
    text: String,
    /// Skipped ones included, each with the place at which it begins.
    lexemes: Vec<(Place, Raw)>,
    around: Surroundings,
}

impl<'a> Writer<'a> {
    pub fn new(interpreter: &'a Interpreter, speller: &'a Speller<'a>, start: Start) -> Self {
        let (previous, contexts) =
            (Raw::new(TokenId::END.into(), 0, 0), interpreter.compiled().plan.start_contexts[start.index()]);
        let place = Place { mode: interpreter.grammar().start_mode, previous, contexts };
        let around =
            Surroundings { place, outer_modes: Vec::new(), line: Line::Empty, open_blocks: 0, open_brackets: 0 };
        Writer {
            interpreter,
            grammar: interpreter.grammar(),
            speller,
            text: String::new(),
            lexemes: Vec::new(),
            around,
        }
    }

    pub fn bookmark(&self) -> Bookmark {
        Bookmark { text: self.text.len(), lexemes: self.lexemes.len(), around: self.around.clone() }
    }

    pub fn go_back(&mut self, bookmark: &Bookmark) {
        self.text.truncate(bookmark.text);
        self.lexemes.truncate(bookmark.lexemes);
        self.around.clone_from(&bookmark.around);
    }

    /// Ends the text with one of `gaps`, unless the end of input would bring a token of its own.
    pub fn end(&mut self, gaps: Gaps) -> bool {
        let is_closed = self.around.line != Line::HasTokens && self.around.open_blocks == 0;
        let mut fitting = ["", "\n", " "].into_iter().filter(|gap| gaps.meets(Gaps::of(gap.as_bytes())));
        (self.grammar.indentation.is_none() || is_closed || self.around.open_brackets > 0)
            && fitting.any(|gap| self.attempt(|writer| writer.append_skipped(gap)))
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// Writes `token` after one of `gaps`, and gives that gap. The lexer tries `contexts` for the next.
    pub fn write(&mut self, token: TokenId, gaps: Gaps, contexts: Contexts, random: &mut Rng) -> Option<Gaps> {
        let (end, start) = (self.around.place.previous.end, self.text.len());
        let start = match &self.grammar.indentation {
            Some(rules) if [rules.newline, rules.indent, rules.dedent].contains(&token) => {
                self.lay_out(rules, token).then_some(start)
            }
            _ => (0..SPELLINGS_TRIED)
                .any(|_| self.spell(token, gaps, random))
                .then(|| self.lexemes[self.lexemes.len() - 1].1.start),
        }?;
        self.around.place =
            Place { previous: Raw::new(token.into(), start, self.text.len()), contexts, ..self.around.place };
        Some(Gaps::of(&self.text.as_bytes()[end..start]))
    }

    fn lay_out(&mut self, rules: &Indentation, token: TokenId) -> bool {
        let Surroundings { line, open_blocks, open_brackets, .. } = self.around;
        (self.around.line, self.around.open_blocks) = match line {
            Line::HasTokens if token == rules.newline && open_brackets == 0 => {
                if !self.attempt(|writer| writer.append(token, "\n")) {
                    return false;
                }
                (Line::Empty, open_blocks)
            }
            Line::Empty if token == rules.indent => (Line::Indented, open_blocks + 1),
            Line::Empty | Line::Dedented if token == rules.dedent && open_blocks > 0 => {
                (Line::Dedented, open_blocks - 1)
            }
            _ => return false,
        };
        true
    }

    fn spell(&mut self, token: TokenId, gaps: Gaps, random: &mut Rng) -> bool {
        let is_written = self.gaps(random).iter().filter(|gap| gaps.meets(Gaps::of(gap.as_bytes()))).any(|gap| {
            self.attempt(|writer| {
                writer.append_skipped(gap)
                    && (writer.speller.spell(writer.around.place.mode, token, random))
                        .is_some_and(|text| writer.append(token, &text))
            })
        });
        if is_written {
            self.around.line = Line::HasTokens;
            let brackets = self.grammar.indentation.as_ref().map_or(&[][..], |rules| &rules.brackets);
            if brackets.iter().any(|pair| pair.0 == token) {
                self.around.open_brackets += 1;
            } else if brackets.iter().any(|pair| pair.1 == token) {
                self.around.open_brackets = self.around.open_brackets.saturating_sub(1);
            }
        }
        is_written
    }

    /// What might stand before the next token, the most readable first.
    fn gaps(&self, random: &mut Rng) -> Vec<String> {
        let mut gaps = if self.around.line == Line::HasTokens {
            [" ", "", "\n"].map(String::from).into()
        } else {
            vec![INDENT.repeat(self.around.open_blocks)]
        };
        // The grammar's own skipped tokens may be all that parts two tokens, or all that changes the mode.
        if let Some(&skipped) = pick(self.speller.skipped(self.around.place.mode), random)
            && let Some(text) = self.speller.spell(self.around.place.mode, skipped, random)
        {
            gaps.push(if self.around.line == Line::HasTokens { text } else { format!("{}{text}", gaps[0]) });
        }
        gaps
    }

    /// Keeps what `write` adds only if it succeeds, and changes no lexeme before it.
    fn attempt(&mut self, write: impl FnOnce(&mut Self) -> bool) -> bool {
        let bookmark = self.bookmark();
        let is_kept = write(self)
            && self.lexemes[bookmark.lexemes.saturating_sub(LEXEMES_RECHECKED)..]
                .iter()
                .all(|&(place, lexeme)| self.scan(place, lexeme.start) == lexeme || self.waits_for_more(lexeme));
        if !is_kept {
            self.go_back(&bookmark);
        }
        is_kept
    }

    fn append(&mut self, token: TokenId, text: &str) -> bool {
        let start = self.text.len();
        self.text.push_str(text);
        self.note(Raw::new(token.into(), start, self.text.len()));
        true
    }

    /// Whether it is the last, and has a `before` that only the next text can meet.
    fn waits_for_more(&self, lexeme: Raw) -> bool {
        lexeme.end == self.text.len() && self.grammar.tokens[lexeme.kind.into()].before.is_some()
    }

    fn append_skipped(&mut self, text: &str) -> bool {
        let mut at = self.text.len();
        self.text.push_str(text);
        while at < self.text.len() {
            let lexeme = self.scan(self.around.place, at);
            self.note(lexeme);
            if !self.interpreter.language().lexicon().is_skipped(lexeme.kind) {
                return false;
            }
            at = lexeme.end;
        }
        true
    }

    fn scan(&self, Place { mode, previous, contexts }: Place, start: usize) -> Raw {
        let scanner = Scanner::new(self.interpreter.language().lexicon(), &self.text);
        scanner.resumed(mode.0 as Mode, previous).best_match(start, contexts)
    }

    fn note(&mut self, lexeme: Raw) {
        self.lexemes.push((self.around.place, lexeme));
        let Surroundings { place: Place { mode, .. }, outer_modes, .. } = &mut self.around;
        match self.grammar.tokens[lexeme.kind.into()].mode_change {
            Some(ModeChange::Push(inner)) => outer_modes.push(std::mem::replace(mode, inner)),
            Some(ModeChange::Switch(other)) => *mode = other,
            Some(ModeChange::Pop) => *mode = outer_modes.pop().unwrap_or(*mode),
            None => {}
        }
    }
}
