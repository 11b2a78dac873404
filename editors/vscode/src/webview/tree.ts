import type { Judgement, Path, Tree } from "../protocol";
import { element } from "./dom";
import { type Inference, layOut } from "./proof-layout";
import { type Host, type View, whyNot } from "./view";

/** A judgement on the page. */
interface Drawn {
  judgement: Judgement;
  path: Path;
  parent: Drawn | undefined;
  premises: Drawn[];
  box: HTMLElement;
  above: HTMLElement;
  conclusion: HTMLElement;
  label: HTMLElement;
  /** Stands for the premises that are folded or cut. */
  dots?: Inference;
}

/** A derivation as inference rules, or an algorithm's calls as an outline. */
export class TreeView implements View {
  readonly content: HTMLElement;
  private readonly figure: HTMLElement | undefined;
  readonly keys: Record<string, () => void>;
  private readonly failures = element("div", "failures");
  private readonly root: Drawn;
  private current: Drawn;

  constructor(
    { root, calls }: Tree,
    private readonly host: Host,
  ) {
    this.root = this.current = this.draw(root, [], undefined);
    this.root.conclusion.tabIndex = 0;
    const drawing = element("div", calls ? "calls" : "proof figure", this.root.box);
    this.figure = calls ? undefined : drawing;
    this.content = element("div", "tree", drawing, this.failures);

    const going = (next: (from: Drawn) => Drawn | undefined) => (): void => {
      (next(this.current) ?? this.current).conclusion.focus();
    };
    const [premise, parent] = [going((from) => shownPremises(from)[0]), going((from) => from.parent)];
    const sibling = (by: number): (() => void) =>
      going((from) => from.parent?.premises[from.parent.premises.indexOf(from) + by]);
    const line = (by: number): (() => void) =>
      going((from) => {
        const lines = outline(this.root);
        return lines[lines.indexOf(from) + by];
      });
    this.keys = calls
      ? { ArrowUp: line(-1), ArrowDown: line(1), ArrowLeft: parent, ArrowRight: premise }
      : { ArrowUp: premise, ArrowDown: parent, ArrowLeft: sibling(-1), ArrowRight: sibling(1) };
  }

  mounted(): void {
    const failed = outline(this.root).find(({ judgement }) => judgement.failed !== undefined);
    (failed ?? this.root).conclusion.scrollIntoView({ block: "nearest", inline: this.figure ? "center" : "nearest" });
  }

  arrange(): void {
    if (this.figure) layOut(this.figure, inferenceOf(this.root));
  }

  focus(): void {
    this.current.conclusion.focus({ preventScroll: true });
  }

  private draw(judgement: Judgement, path: Path, parent: Drawn | undefined): Drawn {
    const { rule, condition, failed, range } = judgement;
    const conclusion = element("div", "conclusion", failed !== undefined && "✗ ", judgement.conclusion);
    const side = condition !== undefined && element("span", "condition", condition);
    const label = element("div", "label", element("span", "name", rule), side);
    const above = element("div", "premises");
    const box = element("div", "rule", conclusion, label, above);
    box.classList.toggle("goal", rule === "");
    box.classList.toggle("failed", failed !== undefined);
    if (failed !== undefined) {
      conclusion.title = failed;
      this.failures.append(element("p", "", `✗ ${judgement.conclusion} fails: ${failed}.`));
    }

    const drawn: Drawn = { judgement, path, parent, premises: [], box, above, conclusion, label };
    conclusion.tabIndex = -1;
    conclusion.setAttribute("role", "button");
    conclusion.addEventListener("click", () => void this.toggle(drawn));
    conclusion.addEventListener("focus", () => {
      this.current.conclusion.tabIndex = -1;
      this.current = drawn;
      conclusion.tabIndex = 0;
    });
    for (const [event, source] of Object.entries({
      mouseenter: range,
      focus: range,
      mouseleave: undefined,
      blur: undefined,
    })) {
      conclusion.addEventListener(event, () => {
        this.host.point(source);
      });
    }
    this.drawPremises(drawn);
    return drawn;
  }

  private drawPremises(drawn: Drawn): void {
    drawn.premises = drawn.judgement.premises.map((premise, index) =>
      this.draw(premise, [...drawn.path, index], drawn),
    );
    this.fold(drawn);
  }

  private fold(drawn: Drawn): void {
    const { judgement, premises, above, conclusion } = drawn;
    if (premises.length === 0 && !judgement.cut) {
      drawn.dots = undefined;
      above.replaceChildren();
      return;
    }
    const isFolded = this.host.place.folded.has(drawn.path.join("."));
    const dots = element("div", "dots", isFolded && hidesFailure(judgement) ? "⋮ ✗" : "⋮");
    dots.title = "Show the premises";
    dots.addEventListener("click", () => void this.toggle(drawn));
    const isOpen = !isFolded && !judgement.cut;
    drawn.dots = isOpen ? undefined : { box: element("div", "rule omitted", dots), conclusion: dots, premises: [] };
    above.replaceChildren(...(isFolded ? [] : premises.map(({ box }) => box)), drawn.dots?.box ?? "");
    conclusion.setAttribute("aria-expanded", String(isOpen));
  }

  private async toggle(drawn: Drawn): Promise<void> {
    const { folded } = this.host.place;
    const key = drawn.path.join(".");
    const wasFolded = folded.delete(key);
    if (drawn.judgement.cut) {
      const working = await this.host.ask({ path: drawn.path });
      if (working.kind !== "tree") {
        this.host.say(whyNot(working));
        return;
      }
      Object.assign(drawn.judgement, { premises: working.root.premises, cut: working.root.cut });
      this.drawPremises(drawn);
    } else {
      if (!wasFolded) folded.add(key);
      this.fold(drawn);
    }
    this.host.refit();
    drawn.conclusion.focus({ preventScroll: true });
    drawn.conclusion.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

function shownPremises({ premises, above }: Drawn): Drawn[] {
  return premises.filter(({ box }) => box.parentElement === above);
}

function inferenceOf(drawn: Drawn): Inference {
  return {
    ...drawn,
    premises: shownPremises(drawn)
      .map(inferenceOf)
      .concat(drawn.dots ?? []),
  };
}

function outline(drawn: Drawn): Drawn[] {
  return [drawn, ...shownPremises(drawn).flatMap(outline)];
}

function hidesFailure({ premises }: Judgement): boolean {
  return premises.some((premise) => premise.failed !== undefined || hidesFailure(premise));
}
