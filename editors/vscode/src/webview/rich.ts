import type { Mark, Rich } from "../protocol";
import { element } from "./dom";

/**
 * A term with its marks. Candidates nest as subterms do, so each is one element, and `onCandidate` gets them from the
 * left and the outside. The other marks may cross each other, so they colour runs of text.
 */
export function richText({ text, marks }: Rich, onCandidate: (span: HTMLElement, mark: Mark) => void): HTMLElement {
  const colours = marks.filter((mark) => mark.kind !== "candidate");
  const candidates = marks.filter((mark) => mark.kind === "candidate").sort((a, b) => b.end - a.end);
  const cuts = [...new Set([0, text.length, ...marks.flatMap((mark) => [mark.start, mark.end])])].sort((a, b) => a - b);
  const term = element("span", "term");
  let open: { span: HTMLElement; end: number }[] = [];
  cuts.slice(0, -1).forEach((start, index) => {
    open = open.filter(({ end }) => end > start);
    for (const mark of candidates.filter((candidate) => candidate.start === start)) {
      const span = element("span", "candidate");
      (open.at(-1)?.span ?? term).append(span);
      open.push({ span, end: mark.end });
      onCandidate(span, mark);
    }
    const kinds = colours.filter((mark) => mark.start <= start && start < mark.end).map((mark) => mark.kind);
    (open.at(-1)?.span ?? term).append(element("span", kinds.join(" "), text.slice(start, cuts[index + 1])));
  });
  return term;
}
