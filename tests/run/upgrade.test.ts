import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../../src/index.ts";
import type { Report } from "../../src/model/finding.ts";
import { checkJson } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";
import { distribution, NEW_SHOP, NEW_SHOP_CODE, OLD_SHOP, SHOPPER, wheel, within } from "../support/wheels.ts";

const WHEEL = "wheels/shop-2.0-py3-none-any.whl";
const EFFECTS = ["2 removed breaks", "3 removed breaks", "4 deprecated warns"];
const APP = ["app", "--search-path", "old"];

function shop(more: Record<string, string | Buffer> = {}) {
  return project({ "app/main.py": SHOPPER, ...within("old", OLD_SHOP), [WHEEL]: wheel(NEW_SHOP), ...more });
}

function effectsIn({ findings }: Pick<Report, "findings">) {
  return findings.map(({ line, rule, upgrade }) => `${line} ${rule} ${upgrade ?? "as before"}`);
}

/** pip sees the project's wheels, and no index. */
function offline(cwd: string) {
  return { env: { PIP_NO_INDEX: "1", PIP_FIND_LINKS: join(cwd, "wheels") } };
}

test("a deprecated member or keyword whose definition is dropped breaks, though a hook could supply it", () => {
  const warn = 'warnings.warn("It is deprecated", FutureWarning, stacklevel=2)';
  const hook = "    def __getattr__(self, name):\n        return getattr(self.data, name)\n";
  const old = `import warnings\nclass Frame:\n${hook}    def grow(self):\n        ${warn}\n    def quiet(self): ...
    def sort(self, fast=None):\n        if fast is not None:\n            ${warn}\n`;
  const fresh = `from _native import timed\nclass Frame:\n${hook}    @timed\n    def sort(self): ...\n`;
  const cwd = project({
    "app/main.py": "from shop import Frame\nFrame().grow()\nFrame().quiet()\nFrame().sort(fast=True)\nFrame().sort()\n",
    ...within("old", distribution("shop", "1.0", { "shop/__init__.py": old })),
    ...within("new", distribution("shop", "2.0", { "shop/__init__.py": fresh })),
  });
  expect(effectsIn(checkJson(cwd, [...APP, "--upgrade", "new"]))).toEqual(["2 removed breaks", "4 removed breaks"]);
});

describe("what --upgrade takes", () => {
  const sources: [string, string, Record<string, string>][] = [
    ["a wheel", WHEEL, {}],
    ["a site-packages", "new", within("new", NEW_SHOP)],
    [
      "a checkout",
      "new",
      { ...within("new/src", NEW_SHOP_CODE), "new/pyproject.toml": '[project]\nname = "shop"\nversion = "2.0"\n' },
    ],
    [
      "an environment",
      "env",
      { ...within("env/lib/python3.11/site-packages", NEW_SHOP), "env/pyvenv.cfg": "version = 3.11.7\n" },
    ],
    ["a requirement", "shop==2.0", {}],
    ["a bare name", "shop", {}],
  ];
  test.each(sources)("%s", (_, what, files) => {
    const cwd = shop(files);
    const report = checkJson(cwd, [...APP, "--python-version", "3.11", "--upgrade", what], offline(cwd));
    expect(effectsIn(report)).toEqual(EFFECTS);
    expect(report.upgrades).toEqual([{ package: "shop", from: "1.0", to: "2.0" }]);
    expect(report.stderr).toContain("shop 1.0 to 2.0: 2 lines break, 1 starts to warn.");
    expect(report.stderr.includes(`Fetching ${what} with`)).toBe(what.startsWith("shop"));
    expect(existsSync(join(cwd, "ran"))).toBe(false);
    expect(readdirSync(join(cwd, "old")).sort()).toEqual(["shop", "shop-1.0.dist-info"]);
  });

  test("a path in the settings", () => {
    const cwd = shop({ "pyproject.toml": `[tool.sundown]\nupgrade = ["${WHEEL}"]\n` });
    expect(effectsIn(checkJson(cwd, APP))).toEqual(EFFECTS);
  });

  test("a path in the API", async () => {
    const cwd = shop(within("new", NEW_SHOP));
    const report = await check({ cwd, paths: ["app"], searchPath: ["old"], upgrade: ["new"], cache: false });
    expect(effectsIn(report)).toEqual(EFFECTS);
  });

  test("a dependency comes along only if the installed one will not do", () => {
    const tax = (version: string, code: string) => distribution("tax", version, { "tax.py": code });
    const ink = (version: string, code: string) => distribution("ink", version, { "ink.py": code });
    const cwd = shop({
      "app/main.py": "import ink, tax\ntax.rate\nink.black\n",
      ...within("old", { ...tax("1.0", "rate = 1"), ...ink("1.0", "black = 1") }),
      [WHEEL]: wheel(distribution("shop", "2.0", NEW_SHOP_CODE, ["tax>=2", "ink"])),
      "wheels/tax-2.0-py3-none-any.whl": wheel(tax("2.0", "")),
      "wheels/ink-2.0-py3-none-any.whl": wheel(ink("2.0", "")),
    });
    const fetched = checkJson(cwd, [...APP, "--upgrade", "shop"], offline(cwd));
    expect(fetched.places).toEqual(["app/main.py:2 tax.rate"]);
    expect(fetched.stderr).toContain("tax 1.0 to 2.0: 1 line breaks, 0 start to warn.");
    const alone = checkJson(cwd, [...APP, "--upgrade", WHEEL]);
    expect(alone.places).toEqual([]);
    expect(alone.stderr).toContain("shop requires tax>=2, and was checked with 1.0.");
    const both = checkJson(cwd, [...APP, "--upgrade", WHEEL, "--upgrade", "wheels/tax-2.0-py3-none-any.whl"]);
    expect(both.places).toEqual(fetched.places);
  });
});

describe("what --upgrade refuses", () => {
  /** The size that the central directory states for the first entry. */
  function claiming(size: number, bytes: Buffer) {
    bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02") + 24);
    return bytes;
  }
  const wheels: [string, Buffer, string][] = [
    ["text", Buffer.from("not a zip"), "the wheel is damaged"],
    ["nothing", Buffer.alloc(0), "the wheel is damaged"],
    ["half a wheel", wheel(NEW_SHOP).subarray(0, 400), "the wheel is damaged"],
    [
      "an entry that is longer than it says",
      claiming(20, wheel(NEW_SHOP)),
      "shop/__init__.py does not match its RECORD",
    ],
    ["a zip without metadata", wheel(NEW_SHOP_CODE), "this is not a wheel"],
    [
      "a path upwards",
      wheel({ ...NEW_SHOP, "shop/../../out.py": "" }),
      "the path shop/../../out.py in the wheel leaves its folder",
    ],
    ["a Windows path", wheel({ ...NEW_SHOP, "C:\\out.py": "" }), "leaves its folder"],
    ["too much", claiming(2 ** 31, wheel(NEW_SHOP, 0)), "the wheel unpacks to more than the limit of 1 GB"],
  ];
  test.each(wheels)("a wheel that is %s", (_, bytes, cause) => {
    const cwd = shop({ [WHEEL]: bytes });
    const { status, stdout, stderr } = sundown(cwd, ["check", ...APP, "--upgrade", WHEEL]);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(`--upgrade ${WHEEL}: `);
    expect(stderr).toContain(cause);
    expect(readdirSync(join(cwd, ".cache/sundown/upgrades"))).toEqual([]);
  });

  test.each([
    ["missing.whl", "--upgrade missing.whl: no such file or folder."],
    ["shop.tar.gz", "neither a wheel nor an interpreter"],
    ["notes", "--upgrade notes: no Python package is in this folder."],
    ["shop @ file:///shop.whl", "expected a wheel, a folder, an interpreter or a requirement"],
    ["shop --pre", "expected a wheel, a folder, an interpreter or a requirement"],
    ["shop==9", "pip could not fetch a wheel for it"],
  ])("%s", (what, cause) => {
    const cwd = shop({ "shop.tar.gz": "", "notes/todo.txt": "" });
    const { status, stderr } = sundown(cwd, ["check", ...APP, "--upgrade", what], offline(cwd));
    expect(status).toBe(2);
    expect(stderr).toContain(cause);
  });

  test("to build a source distribution", () => {
    const cwd = shop({ "wheels/shop-3.0.zip": wheel({ "shop-3.0/setup.py": 'raise SystemExit("it was built")' }) });
    const { status, stderr } = sundown(cwd, ["check", ...APP, "--upgrade", "shop==3.0"], offline(cwd));
    expect(status).toBe(2);
    expect(stderr).toContain("No matching distribution");
    expect(stderr).not.toContain("it was built");
  });

  test("a requirement in the settings", () => {
    const cwd = shop({ "pyproject.toml": '[tool.sundown]\nupgrade = ["shop==2.0"]\n' });
    const { status, stderr } = sundown(cwd, ["check", ...APP], offline(cwd));
    expect(status).toBe(2);
    expect(stderr).toMatch(/pyproject\.toml.*settings may not cause a download/);
    expect(stderr).not.toContain("Fetching");
  });
});

describe("with both versions at hand", () => {
  test("the old one explains and fixes what the new one drops", () => {
    const cwd = shop();
    const args = [...APP, "--upgrade", WHEEL];
    expect(checkJson(cwd, args).findings[0]?.message).toBe(
      "`shop.cost` does not exist in shop 2.0. cost() is deprecated, as it was ambiguous",
    );
    sundown(cwd, ["check", ...args, "--fix"]);
    expect(readFileSync(join(cwd, "app/main.py"), "utf8")).toBe(SHOPPER.replace("cost", "price"));
  });

  test("each use is judged by what changes for it", () => {
    const frame = "class Frame:\n    def __getattr__(self, column): return self.__dict__['columns'][column]\n";
    const idle = "import warnings\ndef idle(): warnings.warn('idle is deprecated', DeprecationWarning, stacklevel=2)\n";
    const cwd = shop({
      "old/shop/__init__.py": `__version__ = "1.0"\n${idle}${frame}    def append(self, row): ...\nclass Till:\n    def ring(self): ...\n`,
      "old/shop/legacy.py": "",
      "old/shop_extras.py": "",
      "old/shop-1.0.dist-info/top_level.txt": "shop\nshop_extras\n",
      [WHEEL]: wheel(distribution("shop", "2.0", { "shop/__init__.py": `__version__ = "2.0"\n${idle}${frame}` })),
      "app/main.py": `import shop
import shop.legacy
import shop_extras
def add(frame):
    frame.append(1)
    frame.total
add(shop.Frame())
shop.idle()
shop.never
if shop.__version__ < "2":
    shop.Till()
shop.Till().ring()
`,
    });
    expect(effectsIn(checkJson(cwd, [...APP, "--upgrade", WHEEL]))).toEqual([
      "2 removed breaks",
      "3 removed breaks",
      "5 removed breaks",
      "8 deprecated as before",
      "9 removed as before",
      "12 removed breaks",
    ]);
  });
});
