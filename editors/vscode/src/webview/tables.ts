import type { Tables } from "../protocol";
import { element } from "./dom";
import type { View } from "./view";

export function tablesView({ blocks }: Tables): View {
  const line = (tag: "th" | "td", cells: string[]): HTMLElement =>
    element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const sections = blocks.map(({ caption, header, rows }) =>
    element(
      "section",
      "",
      element("p", "caption", caption),
      header.length + rows.length > 0 &&
        element(
          "table",
          "",
          element("thead", "", line("th", header)),
          element("tbody", "", ...rows.map((row) => line("td", row))),
        ),
    ),
  );
  return { content: element("div", "tables", ...sections) };
}
