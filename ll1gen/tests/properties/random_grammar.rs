//! Makes random grammars.
//!
//! Symbols drawn blindly give grammars that are trivial or hopeless. So alternatives
//! often borrow their beginning from others, or begin with a rule that leads back to them.

use crate::model::{Alternative, Condition, Expr, Model, NAME, Rule, Token};
use crate::seeds::Random;

const LETTERS: &str = "abcdefghijkl";
const FIELDS: [&str; 3] = ["x", "y", "z"];
const NODES: [&str; 4] = ["p", "q", "r", "_"];

pub fn grammar(random: &mut Random) -> Model {
    let tokens: Vec<Token> = LETTERS.chars().take(random.within(4..=LETTERS.len())).collect();
    build(random, tokens)
}

/// A grammar in which one or two keywords are soft.
pub fn with_soft_keywords(random: &mut Random) -> Model {
    let mut tokens = vec![NAME, NAME];
    tokens.extend(LETTERS.chars().take(random.within(2..=5)));
    let mut model = build(random, tokens);
    if model.rules.len() > model.starts && random.percent(50) {
        // A rule that may end in a name, with a keyword after one of its uses.
        let last = model.rules.len() - 1;
        let body = &mut model.rules[last].alternatives[0].body;
        *body =
            Expr::Sequence(vec![body.clone(), Expr::Repeat(Box::new(Expr::token(NAME)), *random.pick(&['?', '*']))]);
        let user = Expr::Sequence(vec![Expr::token('z'), Expr::rule(last), Expr::token('a')]);
        model.rules[0].alternatives.push(Alternative::new(user));
        model.tokens.push('z');
    }
    let spec = model.to_string();
    // A letter that no rule mentions is a plain name, which `NAME` itself stands for.
    model.tokens.retain(|token| *token == NAME || spec.contains(&format!("'{token}'")));
    model.soft = model.tokens.iter().copied().filter(|token| matches!(token, 'a' | 'b')).collect();
    model
}

/// A grammar in which every rule may look further ahead.
pub fn with_lookahead(random: &mut Random) -> Model {
    let tokens: Vec<Token> = LETTERS.chars().take(random.within(3..=8)).collect();
    let mut model = build(random, tokens);
    model.rules.iter_mut().for_each(|rule| rule.lookahead = *random.pick(&[2, 2, 2, 3, 3, 4]));
    model
}

/// A grammar with `greedy` rules, and levels on alternatives that look like operators.
pub fn with_resolutions(random: &mut Random) -> Model {
    let model = grammar(random);
    add_resolutions(random, model)
}

/// A grammar with conditions, and perhaps with soft keywords or lookahead.
pub fn with_conditions(random: &mut Random) -> Model {
    let model = random.pick(&[grammar, grammar, with_soft_keywords, with_lookahead])(random);
    add_conditions(random, model)
}

pub fn with_tries(random: &mut Random) -> Model {
    let model = random.pick(&[grammar, grammar, with_soft_keywords, with_conditions])(random);
    add_tries(random, model)
}

pub fn with_contextual_name(random: &mut Random) -> Model {
    Model { is_name_contextual: true, ..with_soft_keywords(random) }
}

/// A grammar with a name, and any of the other features.
pub fn with_everything(random: &mut Random) -> Model {
    let mut model = Model { is_name_contextual: random.percent(30), ..with_soft_keywords(random) };
    if random.percent(40) {
        model.rules.iter_mut().for_each(|rule| rule.lookahead = random.within(1..=3));
    }
    for add in [add_resolutions, add_conditions, add_tries] {
        if random.percent(50) {
            model = add(random, model);
        }
    }
    if random.percent(40) {
        let brackets = [Expr::token('p'), Expr::rule(0), Expr::token('q')];
        model.rules[0].alternatives.push(Alternative::new(Expr::Sequence(brackets.to_vec())));
        model.tokens.extend(['p', 'q']);
        model.mode_brackets = Some(('p', 'q'));
    }
    model
}

fn add_conditions(random: &mut Random, mut model: Model) -> Model {
    for _ in 0..random.within(1..=3) {
        // A condition on a soft keyword also holds it back as a name, which the reference does not model.
        let token = *random.pick(&model.tokens);
        let next = if model.soft.contains(&token) { Condition::End } else { Condition::Next(token) };
        let condition = *random.pick(&[Condition::End, Condition::Newline, Condition::Newline, next, next]);
        let holds = random.percent(if condition == Condition::Newline { 50 } else { 25 });
        let rule = random.below(model.rules.len());
        let alternative = random.below(model.rules[rule].alternatives.len());
        if let Expr::Sequence(items) = &mut model.rules[rule].alternatives[alternative].body {
            let at = *random.pick(&[0, items.len(), items.len() / 2]);
            items.insert(at, Expr::Condition(condition, holds));
        }
    }
    model
}

/// Adds alternatives that begin with a try. Those of one number lie before those of the next.
fn add_tries(random: &mut Random, mut model: Model) -> Model {
    let (count, mut number) = (model.rules.len(), 0);
    for index in 0..count {
        for _ in 0..*random.pick(&[0, 1, 1, 2]) {
            let tokens = random.several(1..=3, |random| *random.pick(&model.tokens));
            let rest = random.percent(40).then(|| Expr::rule(random.below(count)));
            let body = Expr::Sequence([Expr::Try(number, tokens)].into_iter().chain(rest).collect());
            model.rules[index].alternatives.push(Alternative::new(body));
            number += 1;
        }
    }
    model
}

fn add_resolutions(random: &mut Random, mut model: Model) -> Model {
    for (index, rule) in model.rules.iter_mut().enumerate() {
        rule.is_greedy = random.percent(50);
        for _ in 0..*random.pick(&[0, 0, 1, 2, 3]) {
            let (operand, operator) = (Expr::rule(index), Expr::token(*random.pick(&model.tokens)));
            let items = [operand.clone(), operator, operand];
            let body = Expr::Sequence(items[random.pick(&[0..3, 0..3, 0..2, 1..3]).clone()].to_vec());
            let level = Some(*random.pick(&["left", "right", "nonassoc"]));
            rule.alternatives.push(Alternative { level, ..Alternative::new(body) });
        }
    }
    model
}

/// One rule that is any regular expression over a few tokens. Each token has the same field throughout.
pub fn regular(random: &mut Random) -> Model {
    let tokens: Vec<Token> = LETTERS.chars().take(random.within(1..=3)).collect();
    let fields: Vec<Option<&str>> = tokens.iter().map(|_| random.percent(30).then(|| *random.pick(&FIELDS))).collect();
    let leaf = |random: &mut Random| {
        let index = random.below(tokens.len());
        fields[index].into_iter().fold(Expr::token(tokens[index]), |token, field| Expr::Field(field, Box::new(token)))
    };
    let item = |random: &mut Random| nested(random, 3, &leaf);
    let alternatives = random.several(1..=3, |random| Alternative::new(Expr::Sequence(random.several(1..=4, item))));
    Model { rules: vec![Rule::new("s".to_owned(), alternatives)], starts: 1, tokens, ..Model::default() }
}

/// Groups and repetitions over what `leaf` gives, at most `depth` deep.
fn nested(random: &mut Random, depth: usize, leaf: &impl Fn(&mut Random) -> Expr) -> Expr {
    let inner = |random: &mut Random| nested(random, depth - 1, leaf);
    match random.below(if depth == 0 { 1 } else { 20 }) {
        0..10 => leaf(random),
        10..15 => Expr::Repeat(Box::new(inner(random)), *random.pick(&['?', '?', '*', '*', '+'])),
        15..17 => Expr::Choice(random.several(2..=3, inner)),
        17..19 => Expr::Sequence(random.several(2..=3, inner)),
        _ => Expr::Sequence(random.several(0..=2, inner)),
    }
}

fn build(random: &mut Random, tokens: Vec<Token>) -> Model {
    let count = *random.pick(&[1, 2, 2, 2, 3, 3, 3, 4, 5]);
    let starts = if count > 1 && random.percent(15) { 2 } else { 1 };
    let mut maker = Maker { tokens, count, fields: *random.pick(&[0, 10, 30]), written: Vec::new() };
    let looks_ahead = random.percent(25);
    let rules = (0..count).map(|index| {
        let is_start = index < starts;
        let name = format!("{}{}", if !is_start && random.percent(30) { "_" } else { "" }, &"stuvw"[index..=index]);
        let mut alternatives: Vec<Alternative> = Vec::new();
        for number in 0..*random.pick(&[1, 1, 2, 2, 2, 2, 3, 3]) {
            let arrow = random.percent(25).then(|| *random.pick(&NODES)).filter(|&node| !is_start || node != "_");
            let alternative = Alternative { arrow, ..Alternative::new(maker.body(random, index, number)) };
            alternatives.insert(random.below(number + 1), alternative);
        }
        let lookahead = if looks_ahead && random.percent(70) { random.within(2..=4) } else { 1 };
        Rule { lookahead, ..Rule::new(name, alternatives) }
    });
    Model { rules: rules.collect(), starts, tokens: maker.tokens, ..Model::default() }
}

struct Maker {
    tokens: Vec<Token>,
    /// How many rules there will be.
    count: usize,
    /// The percentage of items that have a field.
    fields: usize,
    written: Vec<Vec<Expr>>,
}

impl Maker {
    /// The first alternative of a rule names only later rules, so that most rules can
    /// finish, and always the next one, so that all are used.
    fn body(&mut self, random: &mut Random, rule: usize, number: usize) -> Expr {
        let lowest = if number == 0 { rule + 1 } else { 0 };
        let mut items = match random.below(10) {
            0..3 if !self.written.is_empty() => {
                let source = random.pick(&self.written);
                let prefix = source.iter().take(random.within(1..=3));
                prefix.map(|item| self.maybe_tagged(random, item.clone())).collect()
            }
            3..5 if number > 0 => {
                let corner = Expr::rule(random.below(rule + 1));
                vec![self.maybe_tagged(random, corner), Expr::token(*random.pick(&self.tokens))]
            }
            _ => Vec::new(),
        };
        let least = usize::from(!random.percent(15));
        items.extend(random.several(least..=2, |random| self.item(random, lowest)));
        if number == 0 && lowest < self.count {
            let next = self.maybe_tagged(random, Expr::rule(lowest));
            items.insert(random.below(items.len() + 2).min(items.len()), next);
        } else if number > 0 && random.percent(20) {
            let tail = Expr::rule(random.below(rule + 1));
            items.extend([Expr::token(*random.pick(&self.tokens)), self.maybe_tagged(random, tail)]);
        }
        self.written.push(items.clone());
        Expr::Sequence(items)
    }

    fn item(&self, random: &mut Random, lowest_rule: usize) -> Expr {
        let leaf = |random: &mut Random| {
            let symbol = if lowest_rule < self.count && random.percent(25) {
                Expr::rule(random.within(lowest_rule..=self.count - 1))
            } else {
                Expr::token(*random.pick(&self.tokens))
            };
            self.maybe_tagged(random, symbol)
        };
        let depth = *random.pick(&[0, 0, 1, 2, 2]);
        let item = nested(random, depth, &leaf);
        self.maybe_tagged(random, item)
    }

    fn maybe_tagged(&self, random: &mut Random, expr: Expr) -> Expr {
        if random.percent(self.fields) { Expr::Field(FIELDS[random.below(FIELDS.len())], Box::new(expr)) } else { expr }
    }
}
