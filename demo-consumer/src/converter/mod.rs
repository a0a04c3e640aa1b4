//! Converts TOML to JSON, and makes the checks that `grammars/toml.toml` leaves to later.
//!
//! Nothing here recurses, since `a.a.a...` nests tables as deeply as it is long.

mod output;
mod scalars;
mod tables;
mod values;

pub use output::Style;

use crate::toml::{self, ast};

/// One line of JSON with sorted keys, or a report: of every error of syntax, or else of the first of meaning.
pub fn convert(source: &str, file_name: &str, style: Style) -> Result<String, String> {
    let (tree, errors) = toml::parse_resilient(source);
    let Some(document) = ast::Document::cast(tree.root()) else {
        return Err(errors.iter().map(|error| error.render(source, file_name)).collect());
    };
    let (values, root) = tables::read(document).map_err(|error| error.render(source, file_name))?;
    Ok(output::to_json(&values, root, style) + "\n")
}

#[cfg(test)]
mod tests {
    use super::{Style, convert};

    fn on_a_small_stack(source: String) -> Result<String, String> {
        let thread = std::thread::Builder::new().stack_size(2 << 20);
        thread.spawn(move || convert(&source, "deep", Style::Plain)).unwrap().join().unwrap()
    }

    #[test]
    fn deep_and_wide_documents_fit_on_a_small_stack() {
        let dotted = on_a_small_stack(format!("a{} = 1", ".a".repeat(99_999))).unwrap();
        assert!(dotted == format!("{}1{}\n", r#"{"a":"#.repeat(100_000), "}".repeat(100_000)));

        let wide = format!("[1{}]", ",1".repeat(99_999));
        assert!(on_a_small_stack(format!("a = {wide}")).unwrap() == format!("{{\"a\":{wide}}}\n"));

        let nested = "[".repeat(600) + &"]".repeat(600);
        assert_eq!(on_a_small_stack(format!("a = {nested}")).unwrap(), format!("{{\"a\":{nested}}}\n"));
        assert!(on_a_small_stack(format!("a = {}", "[".repeat(100_000))).unwrap_err().contains("nest"));
    }
}
