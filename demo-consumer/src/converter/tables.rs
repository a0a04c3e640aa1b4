//! Puts each value where its key and its header say, and refuses what is defined twice.

use super::scalars;
use super::values::{Entry, Origin, Value, ValueId, Values};
use crate::toml::ast::{self, DocumentTables, Key, KeyPart};
use crate::toml::{self, Diagnostic};

/// All values of the document, and which of them is its root.
pub fn read(document: ast::Document) -> Result<(Values, ValueId), Diagnostic> {
    let mut values = Values::default();
    let root = values.add_table(Origin::Header);
    fill(&mut values, root, document.pairs())?;
    for section in document.tables() {
        match section {
            DocumentTables::Table(section) => {
                let table = open_table(&mut values, root, section.key())?;
                fill(&mut values, table, section.pairs())?;
            }
            DocumentTables::ArrayTable(section) => {
                let table = append_table(&mut values, root, section.key())?;
                fill(&mut values, table, section.pairs())?;
            }
        }
    }
    Ok((values, root))
}

fn fill<'t>(values: &mut Values, table: ValueId, pairs: impl Iterator<Item = ast::Pair<'t>>) -> Result<(), Diagnostic> {
    for pair in pairs {
        let value = evaluate(values, pair.value())?;
        assign(values, table, pair.key(), value)?;
    }
    Ok(())
}

fn evaluate(values: &mut Values, value: ast::Value) -> Result<ValueId, Diagnostic> {
    toml::fold(value, |value, inner| {
        let scalar = match value {
            ast::Value::Array(_) => return Ok(values.add(Value::Array(inner.rest().collect()))),
            ast::Value::InlineTable(inline) => {
                let table = values.add_table(Origin::Inline);
                for pair in inline.pairs() {
                    assign(values, table, pair.key(), inner.of(pair.value()))?;
                }
                return Ok(table);
            }
            ast::Value::String(string) => scalars::string(string)?,
            ast::Value::Integer(integer) => scalars::integer(integer)?,
            ast::Value::Float(float) => scalars::float(float)?,
            ast::Value::Boolean(boolean) => scalars::boolean(boolean),
            ast::Value::DateTime(moment) => scalars::moment(moment)?,
        };
        Ok(values.add(Value::Scalar(scalar)))
    })
}

/// `key = value`
fn assign(values: &mut Values, mut table: ValueId, key: Key, value: ValueId) -> Result<(), Diagnostic> {
    let (parents, last) = split(key);
    for part in parents {
        let entry = find_or_add(values, table, part, Value::Table(Origin::DottedKey, Default::default()))?;
        match &mut values[entry.value] {
            Value::Table(origin @ (Origin::Implied | Origin::DottedKey), _) => *origin = Origin::DottedKey,
            _ => return Err(cannot_extend(values, part, entry)),
        }
        table = entry.value;
    }
    match values.entries(table).insert(scalars::key(last)?, Entry { key: last.span(), value }) {
        Some(earlier) => Err(defined_twice(values, last, earlier)),
        None => Ok(()),
    }
}

/// `[key]`
fn open_table(values: &mut Values, root: ValueId, key: Key) -> Result<ValueId, Diagnostic> {
    let (parent, last) = follow_header(values, root, key)?;
    let entry = find_or_add(values, parent, last, Value::Table(Origin::Implied, Default::default()))?;
    let Value::Table(origin @ Origin::Implied, _) = &mut values[entry.value] else {
        return Err(defined_twice(values, last, entry));
    };
    *origin = Origin::Header;
    values.entries(parent).insert(scalars::key(last)?, Entry { key: last.span(), ..entry });
    Ok(entry.value)
}

/// `[[key]]`
fn append_table(values: &mut Values, root: ValueId, key: Key) -> Result<ValueId, Diagnostic> {
    let (parent, last) = follow_header(values, root, key)?;
    let entry = find_or_add(values, parent, last, Value::Tables(Vec::new()))?;
    let table = values.add_table(Origin::Header);
    let Value::Tables(tables) = &mut values[entry.value] else {
        return Err(defined_twice(values, last, entry));
    };
    tables.push(table);
    Ok(table)
}

/// The table in which the last part of a header's key lies, and that part.
fn follow_header<'t>(values: &mut Values, root: ValueId, key: Key<'t>) -> Result<(ValueId, KeyPart<'t>), Diagnostic> {
    let (parents, last) = split(key);
    let mut table = root;
    for part in parents {
        let entry = find_or_add(values, table, part, Value::Table(Origin::Implied, Default::default()))?;
        table = match &values[entry.value] {
            Value::Table(origin, _) if *origin != Origin::Inline => entry.value,
            Value::Tables(tables) => *tables.last().expect("an array of tables is never empty"),
            _ => return Err(cannot_extend(values, part, entry)),
        };
    }
    Ok((table, last))
}

fn split(key: Key<'_>) -> (impl Iterator<Item = KeyPart<'_>>, KeyPart<'_>) {
    let mut parts = key.parts();
    let last = parts.next_back().expect("a key has a part");
    (parts, last)
}

fn find_or_add(values: &mut Values, table: ValueId, part: KeyPart, absent: Value) -> Result<Entry, Diagnostic> {
    let name = scalars::key(part)?;
    if let Some(entry) = values.entries(table).get(&name) {
        return Ok(entry.clone());
    }
    let entry = Entry { key: part.span(), value: values.add(absent) };
    values.entries(table).insert(name, entry.clone());
    Ok(entry)
}

fn defined_twice(values: &Values, part: KeyPart, earlier: Entry) -> Diagnostic {
    Diagnostic::error(part.span(), "this key is defined twice").label(earlier.key, describe(&values[earlier.value]))
}

fn cannot_extend(values: &Values, part: KeyPart, earlier: Entry) -> Diagnostic {
    Diagnostic::error(part.span(), "nothing can be added to this key here")
        .label(earlier.key, describe(&values[earlier.value]))
}

fn describe(value: &Value) -> &'static str {
    match value {
        Value::Scalar(_) => "it is given a value here",
        Value::Array(_) => "it is given a whole array here",
        Value::Tables(_) => "it is made an array of tables here",
        Value::Table(Origin::Inline, _) => "it is given a whole table here",
        Value::Table(Origin::Header, _) => "it has a header of its own here",
        Value::Table(Origin::Implied | Origin::DottedKey, _) => "it is made a table here",
    }
}
