//! What the LALRPOP grammars build. Strings and numbers are not decoded, as in a syntax tree.

#[expect(dead_code, reason = "built to be timed, so most of it is never read")]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}
