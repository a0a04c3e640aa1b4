//! ANTLR 4: a combined grammar, or a parser grammar with its lexer grammar in the same file.

mod body;
mod finish;
mod set;

use super::cursor::{Cursor, Read, c_comment};
use super::define;
use crate::import::Report;
use crate::import::model::{DefinitionId, Expr, Grammar, Lexing, Role, TokenKeys};
use crate::import::print::toml;
use body::Alternative;
use ll1gen::diagnostic::Span;

const DROPPED_CODE: &str = "code was dropped: actions, arguments and members do not carry over";

fn cursor(text: &str) -> Cursor<'_> {
    Cursor::new(text, "ANTLR 4", c_comment)
}

pub fn is_likely(text: &str) -> bool {
    header(&mut cursor(text))
}

/// Takes `grammar Name;`, if that is next.
fn header(cursor: &mut Cursor) -> bool {
    let mut ahead = cursor.clone();
    let _ = ahead.keyword("lexer") || ahead.keyword("parser");
    let is_there = ahead.keyword("grammar") && ahead.name("").is_some() && ahead.eat(";");
    if is_there {
        *cursor = ahead;
    }
    is_there
}

pub fn read(text: &str, report: &mut Report) -> Read<Grammar> {
    let grammar = Grammar::new(Lexing::Declared, false);
    let mut reader =
        Reader { cursor: cursor(text), grammar, report, mode: None, is_in_lexer: false, retyped: Vec::new() };
    while reader.cursor.peek().is_some() {
        reader.declaration()?;
    }
    let Reader { mut grammar, retyped, .. } = reader;
    finish::tokens(&mut grammar, &retyped, report);
    Ok(grammar)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    grammar: Grammar,
    report: &'a mut Report,
    mode: Option<&'a str>,
    is_in_lexer: bool,
    /// Each token with `-> type(X)`, after that `X`.
    retyped: Vec<(DefinitionId, DefinitionId)>,
}

/// What follows the `->` of a lexer rule.
#[derive(Clone, Default)]
struct Commands {
    keys: TokenKeys,
    counts_as: Option<DefinitionId>,
}

fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

fn mode_name(written: &str) -> String {
    toml::string(if written == "DEFAULT_MODE" { "main" } else { written })
}

impl<'a> Reader<'a> {
    fn name(&mut self, what: &str) -> Read<(&'a str, Span)> {
        self.cursor.name("").ok_or_else(|| self.cursor.expected(what))
    }

    /// Takes `word` if it is followed by `opener`, and so is no rule's name.
    fn opens(&mut self, word: &str, opener: &str) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.keyword(word) && ahead.is_at(opener) && self.cursor.keyword(word)
    }

    fn drop_code(&mut self, opener: char, closer: char) -> Read<()> {
        if self.cursor.peek() != Some(opener) {
            return Err(self.cursor.expected(&format!("`{opener}`")));
        }
        self.report.note_at(self.cursor.code(opener, closer)?, DROPPED_CODE);
        Ok(())
    }

    fn declaration(&mut self) -> Read<()> {
        let start = self.cursor.here();
        if header(&mut self.cursor) {
            self.mode = None;
        } else if self.opens("options", "{") {
            self.grammar.ignores_case |= self.options()?;
        } else if self.opens("tokens", "{") || self.opens("channels", "{") {
            // A token that has no rule is noted where it is used.
            self.cursor.code('{', '}')?;
        } else if self.cursor.is_at("@") {
            self.named_action()?;
        } else if self.cursor.keyword("import") {
            while self.cursor.name("").is_some() || self.cursor.mark(",=").is_some() {}
            self.cursor.expect(";")?;
            self.report.note_at(start, "other files are not read: paste the rules that this imports below these");
        } else if self.cursor.keyword("mode") {
            self.mode = Some(self.name("the name of a mode")?.0);
            self.cursor.expect(";")?;
        } else {
            self.rule()?;
        }
        Ok(())
    }

    /// Tells whether they turn `caseInsensitive` on.
    fn options(&mut self) -> Read<bool> {
        let rest = self.cursor.rest();
        let span = self.cursor.code('{', '}')?;
        let options: String = rest[..span.end - span.start].split_whitespace().collect();
        Ok(options.contains("caseInsensitive=true"))
    }

    fn named_action(&mut self) -> Read<()> {
        self.cursor.expect("@")?;
        while self.cursor.name("").is_some() && self.cursor.eat("::") {}
        self.drop_code('{', '}')
    }

    fn rule(&mut self) -> Read<()> {
        let is_fragment = self.cursor.keyword("fragment");
        let _ = ["public", "private", "protected"].iter().any(|word| self.cursor.keyword(word));
        let name = self.name("a rule")?;
        self.is_in_lexer = is_token_name(name.0);
        let ignores_case = self.prequel()?;
        let start = self.cursor.here();
        let alternatives = self.alternatives()?;
        let span = self.cursor.since(start);
        self.cursor.expect(";")?;
        while self.opens("catch", "[") || self.opens("finally", "{") {
            if self.cursor.is_at("[") {
                self.drop_code('[', ']')?;
            }
            self.drop_code('{', '}')?;
        }
        if !self.is_in_lexer {
            let body = finish::with_levels(self.grammar.mention(name.0, name.1), alternatives, span);
            return define(&mut self.grammar, name, Role::Rule, body).map(drop);
        }
        let commands = self.shared_commands(&alternatives);
        let body = Expr::choice(alternatives.into_iter().map(|it| it.body).collect(), span);
        let id = define(&mut self.grammar, name, if is_fragment { Role::Pattern } else { Role::Token }, body)?;
        let keys = &mut self.grammar.definitions[id].keys;
        *keys = TokenKeys { ignore_case: ignores_case, ..commands.keys };
        keys.modes.splice(..0, self.mode.map(|mode| ("mode", mode_name(mode))));
        self.retyped.extend(commands.counts_as.map(|other| (other, id)));
        Ok(())
    }

    /// Takes all between a rule's name and its body, and tells whether the rule ignores case.
    fn prequel(&mut self) -> Read<bool> {
        let mut ignores_case = false;
        while !self.cursor.eat(":") {
            if self.cursor.is_at("[") || self.cursor.keyword("returns") || self.cursor.keyword("locals") {
                self.drop_code('[', ']')?;
            } else if self.cursor.keyword("throws") {
                while self.cursor.name(".").is_some() && self.cursor.eat(",") {}
            } else if self.opens("options", "{") {
                ignores_case = self.options()?;
            } else if self.cursor.is_at("@") {
                self.named_action()?;
            } else {
                return Err(self.cursor.expected("`:`"));
            }
        }
        Ok(ignores_case)
    }

    fn shared_commands(&mut self, alternatives: &[Alternative]) -> Commands {
        if let Some(other) = alternatives.iter().find(|it| it.commands.is_none())
            && alternatives.iter().any(|it| it.commands.is_some())
        {
            self.report.note_at(other.body.span, "the commands of another alternative now hold for this one too");
        }
        alternatives.iter().rev().find_map(|it| it.commands.clone()).unwrap_or_default()
    }

    fn commands(&mut self) -> Read<Commands> {
        let mut commands = Commands::default();
        loop {
            let (command, span) = self.name("a lexer command")?;
            let mut argument = None;
            if self.cursor.eat("(") {
                argument = self.cursor.name("");
                self.cursor.number()?;
                self.cursor.expect(")")?;
            }
            let (keys, changes_mode) = (&mut commands.keys, ["pushMode", "mode", "popMode"].contains(&command));
            match (command, argument) {
                _ if changes_mode && !keys.modes.is_empty() => {
                    self.report.note_at(span, "a token changes the mode only once, so this command was dropped");
                }
                ("channel", Some(("DEFAULT_TOKEN_CHANNEL", _))) => {}
                ("skip" | "channel", _) => keys.skip = true,
                ("pushMode", Some((mode, _))) => keys.modes.push(("push", mode_name(mode))),
                ("mode", Some((mode, _))) => keys.modes.push(("switch", mode_name(mode))),
                ("popMode", _) => keys.modes.push(("pop", "true".to_owned())),
                ("type", Some((name, span))) => commands.counts_as = Some(self.grammar.mention(name, span)),
                ("more", _) => {
                    keys.skip = true;
                    self.report.note_at(span, "`more` became `skip`, so this text is no part of the next token");
                }
                _ => self.report.note_at(span, format!("the command `{command}` was dropped")),
            }
            if !self.cursor.eat(",") {
                return Ok(commands);
            }
        }
    }
}
