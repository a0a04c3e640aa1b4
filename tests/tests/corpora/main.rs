//! The shipped grammars on real files, judged by each language's reference parser.
//!
//! The files are not part of the project, so these tests run only with `--ignored`. They need
//! `luac5.4` on the path, and:
//!
//! | Variable | Names |
//! |---|---|
//! | `LL1GEN_CORPORA` | the folder with `json-conformance`, `json-bench`, `graphql` and `dot` |
//! | `LL1GEN_LUA_CORPUS` | the folder that `.ci/fetch-lua` fills |
//! | `LL1GEN_PYTHON` | a Python 3.8 executable, whose standard library is the corpus |
//!
//! `--nocapture` shows the figures for recovery.

mod files;
mod mutants;
mod recovery;
mod references;
mod rejection;
mod verdicts;
