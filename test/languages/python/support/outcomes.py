"""Reads modules as JSON, and prints the verdict and the effects of each of their case_* functions."""
import json
import sys
import warnings

import operands


def outcome(case):
    operands.log.clear()
    try:
        case()
        verdict = "passes"
    except BaseException as error:
        verdict = "fails" if type(error).__name__ in ("AssertionError", "Failed") else "raises"
    return " ".join([verdict, *map(str, operands.log)])


def outcomes(source):
    names = {}
    exec(compile(source, "test_a.py", "exec"), names)
    return [outcome(value) for name, value in names.items() if name.startswith("case_")]


warnings.simplefilter("ignore")
json.dump([outcomes(source) for source in json.load(sys.stdin)], sys.stdout)
