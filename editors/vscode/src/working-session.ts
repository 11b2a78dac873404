import * as vscode from "vscode";
import {
  type LanguageClient,
  LSPErrorCodes,
  type Range,
  ResponseError,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";
import type { FromPage, ToPage } from "./messages";
import { type Query, renderRequest, viewsRequest, type Working, workingRequest } from "./protocol";
import { activeEditor, cursorOf, messageOf, type Server } from "./server";

const SETTLE_MS = 120;
const NO_ITEM = "Put the cursor on an expression or a definition in a pfun file to see its working.";

/** The item that the page shows, for as long as nothing has changed. */
interface Shown {
  client: LanguageClient;
  place: TextDocumentPositionParams;
  range: vscode.Range;
}

/** Keeps an open panel in step with the cursor and the text, and answers its page. */
export class WorkingSession implements vscode.Disposable {
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("focusBorder"),
  });
  private readonly subscriptions: vscode.Disposable;
  private shown: Shown | undefined;
  private wanted: string | undefined;
  private epoch = 0;
  /** Cancelled when the epoch ends. */
  private requests = new vscode.CancellationTokenSource();
  private timer: NodeJS.Timeout | undefined;
  private isReady = false;

  constructor(
    readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
    private editor: vscode.TextEditor | undefined,
  ) {
    const refresh = (): void => {
      this.refresh();
    };
    const follow = (): void => {
      this.follow();
    };
    // An imported file may change without being open.
    const onDisk = (uri: vscode.Uri): void => {
      if (!vscode.workspace.textDocuments.some((document) => document.uri.toString() === uri.toString())) refresh();
    };
    this.subscriptions = vscode.Disposable.from(
      this.highlight,
      server.onDidChangeFile(onDisk),
      panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      panel.onDidChangeViewState(() => {
        if (!panel.visible) this.point(undefined);
        else if (!this.shown) refresh();
      }),
      server.onDidChangeState(refresh),
      vscode.window.onDidChangeActiveTextEditor(follow),
      vscode.window.onDidChangeTextEditorSelection(follow),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document.languageId === "pfun" && contentChanges.length > 0) refresh();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document.languageId === "pfun") refresh();
      }),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("pfun")) refresh();
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.requests.cancel();
    this.subscriptions.dispose();
  }

  show(editor: vscode.TextEditor, view: string): void {
    this.wanted = view;
    this.refresh(editor);
  }

  private follow(): void {
    const editor = activeEditor();
    if (editor && !(editor === this.editor && this.shown?.range.contains(editor.selection.active))) {
      this.refresh(editor);
    }
  }

  /** Ends the epoch at once, and starts the next when the user pauses. */
  private refresh(editor = this.editor): void {
    this.point(undefined);
    this.editor = editor;
    this.shown = undefined;
    this.epoch += 1;
    this.requests.cancel();
    this.requests = new vscode.CancellationTokenSource();
    clearTimeout(this.timer);
    if (this.isReady) {
      this.post({ type: "outdated" });
      this.timer = setTimeout(() => void this.findSubject(this.requests.token), SETTLE_MS);
    }
  }

  private async findSubject(token: vscode.CancellationToken): Promise<void> {
    const { editor, epoch } = this;
    const { client } = this.server;
    if (!this.panel.visible) {
      return;
    }
    if (!client || !editor || editor.document.isClosed) {
      const state = this.server.isStarting ? "is starting" : "is not running. Run “pfun: Restart Server”";
      this.post({ type: "nothing", why: client ? NO_ITEM : `The pfun server ${state}.` });
      return;
    }
    const place = cursorOf(editor, client);
    const views = await client
      .sendRequest(viewsRequest, place, token)
      .catch((error: unknown) => this.explain(error, token));
    if (token.isCancellationRequested) {
      return;
    }
    if (views === null || typeof views === "string") {
      this.post({ type: "nothing", why: views ?? NO_ITEM });
    } else {
      const range = client.protocol2CodeConverter.asRange(views.range);
      const identity = `${place.textDocument.uri}\n${editor.document.getText(range)}`;
      this.shown = { client, place, range };
      this.post({ type: "subject", subject: { ...views, epoch, identity, wanted: this.wanted } });
    }
    this.wanted = undefined;
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.type === "ready") {
      this.isReady = true;
      this.refresh();
    } else if (message.type === "leave") {
      if (this.editor) await vscode.window.showTextDocument(this.editor.document, this.editor.viewColumn);
    } else if (this.shown && message.epoch === this.epoch) {
      if (message.type === "point") this.point(message.range);
      else if (message.type === "copy") await this.copy(this.shown, message.query);
      else await this.answer(this.shown, message.query, message.ticket);
    }
  }

  private async answer({ client, place }: Shown, query: Query, ticket: number): Promise<void> {
    const { token } = this.requests;
    const saying = (message: string): Working => ({ kind: "message", message, notes: [] });
    const working = await client
      .sendRequest(workingRequest, { ...query, ...place }, token)
      .catch((error: unknown) => saying(this.explain(error, token)));
    if (!token.isCancellationRequested) {
      this.post({ type: "answer", ticket, working: working ?? saying(NO_ITEM) });
    }
  }

  private async copy({ client, place }: Shown, query: Query): Promise<void> {
    const { token } = this.requests;
    let outcome = "Copied as LaTeX.";
    try {
      const { text } = await client.sendRequest(renderRequest, { ...query, ...place, format: "latex" }, token);
      await vscode.env.clipboard.writeText(text);
    } catch (error) {
      outcome = `Nothing was copied. ${messageOf(error)}`;
    }
    if (!token.isCancellationRequested) {
      this.post({ type: "said", text: outcome });
    }
  }

  /** A request that a change overtook is no failure: the panel asks again. */
  private explain(error: unknown, token: vscode.CancellationToken): string {
    const isOvertaken = error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
    if (isOvertaken && !token.isCancellationRequested) this.refresh();
    return messageOf(error);
  }

  private point(range: Range | undefined): void {
    const source = this.shown?.client.protocol2CodeConverter.asRange(range);
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(this.highlight, source && editor.document === this.editor?.document ? [source] : []);
    }
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
