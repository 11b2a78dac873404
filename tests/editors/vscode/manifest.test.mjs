// The docs say what the extension's manifest says.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import manifest from "../../../editors/vscode/package.json" with { type: "json" };

const docs = fs.readFileSync(new URL("../../../docs/editors.md", import.meta.url), "utf8");
const rows = (pattern) => [...docs.matchAll(pattern)].map((match) => match.slice(1)).sort();

test("the docs list each setting with its default", () => {
  const settings = Object.entries(manifest.contributes.configuration.properties);
  const expected = settings.map(([name, setting]) => [name, JSON.stringify(setting.default)]);
  assert.deepEqual(rows(/^\| `(pfun\.\S+)` \| `(\S+)` \|/gm), expected.sort());
});

test("the docs list each command", () => {
  assert.deepEqual(rows(/^\| pfun: (.+?) \|/gm), manifest.contributes.commands.map(({ title }) => [title]).sort());
});
