import type { Api } from "../data.ts";
import { button, element, pagedList } from "./dom.ts";
import { type Change, filtered, filterFrom, usesIn, type View } from "./filter.ts";
import { counted, withCodeSpans } from "./text.ts";
import { useView } from "./use.ts";

const FIRST_APIS = 100;
const FIRST_USES = 10;
/** How a notice from a registry opens. In a heading, the badge says as much. */
const TIMETABLE = /^Deprecated in version [^:]+: /;

/** One group for each API. Its code is rendered only when it is opened. */
export function apiList(apis: Api[], change: Change): View {
  const opened = new Set<string>();
  const status = element("span", "");
  status.role = "status";
  const list = element("div", "apis");
  const clear = button("link", () => {
    change(filterFrom(""));
    toggleAll.focus();
  });
  clear.textContent = "Clear filters";
  const isAllOpen = (): boolean => list.querySelector("details:not([open])") === null;
  const toggleAll = button("link", () => {
    const open = !isAllOpen();
    for (const group of list.querySelectorAll("details")) group.open = open;
  });
  const relabel = (): void => toggleAll.replaceChildren(isAllOpen() ? "Collapse all" : "Expand all");
  list.addEventListener("toggle", relabel, { capture: true });
  return {
    element: element("section", "", element("div", "status", status, clear, toggleAll), list),
    update(filter) {
      const shown = filtered(apis, filter);
      const isFiltered = Object.values(filter).some(Boolean);
      const part = isFiltered ? `${usesIn(shown).toLocaleString("en")} of ` : "";
      const order = shown.length > 1 ? ", the most urgent first" : "";
      status.textContent = `${part}${counted(usesIn(apis), "finding")}${order}`;
      clear.hidden = !isFiltered;
      toggleAll.hidden = shown.length === 0;
      list.replaceChildren(
        shown.length > 0
          ? pagedList(shown, FIRST_APIS, (api) => groupOf(api, opened))
          : element("p", "nothing card", "Nothing matches these filters."),
      );
      relabel();
    },
  };
}

/** `opened` outlives the elements, so that a group stays open while the filters change. */
function groupOf(api: Api, opened: Set<string>): HTMLElement {
  const key = JSON.stringify([api.name, api.rule, api.package, api.deadline]);
  const group = element("details", `api card ${api.stage}`, summaryOf(api));
  const onToggle = (): void => {
    if (group.open) opened.add(key);
    else opened.delete(key);
    if (group.open && group.children.length === 1) group.append(bodyOf(api));
  };
  group.open = opened.has(key);
  group.addEventListener("toggle", onToggle);
  onToggle();
  return group;
}

function summaryOf(api: Api): HTMLElement {
  const { name, stage, deadline, replacements, messages, uses } = api;
  const files = new Set(uses.map(({ path }) => path)).size;
  const fixable = uses.filter(({ fix }) => fix?.safe).length;
  const advice =
    replacements.length > 0
      ? ["Use ", ...replacements.flatMap((each, index) => [index > 0 && " or ", element("code", "", each)])]
      : withCodeSpans(messages[uses[0]?.message ?? 0]?.replace(TIMETABLE, "") ?? "");
  const badge = stage === "scheduled" ? `Goes in ${api.package} ${deadline}` : deadline;
  return element(
    "summary",
    "",
    element("h3", stage === "other" ? "" : "name", name),
    element(
      "span",
      "badges",
      fixable > 0 && element("span", "badge safe", fixable < uses.length ? `${fixable} fixable` : "Fixable"),
      element("span", "badge", badge),
    ),
    element("span", "advice faint", ...advice),
    element(
      "span",
      "tally faint",
      `${counted(uses.length, stage === "other" ? "finding" : "use")} in ${counted(files, "file")}`,
    ),
  );
}

function bodyOf({ messages, timetable, url, uses }: Api): HTMLElement {
  const [only] = messages.length === 1 ? messages : [];
  const link = url && Object.assign(element("a", "", "Documentation"), { href: url, rel: "noreferrer" });
  return element(
    "div",
    "body",
    only && element("p", "message", ...withCodeSpans(only)),
    (timetable || link) && element("p", "faint", timetable && `${timetable} `, link),
    pagedList(uses, FIRST_USES, (use) => useView(use, only ? undefined : messages[use.message])),
  );
}
