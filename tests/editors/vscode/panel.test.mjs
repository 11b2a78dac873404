// The working panel, as a student and a lecturer use it.
import assert from "node:assert/strict";
import { eventually, Workbench } from "./workbench.mjs";

const code = new Workbench({
  files: {
    "steps.pfun": "(fn x. x + 1) (2 * 3)\n\n10 - 4",
    "endless.pfun": "loop 0\nloop n = loop (n + 1)",
    "redexes.pfun": "#lang lambda\n(λx. λy. x) y ((λ𝔹. 𝔹) w)",
    "typing.pfun": "(fn x. x + 1) (2 * 3)\n(fn x. x + 1) true",
    "deep.pfun": "down 60\ndown n = if n = 0 then 0 else down (n - 1)",
    "importer.pfun": 'answer + 100\n#import "imported.pfun"',
    "imported.pfun": "answer = 1",
    "model.pfun": "#lang pcf\nλx:nat. ifz x [1] [0]",
    "markup.pfun": "fn b. fn i. 1 <b -- <img src=x> </script>",
  },
  view: { permissions: ["clipboard-read", "clipboard-write"] },
});
const test = code.tests();

const find = (selector) => code.panel.locator(selector);
const button = (name) => code.panel.getByRole("button", { name, exact: true });
const has = (selector, texts) =>
  eventually(async () => assert.deepEqual(await find(selector).allTextContents(), texts));
const focused = (text) => has(":focus", [text]);

async function choose(view) {
  await code.panel.getByLabel("View").selectOption(view);
  await find('main[aria-busy="false"]').waitFor();
}

async function backToEditor() {
  await code.run("View: Focus First Editor Group");
  await code.editor.and(code.page.locator(".focused")).waitFor();
}

/** Opens a file beside the panel, and shows a view of the item on a line. */
async function show(file, line, title, view) {
  await backToEditor();
  await code.open(file);
  await code.goTo(line, 1);
  await code.shows(find("h1"), title);
  await choose(view);
}

/** The judgements and rule names that cover part of another. */
function overlapping() {
  return find(".conclusion, .dots, .name").evaluateAll((nodes) => {
    const boxes = nodes.map((node) => node.getBoundingClientRect());
    const meet = (a, b) =>
      a !== b && a.left + 1 < b.right && b.left + 1 < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
    return nodes.filter((_, index) => boxes.some((box) => meet(box, boxes[index]))).map((node) => node.textContent);
  });
}

test("a lens opens the panel, whose buttons and keys step", async () => {
  await code.open("steps.pfun");
  await code.editor.locator(".codelens-decoration a", { hasText: "Steps" }).first().click();
  await has("[aria-current] .term", ["(fn x. x + 1) (2 * 3)"]);
  await has("[aria-current] .redex", ["2 * 3"]);
  await code.shows(find("[aria-current] .context"), "(fn x. x + 1) □");
  await button("Step →").click();
  await has("[aria-current] .term", ["(fn x. x + 1) 6"]);
  await code.press("ArrowRight");
  await has("[aria-current] .name", ["AP3"]);
  await code.press("End", "ArrowRight", "ArrowLeft");
  await has(".counter", ["Step 2 of 3"]);
  await button("← Back").click();
  await has(".counter", ["Step 1 of 3"]);
});

test("the panel follows the cursor and the typing", async () => {
  await code.press("Escape");
  await code.editor.and(code.page.locator(".focused")).waitFor();
  await code.press("Control+End");
  await has(".term", ["10 - 4", "6"]);
  await code.type("0 + 100");
  await has(".term", ["10 - 40 + 100", "-30 + 100", "70"]);
  await code.goTo(2, 1);
  await code.shows(find(".message"), "Put the cursor on an expression");
});

test("an endless trace fetches steps on demand", async () => {
  await show("endless.pfun", 1, "loop 0", "trace");
  await has(".counter", ["Step 0 of 199+"]);
  await find("[aria-current]").click();
  await code.press("End", "ArrowRight");
  await has(".counter", ["Step 200 of 399+"]);
});

test("any redex reduces, by a click or by keys", async () => {
  await show("redexes.pfun", 2, "(λx. λy. x) y", "trace");
  await code.shows(find(".renaming"), "y is renamed to");
  await button("(λ𝔹. 𝔹) w").first().click();
  await has("[aria-current] .term", ["(λx. λy. x) y w"]);
  await button("Forget choices").click();
  await has(".counter", ["Step 0 of 2"]);
  await code.press("ArrowRight", "r", "r");
  await focused("(λ𝔹. 𝔹) w");
  await code.press("Enter");
  await has(".counter", ["Step 2 of 3"]);
  assert.match(await find("[aria-current] .term").textContent(), /^\(λy\S+\. y\) w$/);
});

test("the graph has each term once, and each reduction", async () => {
  await choose("graph");
  await has(".node.normal .term", ["y"]);
  assert.equal(await find(".node").count(), 5);
  await eventually(async () => assert.equal(await find(".edge[d]").count(), 6));
});

test("a derivation stands premises above conclusions, folds, and points at the source", async () => {
  await show("typing.pfun", 1, "(2 * 3)", "typing");
  const [root, product] = [button("⊢ (fn x. x + 1) (2 * 3) :: int"), button("⊢ 2 * 3 :: int")];
  assert.ok((await product.boundingBox()).y < (await root.boundingBox()).y);
  await button("x :: int ⊢ x + 1 :: int").hover();
  await eventually(async () => assert.deepEqual(await code.textUnder(code.highlights), ["x + 1"]));
  await root.click();
  await has(".conclusion", ["⊢ (fn x. x + 1) (2 * 3) :: int"]);
  await code.page.mouse.move(0, 0);
  await code.press("Enter", "ArrowUp", "Space", "ArrowRight");
  await focused("⊢ 2 * 3 :: int");
  await has(".dots", ["⋮"]);
});

test("Copy as LaTeX copies the derivation", async () => {
  await button("Copy as LaTeX").click();
  await has("footer", ["Copied as LaTeX."]);
  assert.match(await code.page.evaluate(() => navigator.clipboard.readText()), /\\BinaryInfC/);
});

test("the failing premise is marked, with the reason", async () => {
  await show("typing.pfun", 2, "true", "typing");
  await has(".failed > .conclusion", ["✗ ⊢ true :: int"]);
  await code.shows(find(".failures"), "bool");
});

test("machines, calls and single steps have their own forms", async () => {
  await show("typing.pfun", 1, "(2 * 3)", "secd");
  await has("[aria-current] .part .label", ["S", "E", "C", "D"]);
  await choose("phi");
  await code.shows(find(".calls"), "MGU(");
  await choose("step");
  await code.panel.getByRole("spinbutton").fill("3");
  await code.shows(find(".proof"), "6 + 1 ⇝ 7");
  await code.panel.getByRole("spinbutton").fill("9");
  await code.shows(find(".message"), "There is no step 9");
});

test("a cut subtree loads on demand", async () => {
  await show("deep.pfun", 1, "down 60", "evaluation");
  const judgements = await find(".conclusion").count();
  assert.deepEqual(await overlapping(), []);
  await find('.conclusion[aria-expanded="false"]').last().click();
  await eventually(async () => assert.ok((await find(".conclusion").count()) > judgements));
});

test("a denotation is a table", async () => {
  await show("model.pfun", 2, "ifz", "denotation");
  await has("tbody tr:nth-child(-n + 3) td", ["⊥", "⊥", "0", "1", "1", "0"]);
});

test("a change to an imported file reaches the panel", async () => {
  await show("importer.pfun", 1, "answer + 100", "trace");
  await code.shows(find(".steps"), "101");
  code.write("imported.pfun", "answer = 2");
  await code.shows(find(".steps"), "102");
});

test("text stays text, and the policy forbids every load", async () => {
  await show("markup.pfun", 1, "1 <b", "typing");
  await code.shows(find(".proof"), "1 < b");
  assert.equal(await find("body :is(b, img), [src], [href]").count(), 0);
  const policy = await find('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
  assert.match(policy, /^default-src 'none'(; [\w-]+ '(none|nonce-\w+)')+$/);
});

test("the panel takes the theme's colours", async () => {
  const background = (place) =>
    place.evaluate((node) => node.ownerDocument.defaultView.getComputedStyle(node).backgroundColor);
  for (const [theme, kind] of [
    ["Default Dark Modern", "dark"],
    ["Default Light Modern", "light"],
  ]) {
    code.configure({ "workbench.colorTheme": theme });
    await find(`body.vscode-${kind}`).waitFor();
    await eventually(async () => assert.equal(await background(find("body")), await background(code.editor)));
  }
});

test("once closed, the panel opens again by an action, or by the command with the focus", async () => {
  const close = async () => {
    await code.run("View: Close Editors in Other Groups");
    await code.page.locator("iframe.webview").waitFor({ state: "detached" });
  };
  await show("typing.pfun", 1, "(2 * 3)", "trace");
  await backToEditor();
  await close();
  await code.run("Source Action...");
  await code.pickAction("Show: SECD machine");
  await has("[aria-current] .part .label", ["S", "E", "C", "D"]);
  await close();
  await code.run("pfun: Show the Working");
  await find("[aria-current]:focus").waitFor();
  await code.press("ArrowRight");
  await has(".counter", ["Step 1 of 3"]);
});
