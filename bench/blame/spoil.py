"""Makes a beginner's slip at each place of a program where one can be made."""

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from programs import Item, Parser, Term, applied

CONSTANTS = [["0", "1"], ["true", "false"], ["nil"]]
OPERATORS = [["+", "-", "*", "/", "%"], ["=", "<", "<=", ">", ">="], [":"], ["&&", "||"]]
PREDEFINED = ("hd", "tl", "elist", "fst", "snd", "not")
# No edit that blame knows undoes these, and the definitions are sound.
CONTROL = "wrong argument in the use"
WRONG_ARGUMENTS = ["[1, 2]", "[[1], [2]]", "[true]", "(1, 2)", "1 + 2", "1 < 2", "fn x. x + 1"]


def of_another_type(word: str, families: list[list[str]], chance: random.Random) -> str:
    own = "0" if word.isdigit() else word
    return chance.choice(chance.choice([family for family in families if own not in family]))


def slips(term: Term, chance: random.Random) -> Iterator[tuple[str, Term]]:
    if term.form == "constant":
        yield "wrong constant", replace(term, word=of_another_type(term.word, CONSTANTS, chance))
    if term.form == "op":
        yield "wrong operator", replace(term, word=of_another_type(term.word, OPERATORS, chance))
    if term.form != "apply":
        return
    function, *arguments = term.parts
    if function.word in ("hd", "tl"):
        yield "hd for tl, or tl for hd", applied([Term("name", "tl" if function.word == "hd" else "hd"), *arguments])
    if function.word == "hd":
        yield "missing hd", applied(arguments)
    if function.word not in PREDEFINED:
        for index in range(len(arguments)):
            yield "missing argument", applied([function, *arguments[:index], *arguments[index + 1 :]])
        for first, second in combinations(range(len(arguments)), 2):
            swapped = list(arguments)
            swapped[first], swapped[second] = arguments[second], arguments[first]
            yield "swapped arguments", applied([function, *swapped])


def spoiled(program: list[Item], chance: random.Random) -> Iterator[tuple[str, list[Item]]]:
    """Each version has one slip, and the term that the slip made is marked."""
    for index, item in enumerate(program):
        for path, term in item.body.walk():
            changes = [(kind, path, slip) for kind, slip in slips(term, chance)]
            if not item.head and term.form == "apply" and term.parts[0].word not in PREDEFINED:
                for position in range(1, len(term.parts)):
                    changes.append((CONTROL, (*path, position), Parser(chance.choice(WRONG_ARGUMENTS)).term()))
            for kind, place, slip in changes:
                body = item.body.graft(place, replace(slip, is_marked=True))
                yield kind, [*program[:index], replace(item, body=body), *program[index + 1 :]]
