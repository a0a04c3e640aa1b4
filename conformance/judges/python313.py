"""Judges files with CPython 3.13's `ast`, for comparison with grammars/python313.toml.

Reads a path from each line of standard input, and prints a line of JSON for each:

    {"ok": true, "spans": [["If", start, end], ...]}
    {"ok": false, "syntax": true, "message": "..."}

Spans are in UTF-8 bytes, and `--verdicts` leaves them out. `syntax` is false if the file is refused only for what the
grammar's header leaves to later checks.
"""

import ast
import json
import os
import re
import sys
import warnings

BYTE_ORDER_MARK = "\ufeff"
SPANNED = (ast.stmt, ast.expr, ast.pattern, ast.type_param, ast.arg)

# How the messages begin that are always about a later check.
LATER_CHECKS = (
    "(unicode error)",
    "(value error)",
    "Exceeds the limit",
    "cannot use '_' as a target",
    "imaginary number required",
    "real number required",
    "source code string cannot contain null bytes",
)
BAD_TARGET = re.compile("cannot assign to|cannot delete|illegal target|.* is an illegal expression|only single target")
STAND_IN = "stand_in_for_a_target"


def line_starts(text):
    """Where each line starts, in a `str` or in `bytes`."""
    line_break = r"\r\n?|\n" if isinstance(text, str) else rb"\r\n?|\n"
    return [0] + [found.end() for found in re.finditer(line_break, text)]


def spans(tree, text, skipped):
    starts = [skipped + start for start in line_starts(text.encode())]
    for node in ast.walk(tree):
        if isinstance(node, SPANNED):
            start = starts[node.lineno - 1] + node.col_offset
            end = starts[node.end_lineno - 1] + node.end_col_offset
            yield [type(node).__name__, start, end]


def around(error, text):
    """The text before the place of an error, and the text after it."""
    starts = line_starts(text)
    start = starts[error.lineno - 1] + error.offset - 1
    end = starts[error.end_lineno - 1] + error.end_offset - 1
    return text[:start], text[end:]


def holds_stand_in(tree):
    """Whether the stand-in is an item of a tuple or a list."""
    sequences = (node for node in ast.walk(tree) if isinstance(node, (ast.Tuple, ast.List)))
    items = (item.value if isinstance(item, ast.Starred) else item for node in sequences for item in node.elts)
    return any(isinstance(item, ast.Name) and item.id == STAND_IN for item in items)


def is_bad_item(error, text):
    """Whether a target is wrong only within a tuple, a list or parentheses. A name in its place shows where it is."""
    before, after = around(error, text)
    try:
        tree = ast.parse(f"{before}{STAND_IN} {after}")
    except SyntaxError as next_error:
        is_progress = STAND_IN not in text
        return is_progress and is_left_to_later(next_error, f"{before}{STAND_IN} {after}")
    return holds_stand_in(tree) or before.rstrip().endswith("(")


def is_left_to_later(error, text):
    if error.msg.startswith(LATER_CHECKS):
        return True
    if BAD_TARGET.match(error.msg):
        return is_bad_item(error, text)
    if re.fullmatch(r"invalid \w+ literal", error.msg):
        return re.match(r"(as|async|from)\b", (error.text or "")[error.offset :]) is not None
    return False


def judge(path, with_spans):
    with open(path, "rb") as file:
        content = file.read()
    try:
        text = content.decode().removeprefix(BYTE_ORDER_MARK)
        tree = ast.parse(text)
    except SyntaxError as error:
        return {"ok": False, "syntax": not is_left_to_later(error, text), "message": str(error)}
    except (UnicodeError, MemoryError, RecursionError) as error:
        # Neither the encoding of a file nor a limit of CPython is syntax.
        return {"ok": False, "syntax": False, "message": f"{type(error).__name__}: {error}"}
    if not with_spans:
        return {"ok": True}
    return {"ok": True, "spans": list(spans(tree, text, skipped=len(content) - len(text.encode())))}


def main():
    if sys.version_info[:2] != (3, 13):
        sys.exit(f"this judge needs Python 3.13, not {sys.version.split()[0]}")
    if sys.argv[1:] not in ([], ["--verdicts"]):
        sys.exit("usage: python313.py [--verdicts] < PATHS")
    warnings.simplefilter("ignore")
    for line in sys.stdin.buffer:
        path = os.fsdecode(line.rstrip(b"\r\n"))
        print(json.dumps(judge(path, with_spans="--verdicts" not in sys.argv)), flush=True)


if __name__ == "__main__":
    main()
