//! Writes values as JSON.

use super::values::{MomentKind, Scalar, Value, ValueId, Values};
use serde_json::json;

#[derive(Clone, Copy)]
pub enum Style {
    /// Dates, times, `inf` and `nan` become strings, since JSON has none of them.
    Plain,
    /// Each scalar becomes `{"type": ..., "value": ...}`, as in the toml-test suite, so nothing is lost.
    Tagged,
}

/// What is still to be written.
enum Step<'v> {
    Value(ValueId),
    Key(&'v str),
    Close(char),
}

pub fn to_json(values: &Values, root: ValueId, style: Style) -> String {
    let mut output = String::new();
    let mut steps = vec![Step::Value(root)];
    while let Some(step) = steps.pop() {
        let is_first = output.is_empty() || output.ends_with(['[', '{', ':']);
        if !is_first && !matches!(step, Step::Close(_)) {
            output.push(',');
        }
        match step {
            Step::Close(bracket) => output.push(bracket),
            Step::Key(key) => output += &format!("{}:", json!(key)),
            Step::Value(id) => match &values[id] {
                Value::Scalar(scalar) => output += &scalar_json(scalar, style).to_string(),
                Value::Array(items) | Value::Tables(items) => {
                    output.push('[');
                    steps.push(Step::Close(']'));
                    steps.extend(items.iter().rev().map(|&item| Step::Value(item)));
                }
                Value::Table(_, entries) => {
                    output.push('{');
                    steps.push(Step::Close('}'));
                    for (key, entry) in entries.iter().rev() {
                        steps.extend([Step::Value(entry.value), Step::Key(key)]);
                    }
                }
            },
        }
    }
    output
}

fn scalar_json(scalar: &Scalar, style: Style) -> serde_json::Value {
    let (tag, plain) = match scalar {
        Scalar::String(text) => ("string", json!(text)),
        Scalar::Integer(number) => ("integer", json!(number)),
        Scalar::Float(number) if number.is_finite() => ("float", json!(number)),
        Scalar::Float(number) => ("float", json!(number.to_string().to_lowercase())),
        Scalar::Boolean(truth) => ("bool", json!(truth)),
        Scalar::Moment(MomentKind::OffsetDateTime, text) => ("datetime", json!(text)),
        Scalar::Moment(MomentKind::LocalDateTime, text) => ("datetime-local", json!(text)),
        Scalar::Moment(MomentKind::LocalDate, text) => ("date-local", json!(text)),
        Scalar::Moment(MomentKind::LocalTime, text) => ("time-local", json!(text)),
    };
    match style {
        Style::Plain => plain,
        Style::Tagged if plain.is_string() => json!({ "type": tag, "value": plain }),
        Style::Tagged => json!({ "type": tag, "value": plain.to_string() }),
    }
}
