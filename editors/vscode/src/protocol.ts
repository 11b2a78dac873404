// The requests that pfun adds to the Language Server Protocol.
import {
  type Position,
  type Range,
  RequestType,
  type TextDocumentPositionParams,
  type TextEdit,
} from "vscode-languageclient/node";

export interface Choice {
  name: string;
  summary: string;
}

export interface Status {
  language: string;
  strategy: string | null;
  languages: Choice[];
  strategies: Choice[];
}

export interface Directive {
  directive: "lang" | "strategy";
  value: string;
}

export const statusRequest = new RequestType<TextDocumentPositionParams, Status | null, void>("pfun/status");

export const setDirectiveRequest = new RequestType<TextDocumentPositionParams & Directive, TextEdit[] | null, void>(
  "pfun/setDirective",
);

export const SHOW_COMMAND = "pfun.show";
export type ShowArguments = [uri: string, position: Position, view: string];

export interface Views {
  range: Range;
  title: string;
  language: string;
  views: { id: string; title: string }[];
}

/** Indexes of children, from the root of a term or a tree. */
export type Path = number[];

export interface Query {
  view: string;
  from?: number;
  choices?: Path[];
  step?: number;
  path?: Path;
  size?: number;
}

export interface Mark {
  start: number;
  end: number;
  kind: "redex" | "reduct" | "renamed" | "candidate";
  path?: Path;
}

export interface Rich {
  text: string;
  marks: Mark[];
}

export interface Row {
  /** The rule and the renamings are of the step that led here; the context is of the next. */
  rule: string | null;
  renamings: { from: string; to: string }[];
  term: Rich;
  context?: string;
  store?: string;
  parts?: { label: string; text: string }[];
}

export interface Steps {
  kind: "steps";
  arrow: string;
  rows: Row[];
  end: { outcome: string; message: string } | null;
}

export interface Judgement {
  rule: string;
  conclusion: string;
  condition?: string;
  range?: Range;
  failed?: string;
  premises: Judgement[];
  cut?: boolean;
}

export interface Tree {
  kind: "tree";
  root: Judgement;
  /** Calls of an algorithm, which read from the top down. */
  calls: boolean;
}

export interface Graph {
  kind: "graph";
  nodes: { term: string; normal: boolean; depth: number; cut: boolean }[];
  edges: { from: number; to: number }[];
}

export interface Tables {
  kind: "tables";
  blocks: { caption: string; header: string[]; rows: string[][] }[];
}

export type Working = (Steps | Tree | Graph | Tables | { kind: "message"; message: string }) & { notes: string[] };

export const viewsRequest = new RequestType<TextDocumentPositionParams, Views | null, void>("pfun/views");

export const workingRequest = new RequestType<TextDocumentPositionParams & Query, Working | null, void>("pfun/working");

export const renderRequest = new RequestType<
  TextDocumentPositionParams & Query & { format: "latex" },
  { text: string },
  void
>("pfun/render");
