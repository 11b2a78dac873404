// Which executable runs, and what the user sees when none does. The workspace starts untrusted.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { eventually, Workbench } from "./workbench.mjs";

const code = new Workbench({ trusted: false, files: { "main.pfun": "6 * 7" } });
const test = code.tests();

// The workspace asks for a wrapper that counts its starts.
const log = code.write("../starts.log", "");
const starts = () => fs.readFileSync(log, "utf8").split("\n").length - 1;
const script = `#!/bin/sh\necho >> '${log}'\nexec '${code.extensions}'/*.pfun-*/dist/pfun "$@"\n`;
const wrapper = code.write("wrapper.sh", script, { mode: 0o755 });
code.configure({ "pfun.server.path": wrapper });

let sum = 42;
async function answersAnEdit() {
  await code.open("main.pfun");
  await code.press("End");
  await code.type(" + 1");
  await code.showsInEditor(`⇓ ${++sum}`);
}

test("an untrusted workspace gets the bundled server, not the one it asks for", async () => {
  await answersAnEdit();
  assert.equal(starts(), 0);
});

test("a missing server is reported, and the status item starts it once it is there", async () => {
  const bundled = path.join(code.installed, "dist/pfun");
  fs.renameSync(bundled, `${bundled}.away`);
  try {
    await code.run("pfun: Restart Server");
    await code.notifies("Cannot find the pfun server: this extension has none");
    await code.shows(code.status, "pfun stopped");
  } finally {
    fs.renameSync(`${bundled}.away`, bundled);
  }
  await code.status.click();
  await answersAnEdit();
});

test("a trusted workspace chooses the server", async () => {
  await code.run("Workspaces: Manage Workspace Trust");
  await code.page
    .locator(".workspace-trust-editor")
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await eventually(() => assert.ok(starts() > 0));
  await answersAnEdit();
});

test("the restart command starts a new server", async () => {
  const before = starts();
  await code.run("pfun: Restart Server");
  await eventually(() => assert.equal(starts(), before + 1));
  await answersAnEdit();
});

test("a wrong server path is reported with its setting", async () => {
  code.configure({ "pfun.server.path": "no/such/pfun" });
  await code.notifies('pfun.server.path is "no/such/pfun"');
  await code.shows(code.status, "pfun stopped");
});
