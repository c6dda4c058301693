import { expect, test } from "vitest";
import type { Impact } from "../../src/model/impact.ts";
import { project, sundown } from "../support/project.ts";
import { NEW_SHOP, OLD_SHOP, SHOPPER, wheel, within } from "../support/wheels.ts";

function impact(args: string[]) {
  const cwd = project({
    ...within("old", OLD_SHOP),
    "shop-2.0-py3-none-any.whl": wheel(NEW_SHOP),
    "app/main.py": SHOPPER,
    "labels/main.py": "import shop\nshop.label()\nshop.label()  # sundown: ignore\n",
    "careful/main.py": "try:\n    from shop import cost, label\nexcept ImportError:\n    pass\n",
    "faulty/sundown.toml": "not toml",
  });
  return sundown(cwd, ["impact", "--search-path", "old", ...args]);
}

function breaksBy(args: string[]) {
  const { projects } = JSON.parse(impact([...args, "--format", "json"]).stdout) as Impact;
  return Object.fromEntries(projects.map(({ name, breaks }) => [name, breaks]));
}

test("an upgrade is counted by API and by project", () => {
  const { status, stdout, stderr } = impact(["app", "labels", "careful", "--upgrade", "shop-2.0-py3-none-any.whl"]);
  expect(stdout.split("\n").map((line) => line.trim().split(/ {2,}/).join("|"))).toEqual([
    "API|Effect|Projects|Uses",
    "shop.cost|breaks|1|1",
    "shop.price(cents=...)|breaks|1|1",
    "shop.stock|warns|1|1",
    "",
    "Project|Breaks|Starts to warn",
    "app|2|1",
    "labels|0|0",
    "careful|0|0",
    "",
  ]);
  expect(stderr).toContain("1 of 3 checked projects would break.");
  expect(status).toBe(1);
});

test.each([
  ["shop.label", { app: 1, labels: 2, careful: 0 }],
  ["shop.price(cents)", { app: 1, labels: 0, careful: 0 }],
])("the loss of %s breaks silenced uses too, and no guarded one", (name, breaks) => {
  expect(breaksBy(["app", "labels", "careful", "--remove", name])).toEqual(breaks);
});

test("a project that cannot be checked costs only itself", () => {
  const args = ["faulty", "nowhere", "app", "--remove", "shop.label"];
  expect(breaksBy(args)).toEqual({ faulty: null, nowhere: null, app: 1 });
  const { stderr } = impact(args);
  expect(stderr).toMatch(/faulty could not be checked: .*sundown\.toml/);
  expect(stderr).toContain("nowhere could not be checked: no such folder.");
});

test.each([
  [[], "Say what changes, with --upgrade or --remove."],
  [["--remove", "shop..label"], "expected a qualified name"],
  [["--remove", "shop.lable"], "--remove shop.lable: no project's environment has it."],
  [["--remove", "shop.price(cent)"], "--remove shop.price(cent): no project's environment has it."],
  [["--upgrade", "missing.whl"], "missing.whl: no such file or folder."],
])("%j is an error", (args, cause) => {
  const { status, stderr } = impact(["app", ...args]);
  expect(status).toBe(2);
  expect(stderr).toContain(cause);
});
