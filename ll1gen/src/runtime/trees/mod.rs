//! Builds, stores and walks the tree.

pub mod builder;
pub mod entry;
pub mod node;
pub mod skipped;
pub mod tree;
pub mod view;
pub mod walk;
