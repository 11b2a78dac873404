// What the extension does by itself.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { eventually, Workbench } from "./workbench.mjs";

const cases = JSON.parse(fs.readFileSync(new URL("../symbol-cases.json", import.meta.url)));

const code = new Workbench({
  files: {
    "symbols.pfun": "",
    "undo.pfun": "",
    "cursors.pfun": "a\nb",
    "picked.pfun": "",
    "layout.pfun": "",
    "notes.md": "plain\n\n```pfun\nlet x = 1 {- left open\n```\n\nafterwards\n",
  },
});
const test = code.tests();

async function openActivated(name) {
  await code.open(name);
  await code.status.waitFor();
}

test("names after a backslash become symbols, however fast they are typed", async () => {
  await openActivated("symbols.pfun");
  for (const [typed, expected] of cases) {
    await code.press("Control+A");
    await code.press("Delete");
    await code.type(typed);
    await code.saves("symbols.pfun", expected);
  }
});

test("undo takes a symbol back", async () => {
  await openActivated("undo.pfun");
  await code.type("a \\to ");
  await code.saves("undo.pfun", "a → ");
  await code.press("Control+Z");
  await code.saves("undo.pfun", "a \\to ");
});

test("symbols are typed at every cursor", async () => {
  await openActivated("cursors.pfun");
  await code.press("End");
  await code.run("Add Cursor Below");
  await code.type(" \\le 1");
  await code.saves("cursors.pfun", "a ≤ 1\nb ≤ 1");
});

test("a symbol can be picked from a list", async () => {
  await openActivated("picked.pfun");
  await code.run("pfun: Insert Symbol");
  await code.pick("\\forall");
  await code.saves("picked.pfun", "∀");
});

test("an unfinished line indents the next, brackets close, and comments toggle", async () => {
  await openActivated("layout.pfun");
  await code.type("f x =\n");
  await code.saves("layout.pfun", "f x =\n  ");
  await code.type("(1");
  await code.saves("layout.pfun", "f x =\n  (1)");
  await code.press("Control+/");
  await code.saves("layout.pfun", "f x =\n  -- (1)");
});

test("a Markdown fence is coloured, and only the fence", async () => {
  await code.open("notes.md");
  const colour = (text) => code.editor.locator(".view-line span span", { hasText: text }).first().getAttribute("class");
  await eventually(async () => {
    const [plain, keyword, comment, afterwards] = await Promise.all(["plain", "let", "open", "afterwards"].map(colour));
    assert.equal(new Set([plain, keyword, comment]).size, 3);
    assert.equal(afterwards, plain);
  });
});
