import type { Api, Stage } from "../data.ts";
import { button, element } from "./dom.ts";
import { type Change, type Filter, filtered, type View } from "./filter.ts";
import { counted } from "./text.ts";

interface Tile {
  key: keyof Filter;
  value: Stage | "safe";
  title: string;
  isOptional?: boolean;
}

const TILES: Tile[] = [
  { key: "stage", value: "breaks", title: "Breaks on upgrade", isOptional: true },
  { key: "stage", value: "warns", title: "Starts to warn", isOptional: true },
  { key: "stage", value: "broken", title: "Broken now" },
  { key: "stage", value: "scheduled", title: "Removal scheduled" },
  { key: "stage", value: "unscheduled", title: "No removal date" },
  { key: "stage", value: "discouraged", title: "Discouraged", isOptional: true },
  { key: "stage", value: "other", title: "Other findings", isOptional: true },
  { key: "fix", value: "safe", title: "Fixable with --fix" },
];

/** The totals by urgency. Each is a filter too, and counts what the other filters let through. */
export function tiles(apis: Api[], change: Change): View {
  const views = TILES.filter(({ value, isOptional }) => !isOptional || apis.some(({ stage }) => stage === value)).map(
    (tile) => tileView(tile, apis, change),
  );
  return {
    element: element("div", "tiles", ...views.map((view) => view.element)),
    update(filter) {
      for (const view of views) view.update(filter);
    },
  };
}

function tileView({ key, value, title }: Tile, apis: Api[], change: Change): View {
  const total = element("strong", "");
  const detail = element("span", "faint");
  const toggle = (): void => change({ [key]: tile.ariaPressed === "true" ? "" : value });
  const tile = button(`tile ${value}`, toggle, element("span", "title", title), total, detail);
  return {
    element: tile,
    update(filter) {
      const own = filtered(apis, { ...filter, [key]: value });
      const uses = own.flatMap((api) => api.uses);
      const files = counted(new Set(uses.map(({ path }) => path)).size, "file");
      total.textContent = uses.length.toLocaleString("en");
      const extent = value === "other" ? `in ${files}` : `${counted(own.length, "API")} in ${files}`;
      detail.textContent = uses.length > 0 ? extent : "None";
      tile.ariaPressed = String(filter[key] === value);
      tile.classList.toggle("empty", uses.length === 0);
    },
  };
}
