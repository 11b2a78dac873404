// Sets a derivation as a textbook does: each line spans just its conclusion and those of its premises.

/** A judgement, or the dots that stand for some, on the page. */
export interface Inference {
  /** As wide as the line, and placed from the left end of the line below. */
  box: HTMLElement;
  conclusion: HTMLElement;
  label?: HTMLElement;
  premises: Inference[];
}

interface Span {
  left: number;
  right: number;
}

/** Lengths are in pixels, from the left end of the inference's line. */
interface Shape {
  box: HTMLElement;
  line: number;
  conclusion: Span;
  /** What the subtree takes up in each row, from its root up. */
  rows: Span[];
  premises: { shape: Shape; x: number }[];
}

export function layOut(figure: HTMLElement, root: Inference): void {
  const rowHeight = root.box.offsetHeight;
  // All measuring comes before all placing, so that the browser lays the page out once.
  const shape = measure(root, rowHeight * 0.7);
  const left = Math.min(...shape.rows.map((row) => row.left));
  figure.style.width = pixels(Math.max(...shape.rows.map((row) => row.right)) - left);
  figure.style.height = pixels((shape.rows.length - 0.5) * rowHeight);
  place(shape, -left);
}

function measure({ box, conclusion, label, premises }: Inference, gap: number): Shape {
  const above: Span[] = [];
  const placed = premises.map((premise) => {
    const shape = measure(premise, gap);
    const x = Math.max(0, ...shape.rows.map((row, index) => (above[index]?.right ?? -Infinity) + gap - row.left));
    shape.rows.forEach((row, index) => {
      above[index] = { left: above[index]?.left ?? x + row.left, right: x + row.right };
    });
    return { shape, x };
  });

  const [first, last] = [placed.at(0), placed.at(-1)];
  const start = first ? first.x + first.shape.conclusion.left : 0;
  const end = last ? last.x + last.shape.conclusion.right : 0;
  const width = conclusion.offsetWidth;
  const line = Math.max(width, end - start);
  const shift = (line - start - end) / 2;
  const own = { left: 0, right: line + (label?.offsetWidth ?? 0) };
  const [next = own, ...rest] = above.map(({ left, right }) => ({ left: left + shift, right: right + shift }));
  // The line and its label reach into the next row. That also keeps a neighbour from passing for an axiom's premise.
  const reach = { left: Math.min(own.left, next.left), right: Math.max(own.right, next.right) };
  return {
    box,
    line,
    conclusion: { left: (line - width) / 2, right: (line + width) / 2 },
    rows: [own, reach, ...rest],
    premises: placed.map(({ shape, x }) => ({ shape, x: x + shift })),
  };
}

function place({ box, line, premises }: Shape, x: number): void {
  box.style.left = pixels(x);
  box.style.width = pixels(line);
  for (const premise of premises) place(premise.shape, premise.x);
}

function pixels(length: number): string {
  return `${String(length)}px`;
}
