import type { PageData } from "../data.ts";
import { apiList } from "./api-list.ts";
import { chart } from "./chart.ts";
import { button, element } from "./dom.ts";
import { type Change, filterFrom, hashOf } from "./filter.ts";
import { counted } from "./text.ts";
import { tiles } from "./tiles.ts";
import { toolbar } from "./toolbar.ts";

function header({ project, files, pythonVersion, toolVersion }: PageData): HTMLElement {
  const facts = `${counted(files, "file")} checked against Python ${pythonVersion} by Sundown ${toolVersion}`;
  const titles = element("div", "", element("h1", "", `Upgrade plan for ${project}`), element("p", "faint", facts));
  return element("header", "", element("span", "logo"), titles, themeSwitch());
}

/** The page follows the system until this is pressed. */
function themeSwitch(): HTMLElement {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  const isDark = (): boolean => (dataset.theme ? dataset.theme === "dark" : system.matches);
  const relabel = (): void => made.replaceChildren(isDark() ? "Light theme" : "Dark theme");
  const made = button("theme", () => {
    dataset.theme = isDark() ? "light" : "dark";
    relabel();
  });
  system.addEventListener("change", relabel);
  relabel();
  return made;
}

function missingPackages({ unresolvedImports }: PageData): HTMLElement {
  const title = `Not installed, so not checked: ${counted(unresolvedImports.length, "imported package")}`;
  return element("details", "notice faint", element("summary", "", title), unresolvedImports.join(", "));
}

function plan({ apis }: PageData): HTMLElement {
  let filter = filterFrom(location.hash);
  const show: Change = (change) => {
    filter = { ...filter, ...change };
    for (const view of [totals, bars, controls, list]) view.update(filter);
  };
  const change: Change = (each) => {
    show(each);
    history.replaceState(null, "", hashOf(filter));
  };
  const [totals, bars, controls, list] = [
    tiles(apis, change),
    chart(apis, change),
    toolbar(apis, change),
    apiList(apis, change),
  ];
  addEventListener("hashchange", () => show(filterFrom(location.hash)));
  show({});
  const findings = element("div", "", controls.element, list.element);
  return element("main", "", totals.element, element("div", "columns", bars.element, findings));
}

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData;
document.title = `${data.project}: upgrade plan`;
document
  .getElementById("fallback")
  ?.replaceWith(
    header(data),
    ...data.upgrades.map((line) => element("p", "notice", line)),
    data.unresolvedImports.length > 0 ? missingPackages(data) : "",
    data.apis.length > 0 ? plan(data) : element("main", "nothing card", "No findings."),
  );
