//! Chooses the default depth limit.

use super::Routine;
use crate::bnf::NonterminalId;
use crate::support::ids::IdVec;

const USUAL_LIMIT: usize = 2500;

pub fn default_limit(_routines: &IdVec<NonterminalId, Routine>) -> usize {
    USUAL_LIMIT
}
