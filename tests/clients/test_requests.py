"""Every request gives a useful answer in a form that the client has declared."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from session import eventually

# `𝔹` and `λ` have different widths in each position encoding.
PROGRAM = """\
-- Applies a function twice.
twice f x =
  f (f x)
𝔹 = λn. n + 1
twice 𝔹 5
"""


async def test_diagnostics_come_and_go(session):
    document = session.open("𝔹 = λn. n + true\r\n1")
    [error] = await document.errors()
    assert (error.code, document.slice(error.range)) == ("type-mismatch", "true")
    assert not error.related_information or session.has("text_document.publish_diagnostics.related_information")
    document.apply([types.TextEdit(error.range, "1")])
    await document.errors(lambda errors: not errors)


async def test_hover(session):
    document = session.open(PROGRAM)
    hover = await document.ask("hover", position=document.at("tw$ice 𝔹"))
    text = session.text_of(hover.contents, "text_document.hover.content_format")
    assert "∀X. (X → X) → X → X" in text
    assert "(int → int) → int → int" in text
    assert "Applies a function twice" in text


@pytest.mark.parametrize("uri", [None, "untitled:Untitled-1"])
async def test_results_arrive_with_or_without_refresh(session, uri):
    document = session.open("count n = if n = 0 then 0 else 1 + count (n - 1)\ncount 100000", uri=uri)
    expected = [":: int → int", "⇓ 100000"]
    if await document.hints() != expected:
        # Only a client that will be told to ask again may get an unfinished answer.
        assert session.has("workspace.inlay_hint.refresh_support")

        async def asked():
            return types.WORKSPACE_INLAY_HINT_REFRESH in session.asked

        await eventually(asked)
        await eventually(document.hints, lambda hints: hints == expected)


async def test_settings_change_live(session):
    document = session.open("id x = x\nid 1")
    session.configure(symbols="ascii", inlayHints={"results": False})
    await eventually(document.hints, lambda hints: hints == [":: forall X. X -> X"])


async def test_completion(session):
    document = session.open(PROGRAM + "twice (λy. tw")
    reply = await document.ask("completion", position=document.at("y. tw$"))
    items = {item.label: item for item in getattr(reply, "items", reply)}
    assert "(X → X) → X → X" in items["twice"].detail
    assert {"y", "𝔹", "if"} <= items.keys()
    snippets = [item for item in items.values() if item.insert_text_format == types.InsertTextFormat.Snippet]
    assert not snippets or session.has("text_document.completion.completion_item.snippet_support")
    for item in items.values():
        session.text_of(item.documentation, "text_document.completion.completion_item.documentation_format")
        assert item in snippets or "$" not in (item.text_edit.new_text if item.text_edit else item.insert_text or "")
        assert not item.label_details or session.has("text_document.completion.completion_item.label_details_support")


async def test_signature_help(session):
    document = session.open(PROGRAM)
    reply = await document.ask("signatureHelp", position=document.at("𝔹 $5"))
    [signature] = reply.signatures
    assert "twice" in signature.label
    assert 1 in (reply.active_parameter, signature.active_parameter)
    information = "text_document.signature_help.signature_information"
    session.text_of(signature.documentation, f"{information}.documentation_format")
    if not session.has(f"{information}.parameter_information.label_offset_support"):
        assert all(parameter.label in signature.label for parameter in signature.parameters)


async def test_definition(session):
    document = session.open(PROGRAM)
    reply = await document.ask("definition", position=document.at("twice $𝔹"))
    [target] = [reply] if isinstance(reply, types.Location) else reply
    if isinstance(target, types.LocationLink):
        assert session.has("text_document.definition.link_support")
        target = types.Location(target.target_uri, target.target_selection_range)
    assert target == types.Location(document.uri, types.Range(document.at("$𝔹 ="), document.at("𝔹$ =")))


async def test_references_and_highlights(session):
    document = session.open(PROGRAM)
    position, expected = document.at("λ$n"), [document.at("λ$n"), document.at("$n + 1")]
    references = await document.ask("references", position=position, context=types.ReferenceContext(True))
    highlights = await document.ask("documentHighlight", position=position)
    assert sorted(each.range.start for each in references) == expected
    assert sorted(each.range.start for each in highlights) == expected


async def test_symbols(session):
    document = session.open(PROGRAM)
    symbols = await document.ask("documentSymbol")
    assert [symbol.name for symbol in symbols] == ["twice", "𝔹"]
    if not session.has("text_document.document_symbol.hierarchical_document_symbol_support"):
        assert all(isinstance(symbol, types.SymbolInformation) for symbol in symbols)
    found = await session.request(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams("twi"))
    assert [(symbol.name, symbol.location.uri) for symbol in found] == [("twice", document.uri)]


async def test_folding_and_selection(session):
    document = session.open(PROGRAM)
    assert (1, 2) in [(fold.start_line, fold.end_line) for fold in await document.ask("foldingRange")]
    [selection] = await document.ask("selectionRange", positions=[document.at("(f $x)")])
    assert [document.slice(selection.range), document.slice(selection.parent.range)] == ["x", "f x"]


async def test_semantic_tokens(session):
    document = session.open("𝔹 = λn. n")
    legend, data = session.server.semantic_tokens_provider.legend, (await document.ask("semanticTokens/full")).data
    column, names = 0, []
    for _, step, length, kind, modifiers in zip(*[iter(data)] * 5, strict=True):
        column += step
        text = document.slice(types.Range(types.Position(0, column), types.Position(0, column + length)))
        declares = bool(modifiers >> legend.token_modifiers.index("declaration") & 1)
        if text == "n":
            names.append((legend.token_types[kind], declares))
    assert names == [("parameter", True), ("parameter", False)]


async def test_formatting(session):
    document = session.open("𝔹   =λn.n+1 -- next\n")
    document.apply(await document.ask("formatting", options=types.FormattingOptions(2, True)))
    assert document.text == "𝔹 = λn. n + 1 -- next\n"


async def test_rename_across_files(session):
    library = session.open("𝔹 = λn. n", name="library.pfun")
    document = session.open('#import "library.pfun"\n𝔹 (𝔹 1)')
    prepared = await document.ask("prepareRename", position=document.at("($𝔹"))
    assert document.slice(getattr(prepared, "range", prepared)) == "𝔹"
    session.apply(await document.ask("rename", position=document.at("($𝔹"), new_name="id"))
    assert (library.text, document.text) == ("id = λn. n", '#import "library.pfun"\nid (id 1)')


async def test_rename_refuses_a_capture(session):
    document = session.open("k = λx. λy. x")
    with pytest.raises(JsonRpcException, match="`y`"):
        await document.ask("rename", position=document.at("λ$x"), new_name="y")


async def test_code_action(session):
    document = session.open("𝔹 = λx. λx. x")
    cursor = document.at(". λ$x")
    actions = await document.ask("codeAction", range=types.Range(cursor, cursor), context=types.CodeActionContext([]))
    if not session.has("text_document.code_action.code_action_literal_support"):
        assert all(isinstance(action, types.Command) for action in actions or [])
        if not session.has("workspace.apply_edit"):
            return
    action = next(action for action in actions if action.title.startswith("Rename `x` to `x'`"))
    if isinstance(action, types.Command):
        await session.request(
            types.WORKSPACE_EXECUTE_COMMAND, types.ExecuteCommandParams(action.command, action.arguments)
        )
    else:
        session.apply(action.edit or (await session.request(types.CODE_ACTION_RESOLVE, action)).edit)

    async def text():
        return document.text

    await eventually(text, lambda text: text == "𝔹 = λx. λx'. x'")


async def test_status_and_directives(session):
    document = session.open("1\n")
    cursor = {"textDocument": {"uri": document.uri}, "position": {"line": 0, "character": 0}}
    status = await session.request("pfun/status", cursor)
    assert (status.language, status.strategy) == ("pfun", "eager")
    assert [choice.name for choice in status.strategies] == ["eager", "lazy"]
    [edit] = await session.request("pfun/setDirective", {**cursor, "directive": "strategy", "value": "lazy"})
    assert edit["newText"].strip() == "#strategy lazy"
