//! Steps through the text of a notation that has a fixed syntax.

use crate::import::Problem;
use crate::import::class::Class;
use ll1gen::diagnostic::Span;

/// Bounds the recursion of the readers, and of all that walks an expression.
pub const MAX_NESTING: usize = 50;

pub type Read<T> = Result<T, Problem>;

#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    /// It always stands on something that is not skipped.
    at: usize,
    /// Where the last piece that was taken ends.
    end: usize,
    notation: &'static str,
    /// The length of the comment that a text starts with, if it does.
    comment: fn(&str) -> Option<usize>,
    depth: usize,
}

/// `// ...` and `/* ... */`. One that is never closed is left for the reader to stumble on.
pub fn c_comment(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        return Some(line_length(rest));
    }
    Some(rest.strip_prefix("/*")?.find("*/")? + "/**/".len())
}

pub fn line_length(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, notation: &'static str, comment: fn(&str) -> Option<usize>) -> Self {
        let mut cursor = Cursor { text, at: 0, end: 0, notation, comment, depth: 0 };
        cursor.take(0);
        cursor
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn is_at(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    /// The next character.
    pub fn here(&self) -> Span {
        Span { start: self.at, end: self.at + self.peek().map_or(0, char::len_utf8) }
    }

    /// From `start` to the last piece taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(Span { start: self.end, end: self.end })
    }

    pub fn starts_line(&self) -> bool {
        self.end == 0 || self.text[self.end..self.at].contains('\n')
    }

    /// Takes so many bytes, and the blanks and comments after them.
    pub fn take(&mut self, length: usize) -> (&'a str, Span) {
        let taken = (&self.rest()[..length], Span { start: self.at, end: self.at + length });
        self.at += length;
        self.end = self.at;
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            match (self.comment)(self.rest()) {
                Some(length) => self.at += length,
                None => return taken,
            }
        }
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.is_at(text);
        if is_there {
            self.take(text.len());
        }
        is_there
    }

    /// Takes one of the characters of `marks`.
    pub fn mark(&mut self, marks: &str) -> Option<char> {
        self.peek().filter(|&c| marks.contains(c)).inspect(|c| _ = self.take(c.len_utf8()))
    }

    pub fn expect(&mut self, text: &str) -> Read<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expected(&self, what: &str) -> Problem {
        let help =
            format!("this file is read as {}; if it is something else, say so with `import --from`", self.notation);
        Problem::new(self.here(), format!("expected {what}"), help)
    }

    /// Takes a word, in which the characters of `extra` may stand too.
    pub fn name(&mut self, extra: &str) -> Option<(&'a str, Span)> {
        self.peek().filter(|&c| c.is_alphabetic() || c == '_')?;
        let after = self.rest().trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || extra.contains(c));
        Some(self.take(self.rest().len() - after.len()))
    }

    pub fn keyword(&mut self, word: &str) -> bool {
        self.clone().name("").is_some_and(|(name, _)| name == word) && self.eat(word)
    }

    pub fn number(&mut self) -> Read<Option<u32>> {
        let length = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        if length == 0 {
            return Ok(None);
        }
        let (digits, span) = self.take(length);
        digits.parse().map(Some).map_err(|_| Problem::new(span, "this number is too large", "write a smaller one"))
    }

    /// Goes into a bracket or an operand. [`leave`](Self::leave) comes back out.
    pub fn enter(&mut self) -> Read<()> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        let message = format!("this nests more than {MAX_NESTING} deep");
        Err(Problem::new(self.here(), message, "move the inner part to a rule of its own"))
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Takes the next character, all up to `closer`, and that. A backslash hides a closer.
    pub fn enclosed(&mut self, closer: char) -> Read<(&'a str, Span)> {
        let Some(length) = enclosed_length(self.rest(), closer) else {
            return Err(Problem::new(self.here(), "this is never closed", format!("close it with `{closer}`")));
        };
        let (whole, span) = self.take(length);
        Ok((&whole[1..length - 1], span))
    }

    /// Takes the code of another language, from the bracket that is next to its partner.
    pub fn code(&mut self, opener: char, closer: char) -> Read<Span> {
        let Some(length) = code_length(self.rest(), opener, closer) else {
            return Err(Problem::new(
                self.here(),
                format!("this `{opener}` is never closed"),
                format!("add its `{closer}`"),
            ));
        };
        Ok(self.take(length).1)
    }
}

fn enclosed_length(rest: &str, closer: char) -> Option<usize> {
    let mut chars = rest.char_indices().skip(1).take_while(|&(_, c)| c != '\n');
    while let Some((at, c)) = chars.next() {
        if c == closer {
            return Some(at + 1);
        } else if c == '\\' {
            chars.next();
        }
    }
    None
}

/// The length of the code that `rest` starts with, whose strings and comments may hold brackets.
pub fn code_length(rest: &str, opener: char, closer: char) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        let c = rest[at..].chars().next()?;
        // A lone quote may be a lifetime or a prime.
        let is_literal = |&length: &usize| c == '"' || !rest[at..at + length].contains(['$', ';']) || length <= 3;
        at += match c {
            '/' => c_comment(&rest[at..]).unwrap_or(1),
            '"' | '\'' => enclosed_length(&rest[at..], c).filter(is_literal).unwrap_or(1),
            _ => c.len_utf8(),
        };
        depth += usize::from(c == opener);
        if c == closer {
            depth = depth.checked_sub(1)?;
            if depth == 0 {
                return Some(at);
            }
        }
    }
}

/// The code of the character or escape that `rest` starts with, and its length.
pub fn code_at(rest: &str) -> Option<(u32, usize)> {
    let mut chars = rest.chars();
    let (first, second) = (chars.next()?, chars.next());
    let Some(escaped) = second.filter(|_| first == '\\') else { return Some((first.into(), first.len_utf8())) };
    let digits = |start: usize, most: usize, radix: u32| {
        let count = rest[start..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((u32::from_str_radix(&rest[start..start + count], radix).ok()?, start + count))
    };
    let plain = match escaped {
        'u' if rest[2..].starts_with('{') => {
            let (code, end) =
                digits(3, 6, 16).filter(|&(code, end)| rest[end..].starts_with('}') && code <= 0x10_ffff)?;
            return Some((code, end + 1));
        }
        'u' => return digits(2, 4, 16),
        'x' => return digits(2, 2, 16),
        '0'..='7' => return digits(1, 3, 8),
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'a' => '\x07',
        'b' => '\x08',
        'v' => '\x0b',
        'f' => '\x0c',
        _ if escaped.is_alphanumeric() => return None,
        _ => escaped,
    };
    Some((plain.into(), 1 + escaped.len_utf8()))
}

pub fn unknown_escape(span: Span) -> Problem {
    Problem::new(span, "this holds an escape that stands for no character", "write `\\\\` for a backslash itself")
}

/// The codes that the inside of a literal stands for.
pub fn codes((mut inside, span): (&str, Span)) -> Read<Vec<u32>> {
    let mut codes = Vec::new();
    while !inside.is_empty() {
        let (code, length) = code_at(inside).ok_or_else(|| unknown_escape(span))?;
        codes.push(code);
        inside = &inside[length..];
    }
    Ok(codes)
}

pub fn unescaped(literal: (&str, Span)) -> Read<String> {
    codes(literal)?.into_iter().map(|code| char::from_u32(code).ok_or_else(|| unknown_escape(literal.1))).collect()
}

/// The class from one quoted character to another.
pub fn range(low: (&str, Span), high: (&str, Span)) -> Read<Class> {
    match (&codes(low)?[..], &codes(high)?[..]) {
        (&[low], &[high]) if low <= high => Ok(Class::of_codes(low, high)),
        _ => {
            Err(Problem::new(low.1.to(high.1), "this is no range", "write one character at each end, the lower first"))
        }
    }
}
