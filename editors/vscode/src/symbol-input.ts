import * as vscode from "vscode";
import { expansionOf, SYMBOLS } from "./symbols";

/** What one key inserts: a character, a pair of brackets, or a line break and indentation. */
const KEYSTROKE = /^(?:.|\(\)|\[\]|\s+)$/u;

interface Replacement {
  offset: number;
  source: string;
  symbol: string;
}

/**
 * Turns `\lambda` into `λ` as the user types.
 * VS Code drops an edit if the user has typed on meanwhile, so replacements wait here and move with the text.
 */
export class SymbolInput implements vscode.Disposable {
  private readonly subscription = vscode.workspace.onDidChangeTextDocument((event) => {
    this.onChange(event);
  });
  private editor: vscode.TextEditor | undefined;
  private waiting: Replacement[] = [];
  private editing = false;

  dispose(): void {
    this.subscription.dispose();
  }

  private onChange({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    if (document.languageId !== "pfun" || editor?.document !== document) {
      return;
    }
    if (editor !== this.editor) {
      this.editor = editor;
      this.waiting = [];
    }
    this.waiting = this.waiting
      .filter((replacement) => !contentChanges.some((change) => overlaps(change, replacement)))
      .map((replacement) => ({ ...replacement, offset: moved(replacement.offset, contentChanges) }));

    const isUndoOrRedo = reason !== undefined;
    if (!isUndoOrRedo && vscode.workspace.getConfiguration("pfun").get<boolean>("symbolInput", true)) {
      this.waiting.push(...typedReplacements(editor, contentChanges));
    }
    void this.replace();
  }

  private async replace(): Promise<void> {
    const { editor, waiting } = this;
    if (this.editing || !editor || waiting.length === 0) {
      return;
    }
    const { document } = editor;
    const version = document.version;
    this.editing = true;
    try {
      await editor.edit((edit) => {
        for (const { offset, source, symbol } of waiting) {
          const range = new vscode.Range(document.positionAt(offset), document.positionAt(offset + source.length));
          if (document.getText(range) === source) {
            edit.replace(range, symbol);
          }
        }
      });
    } finally {
      this.editing = false;
    }
    if (document.version !== version) {
      await this.replace();
    }
  }
}

type Change = vscode.TextDocumentContentChangeEvent;

function typedReplacements({ document, selections }: vscode.TextEditor, changes: readonly Change[]): Replacement[] {
  // One change per cursor tells typing from a formatter's or a refactoring's edits.
  if (changes.length !== selections.length) {
    return [];
  }
  return changes.flatMap((change) => {
    const offset = moved(change.rangeOffset, changes);
    const { line, character } = document.positionAt(offset);
    const atCursor = selections.some((selection) => selection.contains(change.range.start));
    const expansion =
      atCursor && KEYSTROKE.test(change.text)
        ? expansionOf(document.lineAt(line).text.slice(0, character), change.text)
        : undefined;
    return expansion ? [{ ...expansion, offset: offset - character + expansion.column }] : [];
  });
}

function overlaps(change: Change, { offset, source }: Replacement): boolean {
  return change.rangeOffset < offset + source.length && offset < change.rangeOffset + change.rangeLength;
}

/** Where the text at `offset` is once the changes before it are made. */
function moved(offset: number, changes: readonly Change[]): number {
  const before = changes.filter((change) => change.rangeOffset < offset);
  return before.reduce((sum, change) => sum + change.text.length - change.rangeLength, offset);
}

export async function insertSymbol(): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const picked = await vscode.window.showQuickPick(
    [...SYMBOLS].map(([name, symbol]) => ({ label: symbol, description: `\\${name}` })),
    { matchOnDescription: true, placeHolder: "Choose a symbol. You can also type its name in the editor." },
  );
  if (editor && picked) {
    await editor.insertSnippet(new vscode.SnippetString().appendText(picked.label));
  }
}
