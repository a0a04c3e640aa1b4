#!/usr/bin/env bash
# For each shipped grammar, prints the time to generate it with an unoptimised ll1gen, as a build
# script has it, the size of the output, and the time to compile a program that calls `parse`.
set -euo pipefail
export LC_ALL=C

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}/unoptimised
cargo build --quiet --manifest-path "$root/Cargo.toml" -p ll1gen-cli \
    --config=profile.dev.package.ll1gen{,-base,-core}.opt-level=0
ll1gen=$CARGO_TARGET_DIR/debug/ll1gen
cd "$scratch"
echo 'mod parser; fn main() { assert!(parser::parse(&std::env::args().collect::<String>()).is_err()); }' >main.rs

TIMEFORMAT='%2R s'
seconds() { { time "$@"; } 2>&1; }

printf '| Grammar | Generate | Lines | Of those, not the runtime | Debug compile | Release compile |\n|---|--:|--:|--:|--:|--:|\n'
for name in json graphql toml lua go python313 javascript; do
    generating=$(seconds "$ll1gen" generate "$root/grammars/$name.toml" -o parser.rs)
    debug=$(seconds rustc --edition 2024 -g main.rs)
    release=$(seconds rustc --edition 2024 -C opt-level=3 main.rs)
    echo "| $name | $generating | $(wc -l <parser.rs) | $(sed '/^mod runtime/,$d' parser.rs | wc -l) | $debug | $release |"
done
