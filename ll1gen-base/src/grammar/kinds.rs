//! Converts between a grammar's ids and the runtime's kinds, which are numbered alike.

use crate::grammar::{FieldId, NodeId, TokenId};
use crate::runtime::language::{Field, NodeKind, TokenKind};
use crate::support::ids::Id;

macro_rules! convert {
    ($($kind:ident = $id:ident),*) => {$(
        impl From<$id> for $kind {
            fn from(id: $id) -> Self {
                Self::from_index(id.index())
            }
        }

        impl From<$kind> for $id {
            fn from(kind: $kind) -> Self {
                Self::new(kind.index())
            }
        }
    )*};
}

convert!(TokenKind = TokenId, NodeKind = NodeId, Field = FieldId);

pub fn kinds(tokens: impl Iterator<Item = TokenId>) -> Vec<TokenKind> {
    tokens.map(TokenKind::from).collect()
}
