"""Judges files with CPython 3.8's `ast`. It gives no spans, and takes any refusal but of an encoding for syntax."""

import ast
import json
import sys

ENCODING_FAULTS = ("unknown encoding", "encoding problem")


def judge(path):
    try:
        with open(path, "rb") as file:
            ast.parse(file.read())
    except SyntaxError as error:
        return {"ok": False, "syntax": not error.msg.startswith(ENCODING_FAULTS), "message": str(error)}
    return {"ok": True}


if sys.version_info[:2] != (3, 8):
    sys.exit(f"this judge needs Python 3.8, not {sys.version.split()[0]}")
for line in sys.stdin:
    print(json.dumps(judge(line.rstrip("\n"))))
