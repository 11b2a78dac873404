"""Each test runs once per client profile, against a server of its own."""

import os

import pytest
import pytest_lsp
from lsprotocol import types

from session import Session

# From everything (Markdown, snippets, refresh) to nothing.
PROFILES = ["neovim@v0.11.0", "visual-studio-code", "emacs", "neovim@v0.6.1", "bare"]


@pytest_lsp.fixture(
    params=PROFILES,
    config=pytest_lsp.ClientServerConfig(server_command=[os.environ["PFUN_SERVER"], "lsp"]),
)
async def client(request, lsp_client: pytest_lsp.LanguageClient, tmp_path):
    bare = request.param == "bare"
    capabilities = types.ClientCapabilities() if bare else pytest_lsp.client_capabilities(request.param)
    lsp_client.session = Session(lsp_client, capabilities, tmp_path)
    await lsp_client.session.start()
    yield
    await lsp_client.session.stop()


@pytest.fixture
def session(client):
    return client.session
