// A real VS Code with the packaged extension and an empty profile, driven through a browser.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";

const TIMEOUT_MS = Number(process.env.PFUN_TEST_TIMEOUT ?? 90) * 1000;

const QUIET = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoUpdate": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "editor.minimap.enabled": false,
  "files.autoSave": "afterDelay",
  "files.autoSaveDelay": 100,
};

function fromXtask(name) {
  return process.env[name] ?? assert.fail(`${name} is not set; run \`cargo xtask test vscode\``);
}

/** Repeats `check` until it stops throwing. */
export async function eventually(check, timeout = TIMEOUT_MS) {
  const deadline = Date.now() + timeout;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(100);
    }
  }
}

export class Workbench {
  home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "pfun-vscode-")));
  folder = path.join(this.home, "notes");
  extensions = path.join(this.home, "extensions");

  constructor({ files = {}, settings = {}, trusted = true, view = {} } = {}) {
    Object.assign(this, { trusted, view });
    this.write("../data/User/settings.json", JSON.stringify({ ...QUIET, ...settings }));
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    this.configure({});
  }

  async start() {
    const program = fromXtask("PFUN_CODE_SERVER");
    const profile = ["--config", "config.yaml", "--user-data-dir", "data", "--extensions-dir", "extensions"].map(
      (word, index) => (index % 2 ? path.join(this.home, word) : word),
    );
    const common = [...profile, "--disable-telemetry", "--disable-update-check"];
    // With no pfun on PATH, only the bundled server can answer.
    const folders = process.env.PATH.split(path.delimiter).filter((bin) => !fs.existsSync(path.join(bin, "pfun")));
    const env = { PATH: folders.join(path.delimiter), HOME: this.home, EXTENSIONS_GALLERY: "{}" };
    execFileSync(program, [...common, "--install-extension", fromXtask("PFUN_VSIX")], { env, stdio: "pipe" });

    const serve = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
    const trust = this.trusted ? ["--disable-workspace-trust"] : [];
    this.server = spawn(program, [...common, ...serve, ...trust], { env, detached: true });
    let log = "";
    for (const stream of [this.server.stdout, this.server.stderr]) stream.on("data", (data) => (log += data));

    this.browser = await chromium.launch({
      executablePath: fromXtask("PFUN_CHROMIUM"),
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 720 }, ...this.view });
    this.page.setDefaultTimeout(TIMEOUT_MS);
    const address = await eventually(() => log.match(/http:\/\/127\.0\.0\.1:\d+/)?.[0] ?? assert.fail(log));
    await this.page.goto(`${address}/?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      // The whole group: the extension host and the language server too.
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Runs this workbench around the file's tests. Returns a `test` that keeps a picture of each failure. */
  tests() {
    before(() => this.start());
    after(() => this.stop());
    return (name, body) =>
      test(name, async () => {
        try {
          await body();
        } catch (error) {
          const picture = path.join(fromXtask("PFUN_FAILURES"), `${name.replace(/\W+/g, "-")}.png`);
          await this.page.screenshot({ path: picture });
          await this.press("Escape");
          console.log(`The screen is in ${picture}`);
          throw error;
        }
      });
  }

  write(name, text, options) {
    const file = path.resolve(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, options);
    return file;
  }

  /** Replaces the workspace's settings. */
  configure(settings) {
    this.write(".vscode/settings.json", JSON.stringify(settings));
  }

  /** The folder that the extension was installed into. */
  get installed() {
    const name = fs.readdirSync(this.extensions).find((entry) => entry.includes(".pfun-"));
    return path.join(this.extensions, name);
  }

  get editor() {
    return this.page.locator(".editor-group-container.active .editor-instance > .monaco-editor");
  }

  get status() {
    return this.page.locator('.statusbar-item[id$="pfun.status"]');
  }

  /** The working panel's page, which VS Code nests in two frames. */
  get panel() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** Where the panel highlights a judgement's source. */
  get highlights() {
    return this.page.locator('.view-overlays [class*="TextEditorDecorationType"]');
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** Picks the row that holds `label` from the open quick pick. */
  pick(label) {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click();
  }

  async quickInput(text) {
    await this.press("F1");
    await this.page.locator(".quick-input-box input").fill(text);
  }

  async run(command) {
    await this.quickInput(`>${command}`);
    await this.pick(command);
  }

  async open(name) {
    await this.quickInput(name);
    await this.pick(name);
    await this.editor.and(this.page.locator(`.focused[data-uri$="/${name}"]`)).waitFor();
  }

  async goTo(line, column) {
    await this.quickInput(`:${line}:${column}`);
    await this.pick(`line ${line}`);
    await this.shows(this.page.locator('[id="status.editor.selection"]'), `Ln ${line}, Col ${column}`);
  }

  /** Takes the code action whose title holds `title`. */
  async act(title) {
    await this.press("Control+.");
    await this.pickAction(title);
  }

  /** Picks from the open menu of actions. */
  async pickAction(title) {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await row.waitFor();
    await eventually(async () => {
      if (!(await row.getAttribute("class")).includes("focused")) await this.press("ArrowDown");
      assert.match(await row.getAttribute("class"), /focused/);
    });
    await this.press("Enter");
  }

  async rename(name) {
    await this.press("F2");
    await this.page.locator(".rename-box input:focus").fill(name);
    await this.press("Enter");
  }

  /** Waits until `text` is on the screen within `place`, or with `shown` false, until it is not. */
  shows(place, text, shown = true) {
    return eventually(async () => {
      const seen = (await place.allInnerTexts()).join("\n").replace(/[\u00a0\u200a ]+/g, " ");
      assert.equal(seen.includes(text), shown, `${shown ? "expected" : "did not expect"} "${text}" in:\n${seen}`);
    });
  }

  /** The editor's lines, inlay hints included. */
  showsInEditor(text, shown) {
    return this.shows(this.editor.locator(".view-lines"), text, shown);
  }

  notifies(text) {
    return this.shows(this.page.locator(".notifications-toasts"), text);
  }

  /** Waits for auto-save to write this text. */
  saves(name, text) {
    return eventually(() => assert.equal(fs.readFileSync(path.join(this.folder, name), "utf8"), text));
  }

  /** The pieces of the editor's text that these decorations cover. */
  textUnder(decorations) {
    return decorations.evaluateAll((boxes) =>
      boxes.map((box) => {
        const { left, right, top, bottom } = box.getBoundingClientRect();
        const caretAt = (x) => box.ownerDocument.caretRangeFromPoint(x, (top + bottom) / 2);
        const [start, end] = [caretAt(left + 1), caretAt(right - 1)];
        start.setEnd(end.endContainer, end.endOffset);
        return start.toString().replaceAll("\u00a0", " ");
      }),
    );
  }
}
