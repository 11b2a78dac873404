import type { Graph } from "../protocol";
import { element } from "./dom";
import type { View } from "./view";

type Point = [x: number, y: number];

/** How far an arrow swings out to pass other terms, in pixels. */
const SWING = 44;

/** The reduction graph, with each term as many rows down as its shortest reduction has steps. */
export function graphView({ nodes, edges }: Graph): View {
  const layers: HTMLElement[] = [];
  const boxes = nodes.map(({ term, normal, cut, depth }, index) => {
    const remark = normal ? "normal form" : cut && "⋮ reducts left out";
    const box = element(
      "div",
      normal ? "node normal" : "node",
      element("div", "term", term),
      remark && element("div", "remark", remark),
    );
    const reducts = edges.filter(({ from }) => from === index).map(({ to }) => `→ ${nodes[to]?.term ?? ""}`);
    box.title = reducts.join("\n");
    box.tabIndex = 0;
    (layers[depth] ??= element("div", "layer")).append(box);
    return box;
  });

  const head = shape("marker", {
    id: "head",
    viewBox: "0 0 8 8",
    refX: "8",
    refY: "4",
    markerWidth: "6",
    markerHeight: "6",
    orient: "auto",
  });
  head.append(shape("path", { d: "M0 0L8 4L0 8z" }));
  const canvas = shape("svg", { "aria-hidden": "true" });
  canvas.append(head);
  const arrows = edges.flatMap(({ from, to }) => {
    const [source, target] = [boxes[from], boxes[to]];
    if (!source || !target) return [];
    const line = canvas.appendChild(shape("path", { class: "edge", "marker-end": "url(#head)" }));
    for (const event of ["mouseenter", "mouseleave", "focus", "blur"]) {
      source.addEventListener(event, () => line.classList.toggle("lit", source.matches(":hover, :focus")));
    }
    return [{ source, target, line, descent: (nodes[to]?.depth ?? 0) - (nodes[from]?.depth ?? 0) }];
  });

  const figure = element("div", "graph figure", canvas, ...layers);
  new ResizeObserver(() => {
    for (const { source, target, line, descent } of arrows) {
      const [start, ...rest] = curve(source, target, descent);
      line.setAttribute("d", `M${String(start)}C${rest.join(" ")}`);
    }
  }).observe(figure);
  return {
    content: figure,
    mounted: () => boxes[0]?.scrollIntoView({ block: "nearest", inline: "center" }),
    focus: () => boxes[0]?.focus({ preventScroll: true }),
  };
}

/** The four points of a Bézier curve. */
function curve(source: HTMLElement, target: HTMLElement, descent: number): Point[] {
  const on = (box: HTMLElement, x: number, y: number): Point => [
    box.offsetLeft + x * box.offsetWidth,
    box.offsetTop + y * box.offsetHeight,
  ];
  const joining = (start: Point, out: Point, end: Point, into: Point): Point[] => [
    start,
    [start[0] + out[0], start[1] + out[1]],
    [end[0] + into[0], end[1] + into[1]],
    end,
  ];
  if (source === target)
    return joining(on(source, 1, 0.25), [SWING, -SWING / 2], on(source, 1, 0.75), [SWING, SWING / 2]);
  if (descent < 0) return joining(on(source, 0, 0.5), [-SWING, 0], on(target, 0, 0.5), [-SWING, 0]);
  // Arrows from different sides arrive apart.
  const lean = Math.sign(Math.round(on(source, 0.5, 0)[0] - on(target, 0.5, 0)[0])) / 5;
  if (descent === 0)
    return joining(on(source, 0.5 - lean, 1), [0, SWING / 2], on(target, 0.5 + lean * 2, 1), [0, SWING / 2]);
  return joining(on(source, 0.5, 1), [0, 0], on(target, 0.5 + lean, 0), [0, 0]);
}

function shape(tag: string, attributes: Record<string, string>): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}
