import type { Api } from "../data.ts";
import { button, element } from "./dom.ts";
import { type Change, filtered, usesIn, type View } from "./filter.ts";
import { counted } from "./text.ts";

/** A package as a whole when `deadline` is empty, or else one of its bars. */
interface Row {
  package: string;
  deadline: string;
  element: HTMLButtonElement;
  count: HTMLElement;
  bar?: HTMLElement;
}

/** For each package, a bar for each version that removes something. All bars share one scale, and each is a filter. */
export function chart(apis: Api[], change: Change): View {
  const packages = [...groupedBy(apis, (api) => api.package)].sort(([, a], [, b]) => usesIn(b) - usesIn(a));
  const rows = packages.flatMap(([name, own]) => [
    rowOf(name, undefined, change),
    ...[...groupedBy(own, (api) => api.deadline).values()].map(([first]) => rowOf(name, first, change)),
  ]);
  const bars = element("div", "bars", ...rows.map((row) => row.element));
  bars.role = "toolbar";
  bars.ariaOrientation = "vertical";
  bars.ariaLabel = "Filter by package and removal version";
  makeOneTabStop(rows.map((row) => row.element));
  return {
    element: element("aside", "chart card", element("h2", "", "By package and removal version"), bars),
    update(filter) {
      const shown = groupedBy(filtered(apis, { ...filter, package: "", deadline: "" }), (api) => api.package);
      const counts = rows.map((row) =>
        usesIn((shown.get(row.package) ?? []).filter(({ deadline }) => !row.deadline || deadline === row.deadline)),
      );
      const longest = Math.max(1, ...counts.filter((_, index) => rows[index]?.bar));
      for (const [index, row] of rows.entries()) {
        const count = counts[index] ?? 0;
        row.count.textContent = count.toLocaleString("en");
        row.bar?.style.setProperty("width", `${(100 * count) / longest}%`);
        row.element.ariaLabel = `${`${row.package} ${row.deadline}`.trim()}: ${counted(count, "finding")}`;
        row.element.ariaPressed = String(filter.package === row.package && filter.deadline === row.deadline);
        row.element.classList.toggle("empty", count === 0);
      }
    },
  };
}

function groupedBy(apis: Api[], keyOf: (api: Api) => string): Map<string, Api[]> {
  const groups = new Map<string, Api[]>();
  for (const api of apis) {
    if (!groups.has(keyOf(api))) groups.set(keyOf(api), []);
    groups.get(keyOf(api))?.push(api);
  }
  return groups;
}

function rowOf(name: string, first: Api | undefined, change: Change): Row {
  const own = { package: name, deadline: first?.deadline ?? "" };
  const count = element("span", "count");
  const bar = first && element("span", "bar");
  const toggle = (): void => change(made.ariaPressed === "true" ? { package: "", deadline: "" } : own);
  const label = element("span", "label", own.deadline || name);
  const made = button(first ? `row ${first.stage}` : "package", toggle, label, bar && element("span", "", bar), count);
  return { ...own, element: made, count, bar };
}

/** Tab passes the whole chart in one step, and the arrow keys move within it. */
function makeOneTabStop(buttons: HTMLButtonElement[]): void {
  let current = 0;
  for (const [index, each] of buttons.entries()) {
    each.tabIndex = index === current ? 0 : -1;
    each.addEventListener("focus", () => {
      buttons[current]?.setAttribute("tabindex", "-1");
      current = index;
      each.tabIndex = 0;
    });
    each.addEventListener("keydown", (event) => {
      const next = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: buttons.length - 1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      buttons[next]?.focus();
    });
  }
}
