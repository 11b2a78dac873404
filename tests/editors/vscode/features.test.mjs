// What the server gives, as a user of VS Code meets it.
import assert from "node:assert/strict";
import { eventually, Workbench } from "./workbench.mjs";

const code = new Workbench({
  files: {
    "results.pfun": "fac n = if n = 0 then 1 else n * fac (n - 1)\nfac 4",
    "errors.pfun": "𝔹 = λx. x + 1\n",
    "hover.pfun": "id x = x\nid 1",
    "alpha.pfun": "k = λx. λx. x",
    "capture.pfun": "k = λx. λy. x",
    "library.pfun": "double n = n + n",
    "importer.pfun": '#import "library.pfun"\ndouble 21',
    "watched.pfun": "answer = 1",
    "watcher.pfun": '#import "watched.pfun"\nanswer + 100',
    "complete.pfun": "triple n = 3 * n\n",
    "format.pfun": "inc   x=x+1 -- one more\n",
    "signature.pfun": "inc x = x + 1",
    "strategy.pfun": "fst (1, hd nil)",
    "long.pfun": "compose3 f g h x = f (g (h x))",
  },
});
const test = code.tests();

const underlines = (pieces) =>
  eventually(async () => assert.deepEqual(await code.textUnder(code.editor.locator(".squiggly-error")), pieces));

test("types and results appear on opening, and follow edits", async () => {
  await code.open("results.pfun");
  await code.showsInEditor(":: int → int");
  await code.showsInEditor("⇓ 24");
  await code.press("Control+End", "Backspace", "5");
  await code.showsInEditor("⇓ 120");
});

test("a long type is shown whole", async () => {
  await code.open("long.pfun");
  await code.showsInEditor("∀X Y Z U. (X → Y) → (Z → X) → (U → Z) → U → Y");
});

test("a type error is underlined while typing, until it is mended", async () => {
  await code.open("errors.pfun");
  await code.press("Control+End");
  await code.type("𝔹 true");
  await underlines(["true"]);
  await code.press("Control+Backspace", "2");
  await code.showsInEditor("⇓ 3");
  await underlines([]);
});

test("hover shows the polytype and the instance", async () => {
  await code.open("hover.pfun");
  await code.showsInEditor("⇓ 1");
  await code.goTo(2, 2);
  await code.run("Show or Focus Hover");
  await code.shows(code.page.locator(".monaco-hover"), "∀X. X → X");
  await code.shows(code.page.locator(".monaco-hover"), "int → int");
});

test("a code action α-renames a binder", async () => {
  await code.open("alpha.pfun");
  await code.showsInEditor("::");
  await code.goTo(1, 10);
  await code.act(/Rename `?x`? to `?x'/);
  await code.saves("alpha.pfun", "k = λx. λx'. x'");
});

test("rename changes a binder, and refuses a capture", async () => {
  await code.open("capture.pfun");
  await code.showsInEditor("::");
  await code.goTo(1, 6);
  await code.rename("y");
  await code.notifies("`y`");
  await code.rename("z");
  await code.saves("capture.pfun", "k = λz. λy. z");
});

test("rename reaches a file that is not open", async () => {
  await code.open("importer.pfun");
  await code.showsInEditor("⇓ 42");
  await code.goTo(2, 2);
  await code.rename("twice");
  await code.saves("importer.pfun", '#import "library.pfun"\ntwice 21');
  await code.saves("library.pfun", "twice n = n + n");
});

test("a result follows an imported file that changes on disk", async () => {
  await code.open("watcher.pfun");
  await code.showsInEditor("⇓ 101");
  code.write("watched.pfun", "answer = 2");
  await code.showsInEditor("⇓ 102");
});

test("completion finishes a name, and shows its type", async () => {
  await code.open("complete.pfun");
  await code.showsInEditor("::");
  await code.press("Control+End");
  await code.type("trip");
  const suggestion = code.page.locator(".suggest-widget .monaco-list-row.focused");
  await code.shows(suggestion, "triple");
  await code.shows(suggestion, "int → int");
  await code.press("Tab");
  await code.saves("complete.pfun", "triple n = 3 * n\ntriple");
});

test("formatting tidies the file", async () => {
  await code.open("format.pfun");
  await code.showsInEditor("::");
  await code.run("Format Document");
  await code.saves("format.pfun", "inc x = x + 1 -- one more\n");
});

test("a code action inserts the signature", async () => {
  await code.open("signature.pfun");
  await code.showsInEditor("::");
  await code.act("Insert the signature");
  await code.saves("signature.pfun", "inc :: int → int\ninc x = x + 1");
});

test("the status item shows and switches the strategy and the language", async () => {
  await code.open("strategy.pfun");
  await code.showsInEditor("stuck");
  await code.shows(code.status, "pfun · eager");
  await code.status.click();
  await code.pick("call by name");
  await code.showsInEditor("⇓ 1");
  await code.shows(code.status, "pfun · lazy");
  await code.status.click();
  await code.pick("monomorphic FUN");
  await code.showsInEditor("#lang fun");
  await code.shows(code.status, "λ fun");
});

test("an untitled buffer gets results, errors and edits", async () => {
  await code.run("pfun: New Scratch File");
  await code.editor.and(code.page.locator('.focused[data-uri^="untitled:"]')).waitFor();
  await code.type("(fn x. x * x) 7");
  await code.showsInEditor("⇓ 49");
  await code.goTo(1, 5);
  await code.rename("n");
  await code.showsInEditor("(fn n. n * n) 7");
  await code.press("End");
  await code.type(" + true");
  await underlines(["true"]);
});

test("the tour opens from the walkthrough", async () => {
  await code.run("Welcome: Open Walkthrough");
  await code.pick("Get started with pfun");
  await code.page.locator(".getting-started-step").getByText("Open the Tour").click();
  await code.shows(code.page.locator('.monaco-editor[data-uri^="untitled:"] .view-lines'), "⇓");
  await code.run("View: Join All Editor Groups");
});

test("settings change live", async () => {
  await code.open("hover.pfun");
  await code.showsInEditor("⇓ 1");
  code.configure({ "pfun.symbols": "ascii", "pfun.inlayHints.results": false });
  await code.showsInEditor("forall X. X -> X");
  code.configure({ "pfun.inlayHints.results": false });
  await code.showsInEditor("∀X. X → X");
  await code.showsInEditor("⇓ 1", false);
});
