import type { Api } from "../data.ts";
import { element } from "./dom.ts";
import { type Change, type Filter, statusOf, type View } from "./filter.ts";

type Choice = [value: string, label: string];

const FIXES: Choice[] = [
  ["", "Any fix"],
  ["safe", "Safe fix"],
  ["unsafe", "Fix to review"],
  ["manual", "By hand"],
];
const STATUSES: Choice[] = [
  ["", "Any status"],
  ["certain", "Certain"],
  ["possible", "Possible"],
  ["suppressed", "Suppressed"],
];
/** Deep enough for `src/package/part/`. */
const MAX_FOLDER_DEPTH = 3;

export function toolbar(apis: Api[], change: Change): View {
  const uses = apis.flatMap((api) => api.uses);
  const folders = [...new Set(uses.flatMap(({ path }) => foldersOf(path)))].sort();
  const menu = (key: keyof Filter, label: string, choices: Choice[]): [keyof Filter, HTMLSelectElement] => {
    const select = element("select", "", ...choices.map(([value, text]) => new Option(text, value)));
    select.ariaLabel = label;
    return [key, select];
  };
  const controls = [
    ["search", searchBox(change)] as const,
    menu("fix", "Fix", FIXES),
    folders.length > 0 &&
      menu("folder", "Folder", [["", "Any folder"], ...folders.map((each): Choice => [each, each])]),
    uses.some((use) => statusOf(use) !== "certain") && menu("status", "Status", STATUSES),
  ].filter((control) => control !== false);
  for (const [key, control] of controls) control.addEventListener("input", () => change({ [key]: control.value }));
  return {
    element: element("div", "toolbar", ...controls.map(([, control]) => control)),
    update(filter) {
      for (const [key, control] of controls) if (control.value !== filter[key]) control.value = filter[key];
    },
  };
}

function foldersOf(path: string): string[] {
  const parts = path.split("/").slice(0, -1).slice(0, MAX_FOLDER_DEPTH);
  return parts.map((_, index) => `${parts.slice(0, index + 1).join("/")}/`);
}

function searchBox(change: Change): HTMLInputElement {
  const box = element("input", "");
  box.type = "search";
  box.ariaLabel = "Search";
  box.placeholder = "Search APIs, advice, files and code  ( / )";
  box.addEventListener("keydown", ({ key }) => key === "Escape" && change({ search: "" }));
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === box || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    box.focus();
  });
  return box;
}
