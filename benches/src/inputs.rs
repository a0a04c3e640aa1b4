//! The texts that are timed together, as one column of the table.

use std::fs;

use anyhow::{Context, Result};

use crate::contestant::{Language, Material};
use crate::ours;
use crate::sources::Source;

const LONG_BYTES: usize = 1_000_000;
/// Where the mistakes are made, in per cent of the long text.
const PLACES: [usize; 5] = [10, 30, 50, 70, 90];

pub struct Input {
    pub name: &'static str,
    pub language: Language,
    pub files: Vec<Text>,
    long: Text,
    broken: Vec<Text>,
}

pub struct Text {
    pub name: String,
    pub text: String,
}

impl Input {
    pub fn load(source: &Source) -> Result<Self> {
        let (name, language, mut files) = (source.name, source.language, Vec::new());
        for path in (source.paths)()? {
            let name = path.display().to_string();
            files.push(Text { text: fs::read_to_string(&path).with_context(|| format!("cannot read {name}"))?, name });
        }
        let long = Text { name: format!("the long text of {name}"), text: joined(language, &files) };
        let broken = PLACES.iter().map(|&place| broken(language, &long, place)).collect::<Result<_>>()?;
        Ok(Input { name, language, files, long, broken })
    }

    pub fn texts(&self, material: Material) -> &[Text] {
        match material {
            Material::Files => &self.files,
            Material::Long => std::slice::from_ref(&self.long),
            Material::Broken => &self.broken,
        }
    }

    pub fn megabytes(&self, material: Material) -> f64 {
        self.texts(material).iter().map(|each| each.text.len()).sum::<usize>() as f64 / 1e6
    }
}

/// As many of the files as make a valid text that is long enough.
fn joined(language: Language, files: &[Text]) -> String {
    let (start, end) = match language {
        Language::Json => ("[", "0]"),
        Language::Go => ("package all\n", ""),
        _ => ("", ""),
    };
    let mut long = start.to_owned();
    for Text { text, .. } in files.iter().cycle() {
        long += &match language {
            Language::Json => format!("{text},\n"),
            Language::Lua | Language::JavaScript if text.starts_with('#') => continue,
            Language::Lua => format!("do\n{text}\nend\n"),
            Language::JavaScript => format!("{text}\n;\n"),
            Language::Go => ours::go_declarations(text).to_owned() + "\n",
            _ => format!("{text}\n"),
        };
        if long.len() >= LONG_BYTES {
            break;
        }
    }
    long + end
}

/// `long` without the first mark of punctuation from `place` on that it cannot do without.
fn broken(language: Language, long: &Text, place: usize) -> Result<Text> {
    let marks = long.text.match_indices([',', ':', '=', ')']).filter(|(at, _)| *at >= long.text.len() * place / 100);
    let mut mutants = marks.map(|(at, _)| [&long.text[..at], &long.text[at + 1..]].concat());
    let text = mutants.find(|text| !ours::is_valid(language, text)).context("no deletion is a mistake")?;
    Ok(Text { name: format!("{} with a mistake at {place}%", long.name), text })
}
