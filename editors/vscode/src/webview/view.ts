import type { Range } from "vscode-languageclient/node";
import type { Path, Query, Working } from "../protocol";

/** Where the reader is in one view of one item. It outlives edits elsewhere in the file. */
export interface Place {
  row: number;
  choices: Path[];
  /** The paths of folded judgements, joined by dots. */
  folded: Set<string>;
  step?: number;
  size?: number;
}

/** What the panel does for a view. */
export interface Host {
  place: Place;
  /** Never settles if the view is outdated or replaced meanwhile. */
  ask(query: Omit<Query, "view">): Promise<Working>;
  point(range: Range | undefined): void;
  say(text: string): void;
  /** The content has changed its size. */
  refit(): void;
}

export interface View {
  content: HTMLElement;
  controls?: HTMLElement[];
  /** What each `KeyboardEvent.key` does. */
  keys?: Record<string, () => unknown>;
  /** Called on the page, whenever the size of the text may have changed. */
  arrange?(): void;
  /** Called once the content is on the page. */
  mounted?(): void;
  focus?(): void;
}

export function whyNot(working: Working): string {
  return working.kind === "message" ? working.message : "The server's answer does not fit this view.";
}
