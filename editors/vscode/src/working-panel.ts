import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import * as vscode from "vscode";
import type { ShowArguments } from "./protocol";
import { activeEditor, type Server } from "./server";
import { WorkingSession } from "./working-session";

/** Opens the one panel that shows the working. */
export class WorkingPanel implements vscode.Disposable {
  private session: WorkingSession | undefined;
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    this.subscription = server.onDidAskToShow((request) => void this.show(request));
  }

  dispose(): void {
    this.subscription.dispose();
    this.session?.panel.dispose();
  }

  open({ preserveFocus }: { preserveFocus: boolean }): WorkingSession {
    const editor = activeEditor();
    if (this.session) {
      const { panel } = this.session;
      const wouldCoverEditor = editor !== undefined && editor.viewColumn === panel.viewColumn;
      panel.reveal(wouldCoverEditor ? vscode.ViewColumn.Beside : panel.viewColumn, preserveFocus);
      return this.session;
    }
    const panel = vscode.window.createWebviewPanel(
      "pfun.working",
      "Working",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus },
      { enableScripts: true, enableForms: false, localResourceRoots: [], retainContextWhenHidden: true },
    );
    panel.iconPath = vscode.Uri.joinPath(this.context.extensionUri, "media", "icon.svg");
    panel.onDidDispose(() => {
      this.session?.dispose();
      this.session = undefined;
    });
    this.session = new WorkingSession(panel, this.server, editor);
    panel.webview.html = this.page();
    return this.session;
  }

  private async show([uri, { line, character }, view]: ShowArguments): Promise<void> {
    const file = vscode.Uri.parse(uri);
    const holds = (editor?: vscode.TextEditor): boolean => editor?.document.uri.toString() === file.toString();
    const visible = [activeEditor(), ...vscode.window.visibleTextEditors].find(holds);
    const editor = await vscode.window.showTextDocument(file, { viewColumn: visible?.viewColumn });
    editor.selection = new vscode.Selection(line, character, line, character);
    this.open({ preserveFocus: true }).show(editor, view);
  }

  /** The script and the styles are inline, so the policy can forbid every load. */
  private page(): string {
    const nonce = randomBytes(16).toString("hex");
    const read = (name: string): string => fs.readFileSync(this.context.asAbsolutePath(`dist/${name}`), "utf8");
    const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
    return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Working</title>
<style nonce="${nonce}">${read("panel.css")}</style>
</head>
<body><script nonce="${nonce}">${read("panel.js")}</script></body>
</html>`;
  }
}
