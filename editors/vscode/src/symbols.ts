// Which typed text becomes which symbol. The table is the Neovim plugin's, which must hold all its own files.
import table from "../../nvim/data/symbols.json";

export const SYMBOLS: ReadonlyMap<string, string> = new Map(Object.entries(table));

const BINDERS = "λΛ∀μ";
const NAME_CHARACTER = /^[\p{L}\p{N}_'′]/u;
const OPEN_BINDER = /(?:[\\λΛ∀μ]|\b(?:fn|forall|mu)\b)[\p{L}\p{N}_'′\s]*$/u;

export interface Expansion {
  /** Where the backslash is in the line. */
  column: number;
  /** The text to replace, from the backslash on. */
  source: string;
  symbol: string;
}

/** What to replace when `typed` is entered after `line`, the text to the cursor's left. */
export function expansionOf(line: string, typed: string): Expansion | undefined {
  const column = line.lastIndexOf("\\");
  const name = line.slice(column + 1);
  const symbol = column < 0 ? undefined : SYMBOLS.get(name);
  if (symbol === undefined || NAME_CHARACTER.test(typed) || isLiteral(line.slice(0, column), name, typed)) {
    return undefined;
  }
  const space = typed === " " && BINDERS.includes(symbol) ? " " : "";
  return { column, source: `\\${name}${space}`, symbol };
}

/** Whether the backslash was meant as a λ, a Λ or part of a path. */
function isLiteral(before: string, name: string, typed: string): boolean {
  const inString = before.split('"').length % 2 === 0;
  const endsBinder = (typed === "." || typed === ":") && !name.startsWith("_");
  return inString || before.endsWith("/") || (endsBinder && !OPEN_BINDER.test(before));
}
