"""A client's view of the server: documents, their edits, and what the client has said it can do."""

import asyncio
import os

from lsprotocol import types
from pygls.capabilities import get_capability

TIMEOUT = float(os.environ.get("PFUN_TEST_TIMEOUT", 90))

# What the server may ask only of a client that has declared it.
SERVER_REQUESTS = {
    types.WORKSPACE_INLAY_HINT_REFRESH: "workspace.inlay_hint.refresh_support",
    types.WORKSPACE_SEMANTIC_TOKENS_REFRESH: "workspace.semantic_tokens.refresh_support",
    types.WORKSPACE_CODE_LENS_REFRESH: "workspace.code_lens.refresh_support",
    types.WORKSPACE_APPLY_EDIT: "workspace.apply_edit",
}
REGISTRATIONS = {
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: "workspace.did_change_watched_files.dynamic_registration",
    types.WORKSPACE_DID_CHANGE_CONFIGURATION: "workspace.did_change_configuration.dynamic_registration",
}


async def eventually(read, holds=bool):
    """Awaits `read()` until its result passes `holds`."""
    deadline = asyncio.get_running_loop().time() + TIMEOUT
    while not holds(value := await read()):
        assert asyncio.get_running_loop().time() < deadline, f"still {value!r}"
        await asyncio.sleep(0.02)
    return value


class Session:
    def __init__(self, client, capabilities, folder):
        self.client, self.capabilities, self.folder = client, capabilities, folder
        self.documents = {}
        self.asked = []
        self.undeclared = []
        for method, capability in SERVER_REQUESTS.items():
            client.feature(method)(self._handler(method, capability))

        @client.feature(types.CLIENT_REGISTER_CAPABILITY)
        def register(params):
            for registration in params.registrations:
                self._note(registration.method, REGISTRATIONS[registration.method])

    def _handler(self, method, capability):
        def handle(params):
            self._note(method, capability)
            if method == types.WORKSPACE_APPLY_EDIT:
                self.apply(params.edit)
                return types.ApplyWorkspaceEditResult(applied=True)

        return handle

    def _note(self, method, capability):
        self.asked.append(method)
        if not self.has(capability):
            self.undeclared.append(method)

    def has(self, capability):
        return get_capability(self.capabilities, capability, None)

    async def start(self):
        params = types.InitializeParams(capabilities=self.capabilities, root_uri=self.folder.as_uri())
        self.server = (await asyncio.wait_for(self.client.initialize_session(params), TIMEOUT)).capabilities
        self.encoding = self.server.position_encoding or "utf-16"
        assert self.encoding in [*(self.has("general.position_encodings") or []), "utf-16"]

    async def stop(self):
        await asyncio.wait_for(self.client.shutdown_session(), TIMEOUT)
        assert self.undeclared == []

    def open(self, text, name="main.pfun", uri=None):
        document = Document(self, uri or (self.folder / name).as_uri(), text)
        self.documents[document.uri] = document
        item = types.TextDocumentItem(document.uri, "pfun", document.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return document

    def configure(self, **settings):
        self.client.set_configuration(settings, section="pfun")
        self.client.workspace_did_change_configuration(types.DidChangeConfigurationParams({"pfun": settings}))

    async def request(self, method, params):
        return await asyncio.wait_for(self.client.protocol.send_request_async(method, params), TIMEOUT)

    def apply(self, edit):
        if edit.document_changes:
            assert self.has("workspace.workspace_edit.document_changes")
        changes = edit.changes or {change.text_document.uri: change.edits for change in edit.document_changes}
        for uri, edits in changes.items():
            self.documents[uri].apply(edits)

    def text_of(self, content, formats):
        """The text of documentation, after checking that the client can show its format."""
        if isinstance(content, types.MarkupContent):
            assert content.kind in [*(self.has(formats) or []), types.MarkupKind.PlainText]
            assert content.kind == types.MarkupKind.Markdown or "```" not in content.value
            return content.value
        return content


class Document:
    def __init__(self, session, uri, text):
        self.session, self.uri, self.text, self.version = session, uri, text, 1
        self.id = types.TextDocumentIdentifier(uri)

    def _width(self, text):
        codec, unit = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}[
            self.session.encoding
        ]
        return len(text.encode(codec)) // unit

    def position(self, offset):
        lines = self.text[:offset].split("\n")
        return types.Position(len(lines) - 1, self._width(lines[-1]))

    def offset(self, position):
        return next(offset for offset in range(len(self.text) + 1) if self.position(offset) == position)

    def at(self, marked):
        """The position of `$` in the first occurrence of `marked`."""
        return self.position(self.text.index(marked.replace("$", "")) + marked.index("$"))

    def whole(self):
        return types.Range(self.position(0), self.position(len(self.text)))

    def slice(self, span):
        return self.text[self.offset(span.start) : self.offset(span.end)]

    def apply(self, edits):
        for edit in sorted(edits, key=lambda edit: edit.range.start)[::-1]:
            start, end = self.offset(edit.range.start), self.offset(edit.range.end)
            self.text = self.text[:start] + edit.new_text + self.text[end:]
            self.version += 1
            change = types.TextDocumentContentChangePartial(range=edit.range, text=edit.new_text)
            versioned = types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri)
            self.session.client.text_document_did_change(types.DidChangeTextDocumentParams(versioned, [change]))

    async def ask(self, method, **fields):
        params = types.METHOD_TO_TYPES[f"textDocument/{method}"][2](text_document=self.id, **fields)
        return await self.session.request(f"textDocument/{method}", params)

    async def errors(self, holds=bool):
        async def read():
            diagnostics = self.session.client.diagnostics.get(self.uri, [])
            return [each for each in diagnostics if each.severity == types.DiagnosticSeverity.Error]

        return await eventually(read, holds)

    async def hints(self):
        hints = await self.ask("inlayHint", range=self.whole())
        labels = [hint.label if isinstance(hint.label, str) else "".join(p.value for p in hint.label) for hint in hints]
        return [label.strip() for label in labels]
