//! What the passes have to tell the author.

use ll1gen::diagnostic::Span;

/// Text that is wrong, ambiguous, or beyond what a spec can say.
#[derive(Debug)]
pub struct Problem {
    pub span: Span,
    pub message: String,
    /// What to write instead.
    pub help: String,
}

impl Problem {
    pub fn new(span: impl Into<Span>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span: span.into(), message: message.into(), help: help.into() }
    }
}

/// A reading that was chosen, or something that was left out, with the places that it concerns.
struct Note {
    text: String,
    places: Vec<usize>,
}

#[derive(Default)]
pub struct Report {
    notes: Vec<Note>,
    pub problems: Vec<Problem>,
    /// How the notation was guessed, which an error has to say too.
    pub notation: Option<String>,
}

impl Report {
    pub fn note(&mut self, text: impl Into<String>) {
        self.entry(text.into());
    }

    pub fn note_at(&mut self, span: impl Into<Span>, text: impl Into<String>) {
        self.entry(text.into()).places.push(span.into().start);
    }

    fn entry(&mut self, text: String) -> &mut Note {
        let index = self.notes.iter().position(|note| note.text == text).unwrap_or(self.notes.len());
        if index == self.notes.len() {
            self.notes.push(Note { text, places: Vec::new() });
        }
        &mut self.notes[index]
    }

    /// Notes `intro` followed by the distinct `items`, unless there are none.
    pub fn note_list(&mut self, intro: &str, items: impl IntoIterator<Item = String>) {
        const MAX_SHOWN: usize = 12;
        let mut shown = Vec::new();
        for item in items {
            if shown.contains(&item) {
                continue;
            }
            if shown.len() == MAX_SHOWN {
                shown.push("...".to_owned());
                break;
            }
            shown.push(item);
        }
        if !shown.is_empty() {
            self.note(format!("{intro}: {}", shown.join(", ")));
        }
    }

    pub fn problem(&mut self, span: impl Into<Span>, message: impl Into<String>, help: impl Into<String>) {
        self.problems.push(Problem::new(span, message, help));
    }

    /// A pass run on what an earlier one misread would only add noise.
    pub fn stop_at_problems(&mut self) -> Result<(), Vec<Problem>> {
        if self.problems.is_empty() {
            return Ok(());
        }
        self.problems.sort_by_key(|problem| problem.span.start);
        Err(std::mem::take(&mut self.problems))
    }

    /// The notes in words, with their places in `text`, the file called `name`.
    pub fn notes(&self, text: &str, name: &str) -> Vec<String> {
        self.notation.iter().cloned().chain(self.notes.iter().map(|note| note.in_words(text, name))).collect()
    }
}

impl Note {
    fn in_words(&self, text: &str, name: &str) -> String {
        const MOST_PLACES: usize = 6;
        let mut places = self.places.clone();
        places.sort_unstable();
        places.dedup();
        let shown: Vec<String> = places.iter().take(MOST_PLACES).map(|&at| line_and_column(text, at)).collect();
        let more = match places.len() - shown.len() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        match shown.as_slice() {
            [] => self.text.clone(),
            [only] => format!("{name}:{only}: {}", self.text),
            [first, others @ ..] => format!("{name}:{first}: {} (also at {}{more})", self.text, others.join(", ")),
        }
    }
}

fn line_and_column(text: &str, offset: usize) -> String {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = before.rsplit('\n').next().unwrap_or_default();
    format!("{}:{}", before.matches('\n').count() + 1, line.chars().count() + 1)
}
