//! The names and colours in a rule's body. Its neighbours tell what a name is, so a fault spoils nothing further off.

use super::walk::Walker;
use super::{Name, Scope, Usage};
use crate::editing::Colour;
use ll1gen::spec::{Piece, Text, split_partly};

impl Walker<'_> {
    pub(super) fn body(&mut self, text: &Text, is_in_rule: bool) {
        let (comments, pieces): (Vec<_>, Vec<_>) =
            split_partly(text).0.into_iter().partition(|(piece, _)| *piece == Piece::Comment);
        comments.into_iter().for_each(|(_, span)| self.colour(span, Colour::Comment));
        for (at, (piece, span)) in pieces.iter().enumerate() {
            let before = at.checked_sub(1).map(|before| &pieces[before].0);
            let after = pieces.get(at + 1).map(|(piece, _)| piece);
            let is_excluded = before == Some(&Piece::Mark('-'));
            let usage = if is_excluded { Usage::Excluded } else { Usage::Use };
            match piece {
                Piece::Name(name) if before == Some(&Piece::Arrow) && name.starts_with('_') => {
                    self.colour(*span, Colour::Keyword);
                }
                Piece::Name(name) => {
                    let (scope, usage) = match self.parameter_scope(name).filter(|_| is_in_rule) {
                        _ if before == Some(&Piece::Arrow) => (Scope::Nodes, Usage::Label),
                        _ if after == Some(&Piece::Mark(':')) => (Scope::Fields, Usage::Label),
                        Some(scope) => (scope, usage),
                        None => (if is_excluded { Scope::Nodes } else { Scope::Symbols }, usage),
                    };
                    self.mention(text, Name::new(scope, name), *span, usage);
                }
                Piece::Literal(literal) => self.mention(text, Name::new(Scope::Literals, literal), *span, usage),
                Piece::Empty | Piece::Newline | Piece::Touching | Piece::Try | Piece::Mark('$') => {
                    self.colour(*span, Colour::Keyword);
                }
                Piece::Arrow | Piece::Mark(_) => self.colour(*span, Colour::Operator),
                Piece::Comment | Piece::Faulty | Piece::End => {}
            }
        }
    }
}
