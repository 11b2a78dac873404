import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const SUFFIX = process.platform === "win32" ? ".exe" : "";

/**
 * The server's absolute path: the setting, else the bundled server, else `pfun` on PATH.
 * VS Code hides an untrusted workspace's value of the setting, since package.json lists it as restricted.
 */
export function findExecutable(context: vscode.ExtensionContext): string {
  const configured = vscode.workspace.getConfiguration("pfun").get("server.path", "").trim();
  const candidates = configured
    ? meaningsOf(configured)
    : [context.asAbsolutePath(path.join("dist", "pfun")), ...onPath("pfun")];
  const found = candidates.flatMap((file) => [file + SUFFIX, file]).find(isExecutable);
  if (found !== undefined) {
    return found;
  }
  throw new Error(
    configured
      ? `Cannot find the pfun server: the setting pfun.server.path is "${configured}", which is not a program. ` +
          "Correct it, or clear it to use the server that comes with the extension."
      : "Cannot find the pfun server: this extension has none for your platform, and there is no pfun on PATH. " +
          'Run "cargo install --locked --path server" in the pfun sources, or set pfun.server.path.',
  );
}

function meaningsOf(configured: string): string[] {
  const file = configured.replace(/^~(?=[/\\])/, () => os.homedir());
  if (path.isAbsolute(file)) {
    return [file];
  }
  if (path.basename(file) === file) {
    return onPath(file);
  }
  // A relative path leads into the workspace, whoever set it.
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return folders.map((folder) => path.join(folder.uri.fsPath, file));
}

function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
