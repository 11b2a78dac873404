// The TextMate grammars, under the tokenizer that VS Code uses.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { markdown, pfun } from "../../../editors/vscode/build/grammars.mjs";

await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));

// Markdown's own grammar takes part in editing.test.mjs.
const host = { scopeName: "text.html.markdown", patterns: [] };
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => [pfun, markdown, host].find((grammar) => grammar.scopeName === scope),
  getInjections: (scope) => (scope === host.scopeName ? [markdown.scopeName] : []),
});

/** The text with each coloured token as ‹text|kind›. */
async function coloured(text, scopeName = pfun.scopeName) {
  const grammar = await registry.loadGrammar(scopeName);
  let state = textmate.INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const pieces = tokens.map(({ startIndex, endIndex, scopes }) => {
      const kind = scopes.at(-1).match(/^(?!meta|source).*\.([\w-]+)\.pfun$/)?.[1];
      const piece = line.slice(startIndex, endIndex);
      return kind ? `‹${piece}|${kind}›` : piece;
    });
    return pieces.join("");
  });
  return lines.join("\n");
}

for (const [name, text, expected] of [
  ["a definition", "f (x, _) = x1 + 2", "‹f|function› (x, _) ‹=|operator› x1 ‹+|operator› ‹2|numeric›"],
  ["a signature", "n :: ∀X. int", "‹n|function› ‹::|operator› ‹∀|binder›X. ‹int|type›"],
  ["a comparison", "x == y", "x ‹==|operator› y"],
  ["binders against their names", "λif'. \\x₁. μα", "‹λ|binder›if'. ‹\\|binder›x₁. ‹μ|binder›α"],
  ["keywords", "if iffy then nil", "‹if|control› iffy ‹then|control› ‹nil|language›"],
  ["a let at the margin", "let x = y", "‹let|control› x ‹=|operator› y"],
  ["a comment against an operator", "x +-- if", "x ‹+|operator›‹-- if|double-dash›"],
  ["an import", '#import "a--b.pfun"', '‹#import|directive› ‹"a--b.pfun"|double›'],
  ["steps", "  ~b> x =a= y", "  ‹~b>|operator› x ‹=a=|operator› y"],
  ["words of other languages", "fold proj3", "fold proj3"],
  ["#lang stlc", "#lang stlc\nfold proj3", "‹#lang|directive› ‹stlc|constant›\n‹fold|control› ‹proj3|control›"],
  ["#lang lambda", "#lang lambda\nif true", "‹#lang|directive› ‹lambda|constant›\nif true"],
]) {
  test(`grammar: ${name}`, async () => assert.equal(await coloured(text), expected));
}

test("grammar: block comments nest", async () => {
  assert.match(await coloured("{- {- a -}\nif -} if"), /\n‹if \|block›‹-}\|block› ‹if\|control›$/);
});

test("grammar: a Markdown fence ends its language and its comments", async () => {
  const text = "if\n```pfun\n#lang lambda\nif {- open\n```\nif\n~~~pfun\nif\n~~~\n```haskell\nif\n```";
  const ifs = (await coloured(text, host.scopeName)).match(/‹?if/g);
  assert.deepEqual(ifs, ["if", "if", "if", "‹if", "if"]);
});
