//! The language servers, over the protocol and in an editor.

mod client;
mod diagnostics;
mod includes;
mod language;
mod navigation;
mod neovim;
mod protocol;
