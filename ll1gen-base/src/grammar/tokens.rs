//! Collects the tokens: built-in, declared, and the literals that rules mention.

use super::{Indentation, Mode, ModeId, Token, TokenId, TokenSet};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::spec::{self, ModeChange, Pattern, Spec, Text, spell_literal};
use crate::support::ids::IdVec;
use crate::support::suggest::nearest;
use std::collections::HashMap;

pub struct Tokens {
    pub all: IdVec<TokenId, Token>,
    pub modes: IdVec<ModeId, Mode>,
    pub by_name: HashMap<String, TokenId>,
    by_literal: HashMap<Literal, TokenId>,
    /// For a declared literal, another token with the same text. Taken once a rule has been warned.
    twins: HashMap<TokenId, TokenId>,
    ignore_case: bool,
}

/// The texts that a literal token matches.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Literal {
    Exact(String),
    /// In lower case.
    AnyCase(String),
}

impl Literal {
    fn new(text: &str, ignore_case: bool) -> Self {
        if ignore_case { Self::AnyCase(text.to_lowercase()) } else { Self::Exact(text.to_owned()) }
    }
}

fn plain_token(spelling: &str, span: Span, pattern: Option<Pattern>, label: Option<&str>) -> Token {
    let (spelling, label) = (spelling.to_owned(), label.map(str::to_owned));
    Token {
        spelling,
        alias: None,
        span,
        pattern,
        is_external: false,
        help: None,
        skip: false,
        invalid: false,
        label,
        softens_to: None,
        modes: vec![ModeId::MAIN],
        mode_change: None,
        contextual: false,
        after: None,
        before: None,
        not_before: None,
        ignore_case: false,
    }
}

impl Tokens {
    /// The built-in tokens and those that the spec declares.
    pub fn declare(spec: &Spec, diagnostics: &mut Diagnostics) -> Self {
        let built_in = [("$", "end of input"), ("<invalid>", "an invalid token"), ("<whitespace>", "whitespace")];
        let mut tokens = Tokens {
            all: built_in
                .map(|(spelling, label)| plain_token(spelling, Span::default(), None, Some(label)))
                .into_iter()
                .collect(),
            modes: modes(spec),
            by_name: HashMap::new(),
            by_literal: HashMap::new(),
            twins: HashMap::new(),
            ignore_case: spec.ignore_case,
        };
        tokens.all[TokenId::WHITESPACE].skip = true;
        for declared in &spec.tokens {
            tokens.add_declared(declared, diagnostics);
        }
        if let Some(spec::Indentation { newline, indent, dedent, .. }) = &spec.indentation {
            for (name, label) in [(newline, "end of line"), (indent, "an indented block"), (dedent, "end of block")] {
                tokens.add_named(plain_token(&name.value, name.span, None, Some(label)), diagnostics);
            }
        }
        tokens
    }

    fn add_named(&mut self, token: Token, diagnostics: &mut Diagnostics) -> TokenId {
        let (name, span) = (token.spelling.clone(), token.span);
        let id = self.all.push(token);
        if let Some(earlier) = self.by_name.insert(name.clone(), id) {
            let twice =
                Diagnostic::error(span, format!("`[indentation]` makes the token `{name}`, which already exists"));
            diagnostics.push(twice.related(self.all[earlier].span, "declared here"));
        }
        id
    }

    fn add_declared(&mut self, declared: &spec::Token, diagnostics: &mut Diagnostics) {
        let label = declared.label.as_ref().map(|label| label.value.as_str());
        let mut token = plain_token(&declared.name.value, declared.name.span, declared.pattern.clone(), label);
        token.is_external = declared.pattern.is_none();
        token.help = declared.help.as_ref().map(|help| help.value.clone());
        token.skip = declared.skip;
        token.invalid = declared.invalid;
        if declared.skip && declared.invalid {
            diagnostics.push(Diagnostic::error(declared.name.span, "a token cannot be both skipped and invalid"));
        }
        token.contextual = declared.contextual;
        if declared.contextual && (declared.skip || declared.invalid) {
            let state = if declared.skip { "skipped" } else { "invalid" };
            let senseless =
                Diagnostic::error(declared.name.span, format!("a token cannot be both contextual and {state}"));
            diagnostics.push(
                senseless.help("a contextual token is tried only where a rule can take it, and no rule takes this one"),
            );
        }
        // The list is filled once all literals are known.
        token.after = declared.after.as_ref().map(|_| TokenSet::default());
        token.before.clone_from(&declared.before);
        token.not_before.clone_from(&declared.not_before);
        token.ignore_case = declared.ignore_case.unwrap_or(self.ignore_case && token.literal().is_some());
        if !declared.modes.is_empty() {
            token.modes = declared.modes.iter().map(|name| self.mode(name, diagnostics)).collect();
        }
        token.mode_change = declared.mode_change.as_ref().map(|change| match change {
            ModeChange::Push(name) => ModeChange::Push(self.mode(name, diagnostics)),
            ModeChange::Switch(name) => ModeChange::Switch(self.mode(name, diagnostics)),
            ModeChange::Pop => ModeChange::Pop,
        });
        let id = self.add_named(token, diagnostics);
        let Some(Pattern::Literal(text)) = &declared.pattern else { return };
        let key = Literal::new(&text.value, self.all[id].ignore_case);
        let earlier = *self.by_literal.entry(key.clone()).or_insert(id);
        let modes = &self.all[id].modes;
        let never_wins = !self.all[earlier].is_guarded() && !self.all[earlier].contextual && !declared.contextual;
        if earlier != id {
            self.twins.extend([(earlier, id), (id, earlier)]);
        }
        if earlier != id && never_wins && self.all[earlier].modes.iter().any(|mode| modes.contains(mode)) {
            let message =
                format!("`{}` and `{}` are the same literal", self.all[earlier].spelling, declared.name.value);
            diagnostics.push(
                Diagnostic::error(text.span, message).related(self.all[earlier].span, "this one would always win"),
            );
        } else if modes.contains(&ModeId::MAIN) {
            self.by_literal.insert(key, id);
        }
    }

    pub fn mode(&self, name: &Text, diagnostics: &mut Diagnostics) -> ModeId {
        self.modes.entries().find(|(_, mode)| mode.name == name.value).map(|(id, _)| id).unwrap_or_else(|| {
            diagnostics.push(
                Diagnostic::error(name.span, format!("no token has `mode = \"{}\"`", name.value))
                    .suggest(nearest(&name.value, self.modes.iter().map(|mode| mode.name.as_str()))),
            );
            ModeId::MAIN
        })
    }

    pub fn find_literal(&self, text: &str) -> Option<TokenId> {
        [false, true].into_iter().find_map(|ignore_case| self.by_literal.get(&Literal::new(text, ignore_case)).copied())
    }

    /// The token for a literal in a rule, made on first use.
    pub fn literal(&mut self, text: &str, span: Span, diagnostics: &mut Diagnostics) -> TokenId {
        let Some(id) = self.find_literal(text) else {
            let token = plain_token(&spell_literal(text), span, Some(Pattern::Literal(Text::at(text, span))), None);
            let id = self.all.push(Token { ignore_case: self.ignore_case, ..token });
            self.by_literal.insert(Literal::new(text, self.ignore_case), id);
            return id;
        };
        if !self.all[id].is_anonymous() {
            self.all[id].alias.get_or_insert_with(|| spell_literal(text));
        }
        if let Some(twin) = self.twins.remove(&id) {
            let (meant, other) = (&self.all[id].spelling, &self.all[twin]);
            diagnostics.push(
                Diagnostic::warning(span, format!("several tokens spell `{}`", spell_literal(text)))
                    .label(format!("this is `{meant}`"))
                    .related(other.span, "and never this one")
                    .help("write the name of the token that you mean"),
            );
        }
        id
    }

    /// Links soft keywords to their tokens, once all literals are known.
    pub fn link_soft_keywords(&mut self, spec: &Spec, diagnostics: &mut Diagnostics) {
        for declared in &spec.tokens {
            let owner = self.by_name[&declared.name.value];
            for word in &declared.soft {
                let Some(keyword) = self.find_literal(&word.value) else {
                    diagnostics.push(Diagnostic::warning(
                        word.span,
                        format!("no rule uses the soft keyword `{}`", word.value),
                    ));
                    continue;
                };
                if self.all[keyword].invalid {
                    let both =
                        Diagnostic::error(word.span, format!("`{}` is invalid, so it cannot be soft", word.value));
                    diagnostics.push(both.related(self.all[keyword].span, "declared with `invalid = true`"));
                } else if declared.skip || matches!(declared.pattern, Some(Pattern::Literal(_))) {
                    diagnostics
                        .push(Diagnostic::error(word.span, "a literal or skipped token cannot have soft keywords"));
                } else if let Some(other) = self.all[keyword].softens_to.replace(owner).filter(|&other| other != owner)
                {
                    let message =
                        format!("`{}` is already a soft keyword of `{}`", word.value, self.all[other].spelling);
                    diagnostics.push(Diagnostic::error(word.span, message));
                }
            }
        }
    }

    /// Fills in each token's `after`, once soft keywords are linked.
    pub fn link_after(&mut self, spec: &Spec, diagnostics: &mut Diagnostics) {
        for declared in &spec.tokens {
            let Some(listed) = &declared.after else { continue };
            let mut after = TokenSet::default();
            for (atom, span) in listed {
                let Some(token) = self.listed("after", atom, *span, diagnostics) else { continue };
                if self.all[token].skip {
                    let message =
                        format!("`{}` is skipped, and `after` looks past skipped tokens", self.all[token].spelling);
                    diagnostics.push(Diagnostic::error(*span, message));
                }
                after.insert(token);
            }
            let is_soft = |&id: &TokenId| self.all[id].softens_to.is_some_and(|owner| after.contains(owner));
            let keywords: TokenSet = self.all.ids().filter(is_soft).collect();
            after.add_all(&keywords);
            self.all[self.by_name[&declared.name.value]].after = Some(after);
        }
    }

    /// The token that `atom` spells in the list under `key`. It must exist already.
    pub fn listed(&self, key: &str, atom: &spec::Atom, span: Span, diagnostics: &mut Diagnostics) -> Option<TokenId> {
        let token = match atom {
            spec::Atom::Literal(text) => self.find_literal(text),
            spec::Atom::Name(name) => self.by_name.get(name).copied(),
            spec::Atom::Reference(_) => None,
        };
        if token.is_none() {
            let unknown = Diagnostic::error(span, format!("`{key}` lists tokens, and the grammar has no such token"));
            diagnostics.push(match atom {
                spec::Atom::Name(name) if self.find_literal(name).is_some() => {
                    unknown.help(format!("a literal keeps its quotes: \"'{name}'\""))
                }
                _ => unknown,
            });
        }
        token
    }

    pub fn indentation(&self, declared: &spec::Indentation, diagnostics: &mut Diagnostics) -> Indentation {
        let mut bracket = |text: &Text| {
            self.find_literal(&text.value).or_else(|| self.by_name.get(&text.value).copied()).unwrap_or_else(|| {
                diagnostics.push(Diagnostic::error(text.span, format!("no rule uses the bracket `{}`", text.value)));
                TokenId::INVALID
            })
        };
        Indentation {
            newline: self.by_name[&declared.newline.value],
            indent: self.by_name[&declared.indent.value],
            dedent: self.by_name[&declared.dedent.value],
            brackets: declared.brackets.iter().map(|(open, close)| (bracket(open), bracket(close))).collect(),
            continuation: declared.continuation.as_ref().map(|text| text.value.clone()),
            tab_width: declared.tab_width,
        }
    }
}

/// A mode exists once a token or `[modes]` names it.
fn modes(spec: &Spec) -> IdVec<ModeId, Mode> {
    let named = spec.modes.iter().map(|mode| &mode.name).chain(spec.tokens.iter().flat_map(|token| &token.modes));
    let mut modes: IdVec<ModeId, Mode> = IdVec::default();
    for name in std::iter::once("main").chain(named.map(|name| name.value.as_str())) {
        if modes.iter().all(|mode| mode.name != name) {
            let setting = spec.modes.iter().find(|mode| mode.name.value == name).and_then(|mode| mode.whitespace);
            modes.push(Mode { name: name.to_owned(), whitespace: setting.unwrap_or(spec.whitespace) });
        }
    }
    modes
}
