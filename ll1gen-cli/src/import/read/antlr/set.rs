//! A lexer's set of characters, such as `[a-z\p{L}]`. A `^` in it is only that character.

use crate::import::Problem;
use crate::import::class::Class;
use crate::import::model::Expr;
use crate::import::read::cursor::{Read, code_at, unknown_escape};
use ll1gen::diagnostic::Span;

pub fn read((mut inside, span): (&str, Span)) -> Read<Expr> {
    let mut set: Option<Class> = None;
    while !inside.is_empty() {
        let member = member(&mut inside, span)?;
        set = Some(match set {
            Some(set) => set.union(&member),
            None => member,
        });
    }
    set.map(|set| Expr::class(set, span)).ok_or_else(|| Problem::new(span, "this set is empty", "list its characters"))
}

/// Takes a character, a range or a property.
fn member(rest: &mut &str, span: Span) -> Read<Class> {
    if let (Some(r"\p{" | r"\P{"), Some(end)) = (rest.get(..3), rest.find('}')) {
        let property = &rest[..=end];
        *rest = &rest[end + 1..];
        let unknown = || Problem::new(span, format!("a spec has no property `{property}`"), "list its ranges");
        return Class::parse(&format!("[{property}]")).ok_or_else(unknown);
    }
    let take = |rest: &mut &str| {
        let (code, length) = code_at(rest).ok_or_else(|| unknown_escape(span))?;
        *rest = &rest[length..];
        Ok(code)
    };
    let low = take(rest)?;
    let Some(after_dash) = rest.strip_prefix('-').filter(|after| !after.is_empty()) else {
        return Ok(Class::of_codes(low, low));
    };
    *rest = after_dash;
    match take(rest)? {
        high if low <= high => Ok(Class::of_codes(low, high)),
        _ => Err(Problem::new(span, "a range in this set runs backwards", "put the lower character first")),
    }
}
