import { expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { project, writeFiles } from "../support/project.ts";

const LIBRARY = {
  "lib/shop-3.2.dist-info/METADATA": "Name: shop\nVersion: 3.2\nRequires-Python: >=3.10\n",
  "lib/shop/__init__.py": `import itertools
import warnings
__version__ = "3.2"
def price(item, *, tax=0): ...
def total(items):
    """Adds up.

    .. versionadded:: 1.1

    :param items: What to add.

        .. versionadded:: 3.1
    """
def cost(item):
    warnings.warn("cost is deprecated since 2.0", DeprecationWarning, stacklevel=2)
    return price(item)
def fee(item):
    warnings.warn("fee is deprecated", DeprecationWarning, stacklevel=2)
    return price(item)
def add(items):
    warnings.warn("add is deprecated since 3.0", DeprecationWarning, stacklevel=2)
    return total(items)
def chunks(*args, **kwargs):
    warnings.warn("chunks is deprecated since 1.0", DeprecationWarning, stacklevel=2)
    return itertools.batched(*args, **kwargs)
`,
};
const USES = "import shop\nshop.cost(1)\nshop.fee(1)\nshop.add([])\nshop.chunks([], 2)\n";

/** For each finding, `safe`, or the bound that its fix names. */
async function verdicts(cwd: string, cache = false) {
  const { findings } = await check({ cwd, paths: ["main.py"], searchPath: ["lib"], pythonVersion: "3.13", cache });
  return findings.map(({ fix }) => (fix?.safe ? "safe" : /\((needs .*)\)$/.exec(fix?.title ?? "")?.[1]));
}

function requiring(python: string, shop: string, main = USES) {
  const pyproject = `[project]\nrequires-python = "${python}"\ndependencies = ["${shop}"]`;
  return project({ ...LIBRARY, "pyproject.toml": pyproject, "main.py": main });
}

test("a replacement is known from the deprecation on, from its `versionadded`, or else in the installed release", async () => {
  expect(await verdicts(requiring(">=3.12", "shop>=3.2"))).toEqual(["safe", "safe", "safe", "safe"]);
  expect(await verdicts(requiring(">=3.10", "shop>=1.5"))).toEqual([
    "needs shop>=2.0, and pyproject.toml allows 1.5",
    "needs shop>=3.2, and pyproject.toml allows 1.5",
    "safe",
    "needs Python>=3.12, and pyproject.toml allows 3.10",
  ]);
});

test("with no bound the installed release counts, unless the oldest Python cannot have it", async () => {
  expect(await verdicts(requiring(">=3.12", "shop"))).toEqual(["safe", "safe", "safe", "safe"]);
  const [cost, , add] = await verdicts(requiring(">=3.8", "shop"));
  expect([cost, add]).toEqual(["needs shop>=2.0, and Python 3.8 gets an older release than the one installed", "safe"]);
});

test("a version test raises the bound for the code under it", async () => {
  const main = `import itertools, sys, shop
if sys.version_info >= (3, 12):
    shop.chunks([], 2)
if sys.version_info >= (3, 11):
    shop.chunks([], 2)
`;
  expect(await verdicts(requiring(">=3.10", "shop", main))).toEqual([
    "safe",
    "needs Python>=3.12, and pyproject.toml allows 3.10",
  ]);
});

test("a version test around a use does not protect the import above it", async () => {
  const main = "import shop\nfrom shop import cost\nif shop.__version__ >= '2.0':\n    cost(1)\n    shop.cost(1)\n";
  const needed = "needs shop>=2.0, and pyproject.toml allows 1";
  expect(await verdicts(requiring(">=3.10", "shop>=1", main))).toEqual([needed, needed, "safe"]);
});

test("a project that still supports Python 2 keeps the names that work there", async () => {
  expect(await verdicts(requiring(">=2.7", "shop", "from collections import Sized\n"))).toEqual([
    "needs Python>=3.3, and pyproject.toml allows 2.7",
  ]);
});

test("a cached result follows the bounds", async () => {
  const cwd = project({ ...LIBRARY, "main.py": "import shop\nshop.cost(1)\n" });
  expect(await verdicts(cwd, true)).toEqual(["safe"]);
  writeFiles(cwd, { "requirements.txt": "shop>=1\n" });
  expect(await verdicts(cwd, true)).toEqual(["needs shop>=2.0, and requirements.txt allows 1"]);
  writeFiles(cwd, { "requirements.txt": "shop>=two\n" });
  expect(await verdicts(cwd, true)).toEqual(["needs shop>=2.0, and the bound in requirements.txt cannot be read"]);
  writeFiles(cwd, { "setup.py": 'setup(install_requires=["shop>=2"])\n' });
  expect(await verdicts(cwd, true)).toEqual(["safe"]);
});
