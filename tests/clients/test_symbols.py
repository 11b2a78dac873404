"""Each symbol that the editors can type is one that the server reads."""

import json
import os
import subprocess
from pathlib import Path

import pytest

TABLE = Path(__file__).parents[2] / "editors/nvim/data/symbols.json"
SYMBOLS = sorted(set(json.loads(TABLE.read_text(encoding="utf-8")).values()))

# Any other symbol is part of a name.
USES = {
    "λ": "λx. x",
    "Λ": "#lang systemf\nΛa. 1",
    "∀→": "f :: ∀a. a → a",
    "μι": "#lang stlc\ntype S = μa. ι → a",
    "×∗−≤≥≠": "1 {symbol} 2",
    "⇓": "#assert 1 ⇓ 1",
    "⟦⟧": "#lang systemf\n(Λa. 1) ⟦int⟧",
}


def syntax_errors(program):
    command = [os.environ["PFUN_SERVER"], "check", "--json", "-"]
    report = json.loads(subprocess.run(command, input=program.encode(), stdout=subprocess.PIPE).stdout)
    return [each["message"] for each in report["diagnostics"] if each["code"] == "syntax"]


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_the_server_reads(symbol):
    use = next((use for symbols, use in USES.items() if symbol in symbols), "x{symbol} = 1")
    assert syntax_errors(use.format(symbol=symbol)) == []


def test_the_server_does_not_read_just_any_symbol():
    assert syntax_errors("x♠ = 1") != []
