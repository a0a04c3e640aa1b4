//! Lays JSON out with one member or item to a line.

use crate::json::{self, ast};

/// The formatted text, or a report of every error.
pub fn format(source: &str, file_name: &str) -> Result<String, String> {
    let (tree, errors) = json::parse_resilient(source);
    // There is a view only for a tree without errors.
    let Some(document) = ast::Document::cast(tree.root()) else {
        return Err(errors.iter().map(|error| error.render(source, file_name)).collect());
    };
    let mut output = String::new();
    write_value(&mut output, document.value(), 0);
    Ok(output + "\n")
}

/// The parser's depth limit keeps this recursion shallow.
fn write_value(output: &mut String, value: ast::Value, depth: usize) {
    match value {
        ast::Value::Object(object) => {
            let members = object.members().map(|member| (Some(member.key().text()), member.value()));
            write_list(output, ['{', '}'], members, depth);
        }
        ast::Value::Array(array) => write_list(output, ['[', ']'], array.items().map(|item| (None, item)), depth),
        scalar => output.push_str(scalar.text()),
    }
}

fn write_list<'t>(
    output: &mut String,
    [open, close]: [char; 2],
    entries: impl Iterator<Item = (Option<&'t str>, ast::Value<'t>)>,
    depth: usize,
) {
    output.push(open);
    let mut is_empty = true;
    for (key, value) in entries {
        output.push_str(if is_empty { "\n" } else { ",\n" });
        output.push_str(&"  ".repeat(depth + 1));
        output.extend(key.into_iter().flat_map(|key| [key, ": "]));
        write_value(output, value, depth + 1);
        is_empty = false;
    }
    if !is_empty {
        output.extend(["\n", &"  ".repeat(depth)]);
    }
    output.push(close);
}
