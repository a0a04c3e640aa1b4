"""Judges TOML files with `tomllib`. It gives no spans."""

import json
import sys
import tomllib

# How the messages begin that are about what the grammar leaves to later checks.
LATER_CHECKS = (
    "Cannot declare",
    "Cannot mutate",
    "Cannot overwrite",
    "Cannot redefine",
    "Duplicate inline table key",
    "Escaped character is not a Unicode scalar value",
    "Invalid date",
)


def judge(path):
    try:
        with open(path, "rb") as file:
            tomllib.load(file)
    except tomllib.TOMLDecodeError as error:
        return {"ok": False, "syntax": not str(error).startswith(LATER_CHECKS), "message": str(error)}
    return {"ok": True}


for line in sys.stdin:
    print(json.dumps(judge(line.rstrip("\n"))))
