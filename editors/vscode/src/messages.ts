// What the extension and the working panel's page say to each other.
import type { Range } from "vscode-languageclient/node";
import type { Query, Views, Working } from "./protocol";

/** An item as it stands. Each edit, and each move to another item, starts a new epoch. */
export interface Subject extends Views {
  epoch: number;
  /** Stays the same while the item's text does, so that the reader keeps their place. */
  identity: string;
  /** The view that a lens or an action asked for. */
  wanted?: string;
}

export type ToPage =
  | { type: "subject"; subject: Subject }
  | { type: "nothing"; why: string }
  | { type: "outdated" }
  | { type: "answer"; ticket: number; working: Working }
  | { type: "said"; text: string };

export type FromPage =
  | { type: "ready" }
  | { type: "ask"; epoch: number; ticket: number; query: Query }
  | { type: "copy"; epoch: number; query: Query }
  | { type: "point"; epoch: number; range?: Range }
  | { type: "leave" };
