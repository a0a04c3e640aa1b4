//! What the page says of each feature of a spec, and of the classroom's options.

use super::{EXPRESSION, FEATURES, Folder};

/// The words of one section, without its markup.
fn words(page: &str, id: &str) -> String {
    let section = page.split(&format!("<section id=\"{id}\">")).nth(1).unwrap().split("</section>").next().unwrap();
    let text: String = section.split('<').map(|piece| piece.split_once('>').map_or(piece, |parts| parts.1)).collect();
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&#x27;", "'").replace("&amp;", "&")
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[test]
fn tokens_show_each_of_their_keys() {
    let tokens = words(&Folder::with(FEATURES).report(None, 0), "tokens");
    assert_has(&tokens, &[r"(?&digits)\. not before \.", r"% only after WHOLE only before \s", r"(?&digits)\d+"]);
    assert_has(&tokens, &["/[^/]+/contextual", "0x[a-f]+in any letter case", "with the help “write <> for this”"]);
    assert_has(&tokens, &["GIVENno text: it comes only from parse_tokens"]);
}

#[test]
fn tokens_show_where_they_depart_from_the_grammar() {
    let spec = r#"
        grammar = { ignore_case = true, start_mode = "text" }
        modes.text = {}
        tokens.OPEN = { literal = "go", mode = "text", push = "main", ignore_case = false }
        tokens.CLOSE = { literal = "end", pop = true }
        rules.s = "OPEN CLOSE"
    "#;
    let tokens = words(&Folder::with(spec).report(None, 0), "tokens");
    assert_has(&tokens, &["Lexing starts in mode text.", "goin this letter case only", "endin mode main"]);
}

#[test]
fn rules_show_conditions_tries_restrictions_and_templates() {
    let page = Folder::with(FEATURES).report(None, 0);
    for label in ["@try", "@touching", "!@newline", "$"] {
        let mut comments = page.split("class=\"comment\"").skip(1).filter_map(|rest| rest.split(['>', '<']).nth(1));
        assert!(comments.any(|comment| comment.trim() == label), "{label}");
    }
    let rules = words(&page, "rules");
    assert_has(&rules, &["e[-record] restricted", "A copy of e without", "list<e, '%41é'> from a template"]);
    assert_has(&rules, &["A purple condition", "a dashed @try"]);
    assert_has(&words(&page, "productions"), &["_end → ($ | @newline)", "→ @touching '{' '}'"]);
    assert_has(&page, &["(on @try(", "(on @touching '{')"]);

    let plain = words(&Folder::with(EXPRESSION).report(None, 0), "rules");
    assert!(!plain.contains("condition") && !plain.contains("@try"));
}

#[test]
fn each_token_in_a_set_has_its_reason() {
    let page = Folder::with(EXPRESSION).report(None, 0);
    assert_has(&words(&page, "sets"), &["F'(' 'id''+' '*' ')' $"]);
    assert_has(&page, &["`)` is in FOLLOW(T) because of `E -&gt; T E'`: `E'` can be empty, and `)` is in FOLLOW(E)"]);

    // Conditions narrow the sets, and no member may get lost for want of a reason.
    let folder = Folder::with(FEATURES);
    let analysis = folder.run(&["analyze", "spec.toml", "--json"]).json();
    let sets = ["first", "follow"].into_iter().flat_map(|key| analysis[key].as_object().unwrap().values());
    let members: usize = sets.map(|set| set.as_array().unwrap().len()).sum();
    assert_eq!(folder.report(None, 0).matches("data-why=\"").count(), members);
}

#[test]
fn synch_and_recover_mark_the_cells_of_panic_mode() {
    let folder = Folder::with(EXPRESSION);
    for (options, cells) in [(&[][..], 0), (&["--synch"], 9), (&["--recover"], 9), (&["--recover", "--synch"], 9)] {
        assert_eq!(folder.report_with(options, Some("id"), 0).matches(">synch</td>").count(), cells);
    }
}

#[test]
fn classroom_shows_each_substitution() {
    let folder = Folder::with("rules.S = \"A 'a' | 'b'\"\nrules.A = \"A 'c' | S 'd' | ε\"");
    let steps = words(&folder.report_with(&["--classroom"], None, 1), "rewriting");
    assert_has(&steps, &["Substitute S in A", "A → 'b' 'd' A' | A'", "A' → 'c' A' | 'a' 'd' A' | ε"]);
}
