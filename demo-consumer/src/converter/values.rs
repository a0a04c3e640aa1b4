//! The values of a document. They lie side by side and refer to each other by id, so dropping them does not recurse.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut, Range};

#[derive(Default)]
pub struct Values(Vec<Value>);

#[derive(Clone, Copy)]
pub struct ValueId(usize);

pub enum Value {
    Scalar(Scalar),
    Array(Vec<ValueId>),
    /// An array that each `[[header]]` adds to. It is never empty.
    Tables(Vec<ValueId>),
    Table(Origin, BTreeMap<String, Entry>),
}

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// It has only been on the way to another, as `a` in `[a.b]`.
    Implied,
    Header,
    DottedKey,
    Inline,
}

#[derive(Clone)]
pub struct Entry {
    /// The part of a key that defined it.
    pub key: Range<usize>,
    pub value: ValueId,
}

pub enum Scalar {
    String(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    /// The text is in the form of RFC 3339.
    Moment(MomentKind, String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum MomentKind {
    OffsetDateTime,
    LocalDateTime,
    LocalDate,
    LocalTime,
}

impl Values {
    pub fn add(&mut self, value: Value) -> ValueId {
        self.0.push(value);
        ValueId(self.0.len() - 1)
    }

    pub fn add_table(&mut self, origin: Origin) -> ValueId {
        self.add(Value::Table(origin, BTreeMap::new()))
    }

    pub fn entries(&mut self, table: ValueId) -> &mut BTreeMap<String, Entry> {
        let Value::Table(_, entries) = &mut self[table] else { unreachable!("only a table is asked for its entries") };
        entries
    }
}

impl Index<ValueId> for Values {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.0[id.0]
    }
}

impl IndexMut<ValueId> for Values {
    fn index_mut(&mut self, id: ValueId) -> &mut Value {
        &mut self.0[id.0]
    }
}
