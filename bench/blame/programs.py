"""Reads the exercise programs, and writes them as PFUN or OCaml with the place of one marked term."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

# Loosest first, each with the side it groups to.
LEVELS: list[tuple[list[str], str]] = [
    (["||"], "right"),
    (["&&"], "right"),
    (["=", "<", "<=", ">", ">="], "none"),
    ([":"], "right"),
    (["+", "-"], "left"),
    (["*", "/", "%"], "left"),
]
APPLICATION = len(LEVELS)
CONSTANTS = ("true", "false", "nil")
KEYWORDS = ("if", "then", "else", "let", "in", "fn")
OPEN, CLOSE = "\x01", "\x02"

# PFUN compares integers only, so OCaml is told to do the same.
PRELUDE = "let hd = List.hd let tl = List.tl let elist l = (l = []) " + " ".join(
    f"let ( {op} ) : int -> int -> bool = ( {op} )" for op in LEVELS[2][0]
)
IN_OCAML = {"nil": "[]", ":": "::", "%": "mod", "new": "new_"}


@dataclass(frozen=True)
class Term:
    form: str
    word: str = ""
    parts: tuple[Term, ...] = ()
    is_marked: bool = False

    def walk(self) -> Iterator[tuple[tuple[int, ...], Term]]:
        yield (), self
        for index, part in enumerate(self.parts):
            yield from (((index, *path), term) for path, term in part.walk())

    def graft(self, path: tuple[int, ...], term: Term) -> Term:
        if not path:
            return term
        parts = list(self.parts)
        parts[path[0]] = parts[path[0]].graft(path[1:], term)
        return replace(self, parts=tuple(parts))


@dataclass(frozen=True)
class Item:
    head: tuple[str, ...]  # The name and parameters; empty for the use.
    body: Term


class Parser:
    def __init__(self, text: str) -> None:
        self.tokens: list[str] = [*re.findall(r"\w+|<=|>=|&&|\|\||\S", text), ""]

    def take(self, expected: str | None = None) -> str:
        token = self.tokens.pop(0)
        if expected not in (None, token):
            raise ValueError(f"expected {expected!r}, found {token!r}")
        return token

    def before(self, closer: str) -> Term:
        term = self.term()
        self.take(closer)
        return term

    def term(self) -> Term:
        if self.tokens[0] not in ("if", "fn", "let"):
            return self.operation(0)
        keyword = self.take()
        if keyword == "if":
            return Term("if", "", (self.before("then"), self.before("else"), self.term()))
        name = self.take()
        self.take("." if keyword == "fn" else "=")
        return Term(keyword, name, (self.term(),) if keyword == "fn" else (self.before("in"), self.term()))

    def operation(self, level: int) -> Term:
        if level == APPLICATION:
            parts = [self.atom()]
            while re.fullmatch(r"\w+|[(\[]", self.tokens[0]) and self.tokens[0] not in KEYWORDS:
                parts.append(self.atom())
            return applied(parts)
        operators, side = LEVELS[level]
        left = self.operation(level + 1)
        while self.tokens[0] in operators:
            left = Term("op", self.take(), (left, self.operation(level + (side != "right"))))
        return left

    def atom(self) -> Term:
        token = self.take()
        if token not in ("(", "["):
            return Term("constant" if token.isdigit() or token in CONSTANTS else "name", token)
        parts = [self.term()]
        while self.take() == ",":
            parts.append(self.term())
        return parts[0] if token == "(" and len(parts) == 1 else Term("pair" if token == "(" else "list", "", tuple(parts))


def applied(parts: list[Term]) -> Term:
    return parts[0] if len(parts) == 1 else Term("apply", "", tuple(parts))


def read(text: str) -> list[list[Item]]:
    """A blank line ends a program. Each line of one is a definition, but for the last, which is a use."""
    programs = []
    for block in text.strip().split("\n\n"):
        *definitions, use = block.splitlines()
        sides = [line.split(" = ", 1) for line in definitions]
        items = [Item(tuple(head.split()), Parser(body).before("")) for head, body in sides]
        programs.append([*items, Item((), Parser(use).before(""))])
    return programs


def show(term: Term, ocaml: bool, at_least: int = -1) -> str:
    word = IN_OCAML.get(term.word, term.word) if ocaml else term.word
    level, parts = APPLICATION + 1, term.parts
    if term.form == "op":
        level = next(index for index, (operators, _) in enumerate(LEVELS) if term.word in operators)
        left, right = (show(part, ocaml, level + (LEVELS[level][1] != side)) for part, side in zip(parts, ("left", "right")))
        text = f"{left} {word} {right}"
    elif term.form == "apply":
        level, text = APPLICATION, " ".join(show(part, ocaml, APPLICATION + 1) for part in parts)
    elif term.form == "pair":
        text = "(" + ", ".join(show(part, ocaml, 0) for part in parts) + ")"
    elif term.form == "list":
        text = "[" + ("; " if ocaml else ", ").join(show(part, ocaml, 0) for part in parts) + "]"
    elif parts:
        function = "fun {word} -> {0}" if ocaml else "fn {word}. {0}"
        template = {"if": "if {0} then {1} else {2}", "let": "let {word} = {0} in {1}", "fn": function}[term.form]
        level, text = -1, template.format(*(show(part, ocaml) for part in parts), word=word)
    else:
        text = word
    text = f"({text})" if level < at_least else text
    return OPEN + text + CLOSE if term.is_marked else text


def write(program: list[Item], ocaml: bool) -> tuple[str, tuple[int, int, int]]:
    """The text, and the marked term's line (from 1), first column (from 0) and end, its brackets included."""
    lines = [PRELUDE] if ocaml else []
    for item in program:
        head = " ".join(IN_OCAML.get(word, word) if ocaml else word for word in item.head)
        opening = (f"let rec {head} = " if head else "let _ = ") if ocaml else (f"{head} = " if head else "")
        lines.append(opening + show(item.body, ocaml))
    marks = ((number, line.index(OPEN), line.index(CLOSE) - 1) for number, line in enumerate(lines, 1) if OPEN in line)
    return "\n".join(lines).replace(OPEN, "").replace(CLOSE, "") + "\n", next(marks, (0, 0, 0))
