//! Builds, stores and walks the tree.

pub mod builder;
pub mod children;
pub mod entry;
pub mod fold;
pub mod node;
pub mod relatives;
pub mod sink;
pub mod skipped;
pub mod store;
pub mod tree;
pub mod view;
pub mod walk;
