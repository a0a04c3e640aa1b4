//! What must hold for any text in any generated parser.

/// Makes the fuzz target for the generated file `$file`.
macro_rules! fuzz_parser {
    ($file:literal) => {
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }

        // Decoding lossily keeps a mutation that splits a character from being wasted.
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check(&String::from_utf8_lossy(bytes)));

        fn check(text: &str) {
            if let Err(mismatch) = generated::compare(text) {
                panic!("{mismatch}");
            }
            assert_eq!(generated::tokenize(text).map(|lexeme| lexeme.text()).collect::<String>(), text);

            let (tree, errors) = generated::parse_resilient(text);
            assert_eq!(tree.lexemes().map(|lexeme| lexeme.text()).collect::<String>(), text);
            assert_eq!(errors.first(), generated::table::validate(text).err().as_ref());
            assert!(errors.iter().flat_map(generated::Error::fixes).all(|fix| text.get(fix.span()).is_some()));
            for error in &errors {
                assert!(error.render(text, "input").contains(&format!("input:{}:{}", error.line(), error.column())));
            }
        }
    };
}
