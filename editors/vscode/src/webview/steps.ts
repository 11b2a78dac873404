import type { Path, Row, Steps } from "../protocol";
import { button, element, enable } from "./dom";
import { richText } from "./rich";
import { type Host, type View, whyNot } from "./view";

/** A trace or a machine's run, with one row current. */
export class StepsView implements View {
  private readonly list = element("ol", "steps");
  private readonly ending = element("p", "ending");
  private readonly counter = element("span", "counter");
  private readonly back = button("← Back", "Step back (←)", () => this.move(-1));
  private readonly forward = button("Step →", "Step forward (→)", () => this.move(1));
  private readonly forget = button("Forget choices", "Follow the strategy from the start", () => this.choose([]));
  readonly content = element("div", "", this.list, this.ending);
  readonly controls = [this.back, this.forward, this.counter, this.forget];
  readonly keys = {
    ArrowRight: (): unknown => this.move(1),
    ArrowDown: (): unknown => this.move(1),
    ArrowLeft: (): unknown => this.move(-1),
    ArrowUp: (): unknown => this.move(-1),
    Home: (): unknown => this.goTo(0),
    End: (): unknown => this.goTo(this.rows.length - 1),
    r: (): unknown => this.selectRedex(1),
    R: (): unknown => this.selectRedex(-1),
  };
  private rows: Row[] = [];
  private end: Steps["end"] = null;
  private isFetching = false;

  constructor(
    private readonly steps: Steps,
    private readonly host: Host,
  ) {
    this.counter.setAttribute("role", "status");
    this.append(steps);
  }

  mounted(): void {
    this.select(this.host.place.row);
  }

  focus(): void {
    this.current?.focus({ preventScroll: true });
  }

  private get current(): HTMLElement | null {
    return this.list.querySelector("[aria-current]");
  }

  private move(by: number): Promise<void> {
    return this.goTo(this.host.place.row + by);
  }

  private async goTo(row: number): Promise<void> {
    if (row >= this.rows.length && !this.end) {
      const more = await this.fetch(this.rows.length, this.host.place.choices);
      if (!more) return;
      this.append(more);
    }
    this.select(row);
  }

  /** One at a time: an answer only fits the rows that it was asked for. */
  private async fetch(from: number, choices: Path[]): Promise<Steps | undefined> {
    if (this.isFetching) return undefined;
    this.isFetching = true;
    const working = await this.host.ask({ from, choices });
    this.isFetching = false;
    if (working.kind === "steps") return working;
    this.host.say(whyNot(working));
    return undefined;
  }

  /** Takes the given steps, keeps the first `kept` rows, and goes to the last step taken. */
  private async choose(choices: Path[], kept = 0): Promise<void> {
    const steps = await this.fetch(kept, choices);
    if (!steps) return;
    this.host.place.choices = choices;
    this.rows.length = kept;
    for (const row of [...this.list.children].slice(kept)) row.remove();
    this.append(steps);
    await this.goTo(choices.length);
    this.focus();
  }

  private async reduce(row: number, path: Path): Promise<void> {
    const earlier = this.rows.slice(0, row).map((taken, index) => this.host.place.choices[index] ?? redexPath(taken));
    if (earlier.every((step) => step !== undefined)) {
      await this.choose([...earlier, path], row);
    } else {
      this.host.say("This redex cannot be chosen, because an earlier step reduces a part that is not shown.");
    }
  }

  private append({ rows, end }: Steps): void {
    this.list.append(...rows.map((row, index) => this.draw(row, this.rows.length + index)));
    this.rows = this.rows.concat(rows);
    this.end = end;
    const more = async (): Promise<void> => {
      await this.goTo(this.rows.length);
      this.focus();
    };
    const taken = this.rows.length - 1;
    const after = `After ${String(taken)} ${taken === 1 ? "step" : "steps"}`;
    this.ending.replaceChildren(end ? `${after}: ${end.message}.` : button("⋮ More steps", "Fetch more steps", more));
  }

  private select(wanted: number): void {
    const last = this.rows.length - 1;
    const row = Math.max(0, Math.min(wanted, last));
    const hadFocus = this.list.contains(document.activeElement);
    this.host.place.row = row;
    this.current?.setAttribute("tabindex", "-1");
    this.current?.removeAttribute("aria-current");
    const item = this.list.children[row];
    item?.setAttribute("aria-current", "step");
    item?.setAttribute("tabindex", "0");
    if (row === last) this.ending.scrollIntoView({ block: "nearest" });
    item?.scrollIntoView({ block: "nearest" });
    if (hadFocus) this.focus();
    this.counter.textContent = `Step ${String(row)} of ${String(last)}${this.end ? "" : "+"}`;
    enable(this.back, row > 0);
    enable(this.forward, row < last || !this.end);
    this.forget.hidden = this.host.place.choices.length === 0;
  }

  private selectRedex(by: 1 | -1): HTMLElement | undefined {
    const candidates = [...(this.current?.querySelectorAll<HTMLElement>(".candidate") ?? [])];
    const now = candidates.findIndex((candidate) => candidate === document.activeElement);
    const next = candidates.at((now < 0 && by < 0 ? -1 : now + by) % candidates.length);
    next?.focus();
    return next;
  }

  private draw(row: Row, index: number): HTMLElement {
    const term = richText(row.term, (span, { path }) => {
      span.tabIndex = -1;
      span.title = "Reduce this redex (R selects, Enter reduces)";
      span.setAttribute("role", "button");
      span.addEventListener("click", (event) => {
        event.stopPropagation();
        if (path) void this.reduce(index, path);
      });
    });
    const fact = (kind: string, label: string, text: string): HTMLElement =>
      element("div", `fact ${kind}`, element("span", "label", label), element("span", "", text));
    const item = element(
      "li",
      "",
      element("span", "number", String(index)),
      element("span", "arrow", index > 0 && this.steps.arrow),
      element(
        "div",
        "state",
        ...(row.parts?.map(({ label, text }) => fact("part", label, text)) ?? [term]),
        ...row.renamings.map(({ from, to }) => fact("renaming", "α", `${from} is renamed to ${to}`)),
        row.store !== undefined && fact("store", "store", row.store),
        row.context !== undefined && fact("context", "context", row.context),
      ),
      element("span", "name", row.rule ?? ""),
    );
    item.tabIndex = -1;
    item.addEventListener("click", () => {
      this.select(index);
    });
    return item;
  }
}

/** The path of the redex that the step from this row reduces. */
function redexPath({ term: { marks } }: Row): Path | undefined {
  const redex = marks.find((mark) => mark.kind === "redex");
  return marks.find((mark) => mark.path && mark.start === redex?.start && mark.end === redex.end)?.path;
}
