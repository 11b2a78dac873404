// The requests that pfun adds to the Language Server Protocol.
import { RequestType, type TextDocumentPositionParams, type TextEdit } from "vscode-languageclient/node";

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
