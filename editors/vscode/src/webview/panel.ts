// The working panel's page: the chooser, and the view of the item that the extension names.
import type { FromPage, Subject, ToPage } from "../messages";
import type { Query, Working } from "../protocol";
import { button, element } from "./dom";
import { graphView } from "./graph";
import { StepsView } from "./steps";
import { tablesView } from "./tables";
import { TreeView } from "./tree";
import type { Host, Place, View } from "./view";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const SMALLEST_FIT = 0.7;
const ZOOM_STEP = 1.15;
/** The views that take a number. */
const PARAMETERS: Record<string, { name: "step" | "size"; label: string; initial: string } | undefined> = {
  step: { name: "step", label: "Step", initial: "1" },
  denotation: { name: "size", label: "Size", initial: "" },
};

class Panel {
  private readonly extension = acquireVsCodeApi();
  private readonly chooser = element("select", "");
  private readonly number = element("input", "");
  private readonly parameter = element("label", "");
  private readonly controls = element("span", "controls");
  private readonly title = element("h1", "");
  private readonly header = element("header", "");
  private readonly sheet = element("div", "sheet");
  private readonly main = element("main", "", this.sheet);
  private readonly status = element("footer", "");

  /** Undefined while what is on the page is outdated. */
  private subject: Subject | undefined;
  private identity = "";
  private places = new Map<string, Place>();
  /** The views that the reader has chosen, latest first. An item shows the first that it has. */
  private preferred: string[] = [];
  private view: View | undefined;
  /** Undefined until the reader zooms. */
  private zoom: number | undefined;
  private readonly waiting = new Map<number, (working: Working) => void>();
  private tickets = 0;

  start(): void {
    const copy = button("Copy as LaTeX", "Copy this view as a LaTeX document", () => {
      if (this.subject) this.extension.postMessage({ type: "copy", epoch: this.subject.epoch, query: this.query });
    });
    copy.className = "copy";
    this.header.append(element("nav", "", this.chooser, this.parameter, this.controls, copy), this.title);
    this.header.hidden = true;
    this.status.setAttribute("role", "status");
    this.chooser.setAttribute("aria-label", "View");
    this.chooser.addEventListener("change", () => {
      this.prefer(this.chooser.value);
      void this.load();
    });
    Object.assign(this.number, { type: "number", min: "1", max: "1000000000", placeholder: "default" });
    this.number.addEventListener("input", () => {
      const name = PARAMETERS[this.chooser.value]?.name;
      if (name && this.number.validity.valid) {
        this.place[name] = this.number.valueAsNumber || undefined;
        void this.load();
      }
    });
    document.body.append(this.header, this.main, this.status);

    new ResizeObserver(this.fit.bind(this)).observe(document.body);
    window.addEventListener("keydown", this.onKey.bind(this));
    window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
      this.receive(data);
    });
    this.extension.postMessage({ type: "ready" });
  }

  private get place(): Place {
    const place = this.places.get(this.chooser.value) ?? { row: 0, choices: [], folded: new Set() };
    this.places.set(this.chooser.value, place);
    return place;
  }

  private get query(): Query {
    const { choices, step, size } = this.place;
    return { view: this.chooser.value, choices, step, size };
  }

  private receive(message: ToPage): void {
    switch (message.type) {
      case "outdated":
        this.subject = undefined;
        this.outdate();
        break;
      case "nothing":
        this.header.hidden = true;
        this.mount(messageView(message.why), []);
        break;
      case "subject":
        this.adopt(message.subject);
        break;
      case "answer":
        this.waiting.get(message.ticket)?.(message.working);
        this.waiting.delete(message.ticket);
        break;
      case "said":
        this.status.textContent = message.text;
    }
  }

  private prefer(view: string): void {
    this.preferred = [...new Set([view, ...this.preferred])];
  }

  private adopt(subject: Subject): void {
    const { views, identity, wanted } = subject;
    if (identity !== this.identity) this.places = new Map();
    if (wanted !== undefined) this.prefer(wanted);
    this.subject = subject;
    this.identity = identity;
    this.header.hidden = false;
    this.title.replaceChildren(element("span", "language", subject.language), subject.title);
    this.chooser.replaceChildren(...views.map(({ id, title }) => new Option(title, id)));
    this.chooser.value = this.preferred.find((view) => views.some(({ id }) => id === view)) ?? views[0]?.id ?? "";
    void this.load();
  }

  /** Fades the view, and drops the answers that it waits for. */
  private outdate(): void {
    this.waiting.clear();
    this.view = undefined;
    this.status.textContent = "";
    this.main.setAttribute("aria-busy", "true");
  }

  private async load(): Promise<void> {
    this.outdate();
    if (!this.subject) return;
    const { place, query } = this;
    const { epoch } = this.subject;
    this.showParameter();
    let view: View | undefined = undefined;
    const host: Host = {
      place,
      ask: (more) =>
        new Promise((resolve) => {
          if (view !== this.view) return;
          this.waiting.set(++this.tickets, resolve);
          this.extension.postMessage({ type: "ask", epoch, ticket: this.tickets, query: { ...query, ...more } });
        }),
      point: (range) => {
        this.extension.postMessage({ type: "point", epoch, range });
      },
      refit: this.fit.bind(this),
      say: (text) => (this.status.textContent = text),
    };
    host.point(undefined);
    const working = await host.ask({});
    view = viewOf(working, host);
    this.mount(view, working.notes);
  }

  private showParameter(): void {
    const parameter = PARAMETERS[this.chooser.value];
    this.parameter.hidden = !parameter;
    if (parameter && document.activeElement !== this.number) {
      this.parameter.replaceChildren(parameter.label, this.number);
      this.number.value = String(this.place[parameter.name] ?? parameter.initial);
    }
  }

  private mount(view: View, notes: string[]): void {
    this.view = view;
    this.controls.replaceChildren(...(view.controls ?? []));
    this.sheet.replaceChildren(...notes.map((note) => element("p", "note", note)), view.content);
    this.main.setAttribute("aria-busy", "false");
    this.main.scrollTo(0, 0);
    this.fit();
    view.mounted?.();
    if (document.hasFocus() && document.activeElement === document.body) view.focus?.();
  }

  private fit(): void {
    const { scrollLeft, scrollTop } = this.main;
    this.scale(this.zoom ?? 1);
    const figure = this.sheet.querySelector(".figure");
    if (this.zoom === undefined && figure) {
      // A little less, since text does not shrink quite in proportion.
      const fitting = (0.96 * this.sheet.clientWidth) / figure.getBoundingClientRect().width;
      if (fitting < 1) this.scale(Math.max(SMALLEST_FIT, fitting));
    }
    this.main.scrollTo(scrollLeft, scrollTop);
  }

  private scale(zoom: number): void {
    this.sheet.style.setProperty("--zoom", String(zoom));
    this.view?.arrange?.();
  }

  private zoomBy(factor: number | undefined): void {
    const now = Number(this.sheet.style.getPropertyValue("--zoom"));
    this.zoom = factor && Math.min(4, Math.max(0.25, now * factor));
    this.fit();
  }

  private onKey(event: KeyboardEvent): void {
    const { target, key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const zooms = new Map([
      ["+", ZOOM_STEP],
      ["=", ZOOM_STEP],
      ["-", 1 / ZOOM_STEP],
      ["0", undefined],
    ]);
    const action = this.view?.keys?.[key];
    if (key === "Escape") this.extension.postMessage({ type: "leave" });
    else if (target === this.chooser || target === this.number) return;
    else if (zooms.has(key)) this.zoomBy(zooms.get(key));
    else if ((key === "Enter" || key === " ") && target instanceof HTMLElement && target.role === "button")
      target.click();
    else if (action) action();
    else return;
    event.preventDefault();
  }
}

function messageView(message: string): View {
  return { content: element("p", "message", message) };
}

function viewOf(working: Working, host: Host): View {
  switch (working.kind) {
    case "steps":
      return new StepsView(working, host);
    case "tree":
      return new TreeView(working, host);
    case "graph":
      return graphView(working);
    case "tables":
      return tablesView(working);
    case "message":
      return messageView(working.message);
  }
}

new Panel().start();
