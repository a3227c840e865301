"""EIOPA's validation rules, read in place and evaluated on `templates.csv` alone.

An empty cell counts as 0, and a rule none of whose cells is filled does not apply.
"""

import ast
import csv
import io
import operator
import re
from collections import defaultdict

from app.filing.templates.calculate.layouts import FOLDER
from tests.reference import shared

# The members of EIOPA's dictionary, as the export writes them. The lines are told by the columns of S.17.01 that
# rules BV1438 to BV1453 pair them with.
OPTIONS = {"x33": "1", "x34": "2", "x55": "1", "x60": "1", "x77": "3"}
LINES = dict(
    zip(
        (69, 52, 132, 73, 101, 66, 31, 34, 27, 59, 12, 70, 42, 14, 67, 106),
        (*range(1, 13), 25, 26, 27, 28),
        strict=True,
    )
)
OPTION_TABLES = ("25.01.01.03", "26.01.01.03", "26.03.01.03", "26.04.01.09", "26.05.01.05", "27.01.01.27")
TOLERANCE = 0.5  # euros
REFERENCE = re.compile(r"\{([^}]*)\}")


class Empty(float):
    """0, and known to be absent."""


def close(left, right):
    if isinstance(left, str) or isinstance(right, str):
        return left == right
    return abs(left - right) <= TOLERANCE


COMPARISONS = {
    ast.Eq: close,
    ast.NotEq: lambda left, right: not close(left, right),
    ast.GtE: lambda left, right: left >= right - TOLERANCE,
    ast.LtE: lambda left, right: left <= right + TOLERANCE,
    ast.Gt: operator.gt,
    ast.Lt: operator.lt,
}
ARITHMETIC = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
FUNCTIONS = {
    **{"max": max, "imax": max, "min": min, "imin": min, "abs": abs, "true": lambda: True},
    "sum": lambda values: sum(values) if isinstance(values, list) else values,
    "isNull": lambda value: isinstance(value, Empty),
    "matches": lambda value, pattern: isinstance(value, str) and bool(re.search(pattern, value)),
    "customMarginGreaterThanOrEqual": lambda left, right, _margin: left >= right - TOLERANCE,
}


def evaluate(node, cells):
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return cells[int(name[1:])]
        case ast.BinOp(left, sign, right):
            return ARITHMETIC[type(sign)](evaluate(left, cells), evaluate(right, cells))
        case ast.UnaryOp(ast.Not(), operand):
            return not evaluate(operand, cells)
        case ast.UnaryOp(ast.USub(), operand):
            return -evaluate(operand, cells)
        case ast.BoolOp(word, values):
            return (all if isinstance(word, ast.And) else any)(evaluate(one, cells) for one in values)
        case ast.Compare(left, [sign], [right]):
            return COMPARISONS[type(sign)](evaluate(left, cells), evaluate(right, cells))
        case ast.IfExp(test, body, otherwise):
            return evaluate(body if evaluate(test, cells) else otherwise, cells)
        case ast.Call(ast.Name(name), arguments):
            return FUNCTIONS[name](*(evaluate(one, cells) for one in arguments))
    raise NotImplementedError(ast.dump(node))


def parse(expression):
    """As Python's syntax tree, with the references that its names stand for."""
    references = []

    def name(match):
        references.append(match[1])
        return f"c{len(references) - 1}"

    text = REFERENCE.sub(name, expression)
    text = re.sub(r"\[s2c_AP:(\w+)\]", lambda match: repr(OPTIONS[match[1]]), text)
    text = text.replace(" i!= ", " != ")  # of interval arithmetic
    text = re.sub(r"(?<![<>!])=", "==", text)
    text = re.sub(r"^if (.*?) then (.*) else (.*)$", r"(\2) if (\1) else (\3)", text)
    return ast.parse(text, mode="eval").body, references


def read_export(content):
    facts = {}
    for line in csv.DictReader(io.StringIO(content.decode())):
        facts[line["template"], line["sheet"], line["row"], line["column"]] = line["value"]
    return facts


def _keys(reference, scope, sheet):
    table, _comma, rest = reference.partition(",")
    if line := re.search(r"s2c_LB:x(\d+)", rest):
        sheet = str(LINES[int(line[1])])
    sheet = sheet if table.startswith("S.19") else ""
    rows, columns = (re.findall(rf"\b{axis}\d{{4}}", rest) or [scope.get(axis)] for axis in "RC")
    if None in (*rows, *columns):
        raise NotImplementedError(reference)
    return [(table, sheet, row, column) for row in rows for column in columns]


def _value(key, facts):
    if key not in facts:
        return Empty()
    return (
        facts[key] if key[0].endswith(OPTION_TABLES) or not re.fullmatch(r"-?[\d.]+", facts[key]) else float(facts[key])
    )


def _outcome(rule, facts, filed, sheets, excused):
    if not {table[:10] for table in re.findall(r"S(?:\.\d\d){4}", rule["tables"])} <= filed:
        return "not applicable"
    tree, references = parse(rule["expression"])
    scopes = [{code[0]: code} for code in re.findall(r"\b[RC]\d{4}", rule["scope"])] or [{}]
    results = "not applicable"
    for sheet in sheets if rule["tables"].startswith("S.19") else [""]:
        for scope in scopes:
            keys = [_keys(one, scope, sheet) for one in references]
            cells = [[_value(key, facts) for key in own] for own in keys]
            if all(isinstance(value, Empty) for values in cells for value in values):
                continue
            if evaluate(tree, [values[0] if len(values) == 1 else values for values in cells]):
                results = "passed" if results == "not applicable" else results
            elif any(key in excused for own in keys for key in own):
                results = "waiting"
            else:
                return "failed"
    return results


def validate(content, version, excused=frozenset()):
    """The active rules of the annual solo return, by level and outcome. One that fails on an `excused` cell waits."""
    # The other templates need dimensions and open tables, and are left to Arelle.
    drawn = {path.stem for path in (FOLDER / "layouts").iterdir()}
    facts = {key: value for key, value in read_export(content).items() if key[0][:10] in drawn}
    filed, sheets = {key[0][:10] for key in facts}, sorted({key[1] for key in facts} - {""})
    outcomes = defaultdict(list)
    with shared(f"law/qrt/validations_{version}.csv").open(encoding="utf-8") as file:
        for rule in csv.DictReader(file):
            level = re.search(r"(\w+) - ars", rule["severity_by_module"])
            if level and rule["deactivated"] == "no":
                try:
                    results = _outcome(rule, facts, filed, sheets, excused)
                except NotImplementedError:
                    results = "not evaluated"
                outcomes[level[1].lower(), results].append(rule["rule"])
    return outcomes
