//! Sets of characters.

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    /// In brackets, and close to how it was written, so that `\p{L}` stays short.
    pub regex: String,
    pub members: ClassUnicode,
}

const ANY: &str = r"[\x00-\x{10FFFF}]";

impl Class {
    /// `None` if `regex` is no valid class.
    pub fn parse(regex: &str) -> Option<Self> {
        // In a spec these are ASCII.
        let ascii = regex.replace(r"\\", r"\x5C").replace(r"\d", "0-9").replace(r"\w", "0-9A-Za-z_");
        let members = match regex_syntax::parse(&ascii.replace(r"\s", r"\t-\r ")).ok()?.into_kind() {
            HirKind::Class(hir::Class::Unicode(members)) => members,
            HirKind::Literal(only) => Class::of(std::str::from_utf8(&only.0).ok()?.chars().next()?).members,
            _ => ClassUnicode::empty(),
        };
        Some(Class { regex: regex.to_owned(), members })
    }

    pub fn any() -> Self {
        Class { regex: ANY.to_owned(), ..Class::between('\0', char::MAX) }
    }

    pub fn of(c: char) -> Self {
        Class::between(c, c)
    }

    pub fn in_any_case(c: char) -> Self {
        let (lower, upper) = (c.to_ascii_lowercase(), c.to_ascii_uppercase());
        if lower == upper { Class::of(c) } else { Class::of(lower).union(&Class::of(upper)) }
    }

    pub fn between(low: char, high: char) -> Self {
        let regex =
            if low == high { format!("[{}]", escape(low)) } else { format!("[{}-{}]", escape(low), escape(high)) };
        Class { regex, members: ClassUnicode::new([ClassUnicodeRange::new(low, high)]) }
    }

    /// The characters among these codes. No text holds a surrogate.
    pub fn of_codes(low: u32, high: u32) -> Self {
        let (low, high) = (char::from_u32(low).unwrap_or('\u{e000}'), char::from_u32(high).unwrap_or('\u{d7ff}'));
        if low <= high { Class::between(low, high) } else { Class::any().without(&Class::any()) }
    }

    pub fn union(mut self, other: &Class) -> Self {
        self.members.union(&other.members);
        Class { regex: format!("[{}{}]", self.inside(), other.inside()), members: self.members }
    }

    pub fn without(mut self, other: &Class) -> Self {
        self.members.difference(&other.members);
        let regex = if self.regex == ANY {
            format!("[^{}]", other.inside())
        } else {
            format!("[{}--{}]", self.regex, other.regex)
        };
        Class { regex, members: self.members }
    }

    /// As it is written within another class.
    fn inside(&self) -> &str {
        let inside = &self.regex[1..self.regex.len() - 1];
        if inside.starts_with('^') || inside.contains("--") { &self.regex } else { inside }
    }
}

pub fn overlap(these: &ClassUnicode, those: &ClassUnicode) -> bool {
    let mut common = these.clone();
    common.intersect(those);
    !common.ranges().is_empty()
}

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
