#!/usr/bin/env bash
# Times a cold debug build of two small crates that parse JSON, one with ll1gen and one with
# LALRPOP, and prints the ratio. Name one of the two to build only that one.
set -euo pipefail
# Keeps the decimal point a point.
export LC_ALL=C

case "$#:${1-}" in
    0:) generators=(ll1gen lalrpop) ;;
    1:ll1gen | 1:lalrpop) generators=("$1") ;;
    *)
        echo "usage: $0 [ll1gen|lalrpop]" >&2
        exit 2
        ;;
esac

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A shared folder or a compiler cache would make the build warm.
export CARGO_TARGET_DIR=target CARGO_BUILD_BUILD_DIR=target RUSTC_WRAPPER=
# Cargo keeps incremental state for a dependency given by path, as ll1gen is here, but not for one
# from git or a registry. Set CARGO_INCREMENTAL=1 to see what that costs.
export CARGO_INCREMENTAL=${CARGO_INCREMENTAL:-0}

# Writes Cargo.toml, with the dependencies on standard input.
manifest() {
    printf '[package]\nname = "json"\nedition = "2024"\n\n[workspace]\n\n' >Cargo.toml
    cat >>Cargo.toml
}

write_ll1gen() {
    cp "$root/grammars/json.toml" .
    manifest <<END
[build-dependencies]
ll1gen = { path = "$root/ll1gen" }
END
    echo 'fn main() { ll1gen::generate("json.toml").unwrap(); }' >build.rs
    cat >src/main.rs <<'END'
mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

fn main() {
    assert!(json::parse(r#"{"a": [1, null]}"#).is_ok());
}
END
}

# The set-up of the quick start in LALRPOP's book.
write_lalrpop() {
    cp "$root"/benches/src/peers/lalrpop/{json.lalrpop,value.rs} src/
    manifest <<'END'
[dependencies]
lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }

[build-dependencies]
lalrpop = "0.23"
END
    echo 'fn main() { lalrpop::process_src().unwrap(); }' >build.rs
    cat >src/main.rs <<'END'
mod value;
lalrpop_util::lalrpop_mod!(json);

fn main() {
    assert!(json::JsonParser::new().parse(r#"{"a": [1, null]}"#).is_ok());
}
END
}

for generator in "${generators[@]}"; do
    mkdir -p "$scratch/$generator/src"
    cd "$scratch/$generator"
    "write_$generator"
    cargo fetch --quiet
done

# CPU time is shown too, since it depends less on the number of cores and on other load.
TIMEFORMAT='%R %U %S'
for generator in "${generators[@]}"; do
    cd "$scratch/$generator"
    echo "Building with $generator" >&2
    { time cargo build --quiet --offline 2>&3; } 3>&2 2>seconds
    target/debug/json
    echo "$generator $(<seconds)" >>"$scratch/times"
done

awk '
    BEGIN { print "| Cold debug build | Elapsed | CPU |\n|---|--:|--:|" }
    {
        elapsed[NR] = $2
        cpu[NR] = $3 + $4
        printf "| %s | %.1f s | %.1f s |\n", $1, elapsed[NR], cpu[NR]
    }
    END {
        if (NR == 2)
            printf "| ratio (at most 0.9x) | %.2fx | %.2fx |\n", elapsed[1] / elapsed[2], cpu[1] / cpu[2]
    }
' "$scratch/times"
