import * as vscode from "vscode";
import { type Choice, type Directive, setDirectiveRequest, type Status, statusRequest } from "./protocol";
import { activeEditor, cursorOf, messageOf, type Server } from "./server";

const SETTLE_MS = 100;

type Option = vscode.QuickPickItem & { sets?: Directive };

/** Shows the language and the strategy at the cursor, and switches them. */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right, 100);
  private readonly subscriptions: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;
  /** Counts updates, so that a late answer does not replace a newer one. */
  private updates = 0;

  constructor(private readonly server: Server) {
    this.item.name = "pfun Language and Strategy";
    const updateSoon = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.update(), SETTLE_MS);
    };
    this.subscriptions = vscode.Disposable.from(
      this.item,
      server.onDidChangeState(updateSoon),
      vscode.window.onDidChangeActiveTextEditor(updateSoon),
      vscode.window.onDidChangeTextEditorSelection(updateSoon),
      // Fires when a document's language changes, too.
      vscode.workspace.onDidOpenTextDocument(updateSoon),
      vscode.languages.onDidChangeDiagnostics(updateSoon),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  async offerChoices(): Promise<void> {
    const editor = activeEditor();
    const client = this.server.client;
    if (!editor || !client) {
      throw new Error(editor ? "The pfun server is not running." : "Open a pfun file first.");
    }
    const status = await client.sendRequest(statusRequest, cursorOf(editor, client));
    if (!status) {
      return;
    }
    const picked = await vscode.window.showQuickPick(
      [
        ...options("Strategy", "strategy", status.strategies, status.strategy),
        ...options("Language", "lang", status.languages, status.language),
      ],
      { placeHolder: "Choose a strategy or a language" },
    );
    if (!picked?.sets) {
      return;
    }
    const edits = await client.sendRequest(setDirectiveRequest, { ...cursorOf(editor, client), ...picked.sets });
    const change = new vscode.WorkspaceEdit();
    change.set(editor.document.uri, await client.protocol2CodeConverter.asTextEdits(edits ?? []));
    await vscode.workspace.applyEdit(change);
  }

  private async update(): Promise<void> {
    const update = ++this.updates;
    const editor = activeEditor();
    const client = this.server.client;
    if (!editor) {
      this.item.hide();
    } else if (client) {
      try {
        const status = await client.sendRequest(statusRequest, cursorOf(editor, client));
        if (status && update === this.updates) {
          this.showStatus(status);
        }
      } catch (error) {
        this.server.log.debug(messageOf(error));
      }
    } else if (this.server.isStarting) {
      this.show("$(loading~spin) pfun", "The pfun server is starting.", "pfun.showLog");
    } else {
      this.show("$(error) pfun stopped", "The pfun server is not running. Click to start it.", "pfun.restart");
    }
  }

  private showStatus(status: Status): void {
    const chosen = [
      ...status.languages.filter((choice) => choice.name === status.language),
      ...status.strategies.filter((choice) => choice.name === status.strategy),
    ];
    const tooltip = [...chosen.map((choice) => `${choice.name}: ${choice.summary}`), "Click to switch."].join("\n");
    this.show(`λ ${[status.language, status.strategy].filter(Boolean).join(" · ")}`, tooltip, "pfun.switch");
  }

  private show(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }
}

function options(heading: string, directive: Directive["directive"], choices: Choice[], now: string | null): Option[] {
  return [
    { label: heading, kind: vscode.QuickPickItemKind.Separator },
    ...choices.map(({ name, summary }) => ({
      label: name,
      description: summary,
      iconPath: new vscode.ThemeIcon(name === now ? "check" : "blank"),
      sets: { directive, value: name },
    })),
  ];
}
