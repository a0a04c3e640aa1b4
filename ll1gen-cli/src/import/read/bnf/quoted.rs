//! Terminals in quotes, and characters given by their code.

/// The characters that can close a terminal opened by `opener`.
pub fn closers(opener: char) -> Option<&'static str> {
    // Word processors often curl a quote the wrong way, so either direction will do.
    match opener {
        '\'' => Some("'"),
        '"' => Some("\""),
        '`' => Some("`"),
        '‘' | '’' => Some("’‘"),
        '“' | '”' | '„' => Some("”“"),
        _ => None,
    }
}

/// The text and length of the quoted terminal that `rest` starts with, if its line closes it.
pub fn read(rest: &str) -> Option<(String, usize)> {
    let opener = rest.chars().next()?;
    let closers = closers(opener)?;
    let closes = |c: char| closers.contains(c);
    let mut inside = &rest[opener.len_utf8()..];

    // Notations without escapes write a quote as ''' and a backslash as '\'.
    let mut chars = inside.chars();
    if let (Some(only), Some(closer)) = (chars.next(), chars.next())
        && (only == '\\' || closes(only))
        && closes(closer)
        && (chars.clone().next()).is_none_or(|c| c.is_whitespace() || "|,;.)]}".contains(c))
    {
        return Some((only.to_string(), rest.len() - chars.as_str().len()));
    }

    let mut text = String::new();
    loop {
        let c = inside.chars().next().filter(|&c| c != '\n')?;
        if closes(c) {
            return Some((text, rest.len() - inside.len() + c.len_utf8()));
        }
        let (c, length) = escape(inside).unwrap_or((c, c.len_utf8()));
        text.push(c);
        inside = &inside[length..];
    }
}

/// The character and length of the backslash escape that `rest` starts with.
pub fn escape(rest: &str) -> Option<(char, usize)> {
    let escaped = rest.strip_prefix('\\')?;
    let simple = match escaped.chars().next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'f' => '\x0c',
        c @ ('\\' | '\'' | '"') => c,
        'x' => return Some((from_hex(escaped.get(1..3)?)?, 4)),
        'u' => return Some((from_hex(escaped.get(1..5)?)?, 6)),
        _ => return None,
    };
    Some((simple, 2))
}

/// The character and length of the W3C code, such as `#x20`, that `rest` starts with.
pub fn code_point(rest: &str) -> Option<(char, usize)> {
    let digits = rest.strip_prefix("#x")?;
    let count = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    Some((from_hex(&digits[..count])?, count + 2))
}

fn from_hex(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}
