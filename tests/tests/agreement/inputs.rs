//! Seeded inputs for any grammar.

use fastrand::Rng;
use ll1gen::runtime::language::Start;
use ll1gen_cli::sample::Sampler;
use ll1gen_tests::Interpreted;

/// Text that is troublesome in some grammar or other.
pub const ODD_PIECES: [&str; 20] = [
    "\"", "'", "\\", "\n", "\r\n", "\t", "    ", "(", ")", "{", "}", "[", "é", "→", "😀", "\0", "\u{feff}", "0", ".",
    "/*",
];

/// Multiplies the number of random inputs, for a longer hunt.
pub fn effort() -> usize {
    std::env::var("LL1GEN_EFFORT").map_or(1, |factor| factor.parse().expect("LL1GEN_EFFORT is a number"))
}

/// Sentences of the default entry point.
pub fn sentences(interpreted: &Interpreted, count: usize) -> Vec<String> {
    let mut sampler = Sampler::new(&interpreted.0, 1);
    (0..count).map(|_| sampler.sentence(Start::from_index(0)).expect("the grammar has sentences")).collect()
}

/// `text` with up to three lexemes or characters deleted, repeated or replaced, or cut short.
pub fn mutated(interpreted: &Interpreted, text: &str, donor: &str, random: &mut Rng) -> String {
    let pieces_of = |text| interpreted.0.tokenize(text).map(|lexeme| lexeme.text()).collect::<Vec<_>>();
    let (mut pieces, donated) = (pieces_of(text), pieces_of(donor));
    for _ in 0..random.usize(1..=3) {
        let at = random.usize(..=pieces.len());
        let new = random.choice(&donated).filter(|_| random.u8(..4) > 0).or(random.choice(&ODD_PIECES)).copied();
        match (random.u8(..8), pieces.get(at).copied()) {
            (0 | 1, Some(_)) => _ = pieces.remove(at),
            (2 | 3, Some(_)) => _ = pieces.splice(at..=at, new),
            (4, Some(piece)) => pieces[at] = &piece[..piece.floor_char_boundary(random.usize(..=piece.len()))],
            (5, _) => pieces.truncate(at),
            _ => _ = pieces.splice(at..at, new),
        }
    }
    pieces.concat()
}
