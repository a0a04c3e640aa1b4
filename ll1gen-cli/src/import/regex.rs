//! Writes the rules that describe characters as regexes, for `[tokens]`.

use super::body::{Atom, Choice, Item};

/// A character as it is written in a regex, inside a class or outside.
pub fn escape(c: char) -> String {
    match c {
        '\n' => r"\n".to_owned(),
        '\r' => r"\r".to_owned(),
        '\t' => r"\t".to_owned(),
        _ if r"\.+*?()|[]{}^$&-~".contains(c) => format!(r"\{c}"),
        ' '..='~' => c.to_string(),
        _ => format!(r"\x{{{:X}}}", u32::from(c)),
    }
}

/// The regex for a body that is one token: it has a class, uses no rule and is never empty.
pub fn of_body(body: &Choice) -> Option<String> {
    if has_class(body) && !can_be_empty(body) { of_choice(body) } else { None }
}

fn of_choice(choice: &Choice) -> Option<String> {
    let of_sequence = |items: &Vec<Item>| items.iter().map(of_item).collect::<Option<String>>();
    Some(choice.iter().map(of_sequence).collect::<Option<Vec<_>>>()?.join("|"))
}

fn of_item(item: &Item) -> Option<String> {
    let mut regex = match &item.atom {
        Atom::Rule(_) => return None,
        Atom::Class(class) => class.clone(),
        Atom::Group(choice) => format!("({})", of_choice(choice)?),
        Atom::Literal(text) => {
            let escaped = text.chars().map(escape).collect();
            let needs_group = item.suffix.is_some() && text.chars().count() > 1;
            if needs_group { format!("({escaped})") } else { escaped }
        }
    };
    regex.extend(item.suffix);
    Some(regex)
}

fn has_class(choice: &Choice) -> bool {
    choice.iter().flatten().any(|item| match &item.atom {
        Atom::Group(inner) => has_class(inner),
        atom => matches!(atom, Atom::Class(_)),
    })
}

fn can_be_empty(choice: &Choice) -> bool {
    let is_optional = |item: &Item| {
        matches!(item.suffix, Some('?' | '*')) || matches!(&item.atom, Atom::Group(inner) if can_be_empty(inner))
    };
    choice.iter().any(|items| items.iter().all(is_optional))
}
