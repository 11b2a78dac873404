import * as vscode from "vscode";
import { Server } from "./server";
import { StatusItem } from "./status";
import { insertSymbol, SymbolInput } from "./symbol-input";
import { WorkingPanel } from "./working-panel";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const running = new Server(context);
  const status = new StatusItem(running);
  const working = new WorkingPanel(context, running);
  server = running;

  const commands: Record<string, () => unknown> = {
    "pfun.newFile": () => openScratch(""),
    "pfun.openTour": () => openTour(context),
    "pfun.switch": () => status.offerChoices(),
    "pfun.insertSymbol": insertSymbol,
    "pfun.showWorking": () => {
      working.open({ preserveFocus: false });
    },
    "pfun.restart": () => running.restart(),
    "pfun.showLog": () => {
      running.log.show();
    },
  };
  context.subscriptions.push(
    status,
    working,
    new SymbolInput(),
    ...Object.entries(commands).map(([id, run]) => vscode.commands.registerCommand(id, run)),
  );
  await running.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

async function openScratch(content: string): Promise<void> {
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "pfun", content }));
}

/** Opens a copy, so that the user can change it freely. */
async function openTour(context: vscode.ExtensionContext): Promise<void> {
  const tour = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(context.extensionUri, "dist", "tour.pfun"));
  await openScratch(Buffer.from(tour).toString());
}
