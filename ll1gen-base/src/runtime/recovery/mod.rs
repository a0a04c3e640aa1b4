//! Parses any text, reporting each mistake once.
//!
//! The table parser builds the tree, and keeps a checkpoint now and then. Where it fails, trials
//! in a window around the error find a patch: some tokens to skip and some to supply. The parser
//! goes back to the checkpoint before that, and reads on through the patched input. So the text
//! after an edit is lexed anew, and only the window is read more than once.

pub mod checkpoints;
pub mod fixes;
pub mod graft;
pub mod habits;
pub mod likelihood;
pub mod mend;
pub mod patch;
pub mod race;
pub mod repair;
pub mod skips;
pub mod slips;
pub mod suspects;
pub mod window;
