import { expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { project, writeFiles } from "../support/project.ts";

const DJANGO = {
  "lib/django/__init__.py": "",
  "lib/django/conf/__init__.py": `import warnings
class UserSettingsHolder:
    def __setattr__(self, name, value):
        if name == "LOCALISE":
            warnings.warn("LOCALISE is deprecated.", DeprecationWarning)
`,
};
const launcher = (module: string) => `import os\nos.environ.setdefault("DJANGO_SETTINGS_MODULE", "${module}")\n`;

async function reportedIn(cwd: string, paths: string[]) {
  const { findings } = await check({ cwd, paths, searchPath: ["lib"], pythonVersion: "3.13" });
  return findings.map(({ path }) => path);
}

test("a settings module is known when it is checked alone, and the cache follows the file that names it", async () => {
  const setting = "LOCALISE = True\n";
  const cwd = project({ ...DJANGO, "shop/a.py": setting, "shop/b.py": setting, "manage.py": launcher("shop.a") });
  for (const paths of [["shop"], ["shop", "manage.py"]]) {
    for (const name of ["a", "b"]) {
      writeFiles(cwd, { "manage.py": launcher(`shop.${name}`) });
      expect(await reportedIn(cwd, paths)).toEqual([`shop/${name}.py`]);
    }
  }
});

test("the cache follows a module that only a doctest or a patch names", async () => {
  const cwd = project({
    "lib/empty.py": "",
    "app/shop/__init__.py": "",
    "app/shop/till.py": "def open(): ...\n",
    "app/example.py": '"""\n>>> from shop import till\n>>> till.open()\n"""\n',
    "app/patching.py": 'from unittest import mock\nmock.patch("shop.till.open")\n',
  });
  expect(await reportedIn(cwd, ["app"])).toEqual([]);
  writeFiles(cwd, { "app/shop/till.py": 'import warnings\n@warnings.deprecated("No.")\ndef open(): ...\n' });
  expect(await reportedIn(cwd, ["app"])).toEqual(["app/example.py", "app/patching.py"]);
});

test.each([
  ['"oven"', "expected a table"],
  ['{ hooks = "oven", variable = "COAL" }', "exactly one of"],
  ['{ hooks = "oven.specs" }', "oven.specs needs `prefix` or `marker`"],
  ['{ hooks = "oven.specs", prefx = "oven_" }', 'Did you mean "prefix"'],
  ['{ variable = "COAL", reader = "load" }', "`reader` must be a qualified name"],
  ['{ settings = "oven.options", setter = "oven.set", calls = [1] }', "`calls` must be a qualified name"],
])("the convention %s is refused", async (table, cause) => {
  const cwd = project({ "sundown.toml": `convention = [${table}]\n`, "main.py": "" });
  await expect(check({ cwd })).rejects.toThrow(cause);
  await expect(check({ cwd })).rejects.toThrow("sundown.toml");
});
