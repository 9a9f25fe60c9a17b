"""earley.py GRAMMAR FILE: Lark's Earley parser, on its quicker lexer. It stops at the forest, and builds no tree."""
import sys
from pathlib import Path

from lark import Lark, UnexpectedInput

GRAMMARS = {
    "sum": 'start: start "+" start | "a"',
    "mutual": 'start: t "+" start | "a"\nt: start "+" t | "a"',
    "json": r"""
start: STRING | SCALAR | "[" (start ("," start)*)? "]" | "{" (member ("," member)*)? "}"
member: STRING ":" start
STRING: /"([^"\\\x00-\x1f]|\\["\\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/
SCALAR: /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?|true|false|null/
%ignore /[ \t\r\n]+/
""",
}

parser = Lark(GRAMMARS[sys.argv[1]], parser="earley", lexer="basic", ambiguity="forest")
try:
    parser.parse(Path(sys.argv[2]).read_text(encoding="utf-8"))
except UnexpectedInput:
    sys.exit(1)
