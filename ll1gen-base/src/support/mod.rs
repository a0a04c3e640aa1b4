//! Small data structures and algorithms that several stages share.

pub mod graph;
pub mod ids;
pub mod sort;
pub mod sorted;
pub mod suggest;
pub mod token_set;
