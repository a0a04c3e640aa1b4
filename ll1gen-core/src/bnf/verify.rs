//! Checks what every pass must leave true. A fault here is a bug in ll1gen.

use super::{Bnf, Level, Mark, Nonterminal, Production, Symbol};
use crate::support::ids::Id;

impl Bnf {
    pub fn verify(&self) -> Result<(), String> {
        for nonterminal in self.nonterminals.iter() {
            let fault = |what: &str| format!("`{}` {what}", nonterminal.name);
            if nonterminal.productions.is_empty() {
                return Err(fault("has no production"));
            }
            if nonterminal.attempt.is_some() && nonterminal.parameters > 0 {
                return Err(fault("is a try, and builds on what came before it"));
            }
            if nonterminal.has_guards() && nonterminal.productions.iter().all(|production| production.guard.is_some()) {
                return Err(fault("is a loop of operators that cannot end"));
            }
            nonterminal.productions.iter().try_for_each(|it| self.verify_production(nonterminal, it).map_err(fault))?;
        }
        match self.starts.iter().all(|&start| self.nonterminals[start].parameters == 0) {
            true => Ok(()),
            false => Err("an entry point has parameters".to_owned()),
        }
    }

    fn verify_production(&self, owner: &Nonterminal, production: &Production) -> Result<(), &'static str> {
        let mut saved = owner.parameters;
        for symbol in &production.symbols {
            match symbol {
                Symbol::Mark(Mark::Save(slot)) if slot.0 == saved => saved += 1,
                Symbol::Mark(Mark::Save(_)) => return Err("saves its slots out of order"),
                Symbol::Token(token, _) if token.index() >= self.token_count => return Err("has a column for a token"),
                Symbol::Call(call) => {
                    let callee = self.nonterminals.get(call.target.index()).ok_or("calls what does not exist")?;
                    if call.arguments.len() != callee.parameters as usize {
                        return Err("passes the wrong number of slots");
                    }
                    if callee.attempt.is_some() && call.level != Level::Any {
                        return Err("gives a try a level");
                    }
                }
                _ => {}
            }
            let mut is_saved = true;
            symbol.clone().for_each_slot(|slot| is_saved &= slot.0 < saved);
            if !is_saved {
                return Err("reads a slot before it is saved");
            }
        }
        Ok(())
    }
}
