//! How a spec's names and literals are spelt in Rust.

fn source(rules: &str) -> String {
    ll1gen::Config::new().generate_source(&format!("[rules]\n{rules}"), "spec.toml").unwrap()
}

#[test]
fn names_become_words() {
    for (name, pascal, snake) in [
        ("E'", "EPrime", "e_prime"),
        ("STRING_LIT", "StringLit", "string_lit"),
        ("HTMLTag", "HtmlTag", "html_tag"),
        ("camelCase2", "CamelCase2", "camel_case2"),
        ("größe", "Größe", "größe"),
        ("α", "U03b1", "u03b1"),
        ("список", "Список", "список"),
        ("ресурс", "Ресурс", "ресурс"),
    ] {
        let source = source(&format!("\"{name}\" = \"'a' 'b'\""));
        assert!(
            source.contains(&format!("pub struct {pascal}<")) && source.contains(&format!("fn {snake}(")),
            "{name}"
        );
    }
}

#[test]
fn literals_become_words() {
    let source = source("s = \"'let' '(*' '#if' '→' '0'\"");
    for variant in ["KwLet", "LParenStar", "HashIf", "U2192", "N0"] {
        assert!(source.contains(&format!(" {variant},\n")), "{variant}");
    }
}
