//! Random tables of operators, against a Pratt parser.

use crate::answer::{Answer, Child};
use crate::inputs::mutated;
use crate::model::{Token, text_of};
use crate::seeds::{Random, for_each_seed};
use crate::subject::{Subject, from_start};

/// Besides the letters of the operators: an atom, the closer of mixed operators, and parentheses.
const OTHER_TOKENS: [Token; 4] = ['1', ':', '(', ')'];

#[derive(Clone, Copy)]
struct Operator {
    token: Token,
    /// Higher is tighter.
    power: usize,
    side: &'static str,
    has_left: bool,
    /// Whether a whole expression and `:` follow the token, as in `a ? b : c` and `f(x)`.
    has_middle: bool,
    has_right: bool,
}

/// Tightest first. A prefix operator may share its token with another kind.
fn table(random: &mut Random) -> Vec<Operator> {
    let (mut prefix_tokens, mut other_tokens) = ('a'..='z', 'a'..='z');
    let mut operators = Vec::new();
    for power in (1..=random.within(1..=5)).rev() {
        let side = *random.pick(&["left", "right", "nonassoc"]);
        operators.extend(random.several(1..=2, |random| {
            let (has_left, has_right) = *random.pick(&[(true, true), (true, true), (true, false), (false, true)]);
            let token = if has_left { other_tokens.next() } else { prefix_tokens.next() }.unwrap();
            Operator { token, power, side, has_left, has_middle: random.percent(20), has_right }
        }));
    }
    operators
}

fn spec(operators: &[Operator]) -> String {
    let levels = operators.chunk_by(|a, b| a.power == b.power).map(|level| {
        let bodies = level.iter().map(|operator| {
            let part = |is_there, text| if is_there { text } else { "" };
            let (left, right) = (part(operator.has_left, "x:e "), part(operator.has_right, " z:e"));
            format!("{left}'{}'{}{right} -> op", operator.token, part(operator.has_middle, " y:e ':'"))
        });
        format!("  {{ {} = {:?} }},\n", level[0].side, bodies.collect::<Vec<_>>().join(" | "))
    });
    format!("[rules]\ne = [\n{}  \"'1' | '(' e ')'\",\n]\n", levels.collect::<String>())
}

fn add_expression(random: &mut Random, operators: &[Operator], depth: usize, tokens: &mut Vec<Token>) {
    let operator = *random.pick(operators);
    let inner = |random: &mut Random, tokens: &mut Vec<Token>| add_expression(random, operators, depth - 1, tokens);
    match random.below(if depth == 0 { 1 } else { 10 }) {
        0..2 => tokens.push('1'),
        2 => {
            tokens.push('(');
            inner(random, tokens);
            tokens.push(')');
        }
        _ => {
            if operator.has_left {
                inner(random, tokens);
            }
            tokens.push(operator.token);
            if operator.has_middle {
                inner(random, tokens);
                tokens.push(':');
            }
            if operator.has_right {
                inner(random, tokens);
            }
        }
    }
}

/// It fails with `None`, standing at the first token that it cannot take.
struct Pratt<'a> {
    operators: &'a [Operator],
    input: &'a [Token],
    at: usize,
}

impl Pratt<'_> {
    fn parse(operators: &[Operator], input: &[Token]) -> Result<Child, usize> {
        let mut pratt = Pratt { operators, input, at: 0 };
        pratt.expression(0).filter(|_| pratt.at == input.len()).ok_or(pratt.at)
    }

    fn take(&mut self, token: Token) -> Option<Child> {
        self.input.get(self.at).filter(|&&next| next == token)?;
        self.at += 1;
        Some(Child::token(token, token))
    }

    fn next_operator(&self, has_left: bool) -> Option<Operator> {
        let next = *self.input.get(self.at)?;
        self.operators.iter().copied().find(|operator| operator.token == next && operator.has_left == has_left)
    }

    fn expression(&mut self, least_power: usize) -> Option<Child> {
        let mut left = match (self.next_operator(false), self.take('(')) {
            (Some(prefix), _) => self.apply(prefix, None)?,
            (_, Some(opener)) => Child::node("e", &[opener, self.expression(0)?, self.take(')')?]),
            _ => Child::node("e", &[self.take('1')?]),
        };
        while let Some(operator) = self.next_operator(true).filter(|operator| operator.power >= least_power) {
            left = self.apply(operator, Some(left))?;
            if operator.side == "nonassoc" && self.next_operator(true).is_some_and(|next| next.power == operator.power)
            {
                return None;
            }
        }
        Some(left)
    }

    fn apply(&mut self, operator: Operator, left: Option<Child>) -> Option<Child> {
        let mut children: Vec<Child> = left.into_iter().map(|left| left.tagged(Some("x"))).collect();
        children.push(self.take(operator.token)?);
        if operator.has_middle {
            children.extend([self.expression(0)?.tagged(Some("y")), self.take(':')?]);
        }
        if operator.has_right {
            children.push(self.expression(operator.power + usize::from(operator.side != "right"))?.tagged(Some("z")));
        }
        Some(Child::node("op", &children))
    }
}

/// The expected set is found by trying each token in the place of the error.
fn answer(operators: &[Operator], tokens: &[Token], input: &[Token]) -> Answer {
    match Pratt::parse(operators, input) {
        Ok(root) => Answer::tree(&root),
        Err(at) => {
            let can_come = |token: &Option<Token>| {
                Pratt::parse(operators, &[&input[..at], token.as_slice()].concat()).err() != Some(at)
            };
            Answer::error(at, tokens.iter().copied().map(Some).chain([None]).filter(can_come))
        }
    }
}

#[test]
fn levels_parse_as_a_pratt_parser_does() {
    for_each_seed(40, |random| {
        let operators = table(random);
        let tokens: Vec<Token> = operators.iter().map(|operator| operator.token).chain(OTHER_TOKENS).collect();
        let subject = Subject::compile(spec(&operators))?;
        for _ in 0..12 {
            let mut input = Vec::new();
            add_expression(random, &operators, 4, &mut input);
            for input in [mutated(random, &tokens, input.clone()), input] {
                subject.check(&text_of(&input), from_start(0), &answer(&operators, &tokens, &input))?;
            }
        }
        Ok(())
    });
}
