// Makes the README's pictures from the real editor and server, and the extension's icon from its drawing.
import * as fs from "node:fs";
import { Workbench } from "./workbench.mjs";

const LECTURE = `-- Apply f to each element of a list.
map f l = if elist(l) then nil else f (hd(l)) : map f (tl(l))
twice f = λx. f (f x)
fac n = if n = 0 then 1 else n * fac (n - 1)

map fac [1, 2, 3, 4, 5]
twice twice (λx. x * 2) 1
fac 25
hd (tl [1])

fac true
`;

const DERIVATION = `-- Why is this an int?
(λx. x + 1) (2 * 3)

-- And why is this not?
(λx. x + 1) true
`;

const code = new Workbench({
  files: { "lecture.pfun": LECTURE, "typing.pfun": DERIVATION },
  view: { viewport: { width: 1120, height: 620 }, deviceScaleFactor: 2 },
  settings: {
    "workbench.colorTheme": "Default Dark Modern",
    "workbench.activityBar.location": "hidden",
    "breadcrumbs.enabled": false,
    "editor.fontFamily": "DejaVu Sans Mono",
    "editor.fontSize": 16,
    "editor.lineHeight": 1.7,
    "editor.padding.top": 12,
    "editor.renderLineHighlight": "none",
    "editor.scrollBeyondLastLine": false,
    "editor.occurrencesHighlight": "off",
    "editor.lightbulb.enabled": "off",
    "editor.hover.above": false,
    "pfun.codeLens": false,
  },
});

try {
  await code.start();
  await code.open("lecture.pfun");
  await code.run("View: Toggle Primary Side Bar Visibility");
  await code.showsInEditor("⇓ 15511210043330985984000000");
  await code.shows(code.status, "eager");
  await code.goTo(11, 7);
  await code.run("Show or Focus Hover");
  await code.shows(code.page.locator(".monaco-hover"), "bool");
  await code.page.mouse.move(0, 0);
  const { y } = await code.page.locator(".part.editor").boundingBox();
  const { width, height } = code.page.viewportSize();
  const clip = { x: 0, y, width, height: height - y };
  await code.page.screenshot({ path: "docs/images/editor.png", clip, animations: "disabled" });

  await code.open("typing.pfun");
  await code.goTo(2, 1);
  await code.run("pfun: Show the Working");
  await code.panel.getByLabel("View").selectOption("typing");
  await code.page.mouse.move(width / 2, height / 2);
  await code.page.mouse.down();
  await code.page.mouse.move(width * 0.3, height / 2, { steps: 4 });
  await code.page.mouse.up();
  await code.page.mouse.move(0, 0);
  await code.page.locator(".monaco-sash.hover").waitFor({ state: "detached" });
  await code.panel.getByRole("button", { name: "⊢ x + 1 :: int" }).focus();
  await code.highlights.first().waitFor();
  await code.page.screenshot({
    path: "docs/images/working.png",
    clip: { ...clip, height: 290 },
    animations: "disabled",
  });

  const icon = await code.browser.newPage({ viewport: { width: 256, height: 256 } });
  await icon.setContent(`<body style="margin: 0">${fs.readFileSync("editors/vscode/media/icon.svg", "utf8")}`);
  await icon.screenshot({ path: "editors/vscode/media/icon.png", omitBackground: true });
} finally {
  await code.stop();
}
