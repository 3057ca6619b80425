"""CPython's answers for python.rs. Each line in is a source text, and each line out an answer, in JSON."""

import ast
import io
import json
import re
import struct
import sys
import tokenize
import warnings

NODES = (ast.stmt, ast.expr, ast.pattern)


def name(node):
    return type(node).__name__


def text(value):
    return re.sub("[\ud800-\udfff]", "\ufffd", value)


def constant(value):
    match value:
        case bool() | None:
            return str(value).lower()
        case int():
            return f"int {value}" if value < 2**64 else f"big {value % (2**61 - 1)}"
        case float():
            return "float " + struct.pack(">d", value).hex()
        case complex():
            return "imaginary " + struct.pack(">d", value.imag).hex()
        case str():
            return "str " + text(value)
        case bytes():
            return "bytes " + value.decode("latin-1")
    return "..."


def parts(joined):
    return "".join(text(part.value) if name(part) == "Constant" else field(part) for part in joined.values)


def field(part):
    conversion = "!" + chr(part.conversion) if part.conversion > 0 else ""
    spec = part.format_spec
    # CPython 3.13.0 leaves some formats as a bare constant.
    shown = "" if not spec else ":" + (spec.value if name(spec) == "Constant" else parts(spec))
    return f"<{conversion}{shown}>"


def detail(node):
    match node:
        case ast.Constant(kind="u"):
            return "u" + constant(node.value)
        case ast.Constant() | ast.MatchSingleton():
            return constant(node.value)
        case ast.JoinedStr():
            return parts(node)
        case ast.Name():
            return f"{name(node.ctx)} {node.id}"
        case ast.Attribute():
            return f"{name(node.ctx)} {node.attr}"
        case ast.Subscript() | ast.Starred() | ast.List() | ast.Tuple():
            return name(node.ctx)
        case ast.BinOp() | ast.BoolOp() | ast.UnaryOp() | ast.AugAssign():
            return name(node.op)
        case ast.Compare():
            return " ".join(map(name, node.ops))
    return ""


def fields(joined):
    for part in getattr(joined, "values", []):
        if name(part) == "FormattedValue":
            yield part.value
            yield from fields(part.format_spec)


def nodes(source):
    pending = [ast.parse(source.encode())]
    while pending:
        node = pending.pop()
        pending.extend(fields(node) if name(node) == "JoinedStr" else ast.iter_child_nodes(node))
        if isinstance(node, NODES):
            place = f"{node.lineno}:{node.col_offset}-{node.end_lineno}:{node.end_col_offset}"
            yield f"{name(node)} {place} {detail(node)}"


def layout(source):
    ast.parse(source.encode())
    lines = io.StringIO(source.removeprefix("\ufeff"), newline=None)
    for token in tokenize.generate_tokens(lines.readline):
        if token.type in (tokenize.NEWLINE, tokenize.INDENT, tokenize.DEDENT):
            yield tokenize.tok_name[token.type]


def verdict(source):
    ast.parse(source.encode())
    return []


warnings.simplefilter("ignore")
question = {"nodes": nodes, "layout": layout, "verdict": verdict}[sys.argv[1]]
for line in sys.stdin.buffer:
    try:
        answer = list(question(json.loads(line)))
    except (SyntaxError, ValueError):
        answer = None
    print(json.dumps(answer), flush=True)
