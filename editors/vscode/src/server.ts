import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  LanguageClient,
  RevealOutputChannelOn,
  State,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";
import { findExecutable } from "./executable";
import { SHOW_COMMAND, type ShowArguments } from "./protocol";

/** Other schemes, such as `git`, show old versions, whose errors would crowd the Problems panel. */
const DOCUMENTS = ["file", "untitled"].map((scheme) => ({ language: "pfun", scheme }));

/** The language server's life: starting, stopping, and saying why it does not run. */
export class Server {
  readonly log = vscode.window.createOutputChannel("pfun", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeState = this.changed.event;
  private readonly showAsked = new vscode.EventEmitter<ShowArguments>();
  /** A lens or an action asks for a view. Left to the server, it would open a text file. */
  readonly onDidAskToShow = this.showAsked.event;
  private readonly toldOfFile = new vscode.EventEmitter<vscode.Uri>();
  /** A file has changed on disk, and the server has been told. */
  readonly onDidChangeFile = this.toldOfFile.event;
  private current: LanguageClient | undefined;
  /** Starts and stops run one after another. */
  private queue = Promise.resolve();
  private waitingStarts = 0;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.log,
      this.changed,
      this.showAsked,
      this.toldOfFile,
      vscode.workspace.onDidChangeConfiguration(async (event) => {
        if (event.affectsConfiguration("pfun.server.path")) {
          await this.restart();
        } else if (event.affectsConfiguration("pfun")) {
          await this.client?.sendNotification(DidChangeConfigurationNotification.type, {
            settings: { pfun: settings() },
          });
        }
      }),
    );
  }

  /** The client, while it can answer requests. */
  get client(): LanguageClient | undefined {
    return this.current?.isRunning() ? this.current : undefined;
  }

  get isStarting(): boolean {
    return this.waitingStarts > 0 || this.current?.state === State.Starting;
  }

  restart(): Promise<void> {
    this.waitingStarts += 1;
    this.queue = this.stop()
      .then(() => this.start())
      .catch((error: unknown) => void this.report(error))
      .finally(() => {
        this.waitingStarts -= 1;
        this.changed.fire();
      });
    return this.queue;
  }

  stop(): Promise<void> {
    this.queue = this.queue.then(async () => {
      const client = this.current;
      this.current = undefined;
      // Disposing kills a server that does not stop by itself, and then rejects.
      await client?.dispose().catch((error: unknown) => {
        this.log.warn(messageOf(error));
      });
    });
    return this.queue;
  }

  private async start(): Promise<void> {
    const command = findExecutable(this.context);
    this.log.info(`Starting ${command}`);
    const client = new LanguageClient(
      "pfun",
      "pfun",
      { command, args: ["lsp"] },
      {
        documentSelector: DOCUMENTS,
        initializationOptions: settings,
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        middleware: {
          workspace: {
            // The client would send it after a delay, and not say when.
            didChangeWatchedFile: async (event): Promise<void> => {
              await this.client?.sendNotification(DidChangeWatchedFilesNotification.type, { changes: [event] });
              this.toldOfFile.fire(vscode.Uri.parse(event.uri));
            },
          },
          executeCommand: (name, args, next): unknown => {
            if (name !== SHOW_COMMAND) {
              return next(name, args);
            }
            this.showAsked.fire(args as ShowArguments);
            return undefined;
          },
        },
      },
    );
    this.current = client;
    client.onDidChangeState(() => {
      this.changed.fire();
    });
    try {
      await client.start();
    } catch (error) {
      throw new Error(`The pfun server ${command} did not start: ${messageOf(error)}`, { cause: error });
    }
  }

  private async report(error: unknown): Promise<void> {
    const message = messageOf(error);
    this.log.error(message);
    if (await vscode.window.showErrorMessage(message, "Open Settings")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "pfun.server.path");
    }
  }
}

export function activeEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && vscode.languages.match(DOCUMENTS, editor.document) > 0 ? editor : undefined;
}

export function cursorOf(editor: vscode.TextEditor, client: LanguageClient): TextDocumentPositionParams {
  return client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get("pfun");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
