import { createHash } from "node:crypto";
import { strToU8, zipSync } from "fflate";

type Texts = Record<string, string>;

/** The files of an installed distribution: its code and its metadata. */
export function distribution(name: string, version: string, code: Texts, requires: string[] = []): Texts {
  const metadata = `${name}-${version}.dist-info`;
  const headers = requires.map((each) => `Requires-Dist: ${each}\n`).join("");
  const files = {
    ...code,
    [`${metadata}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n${headers}`,
    [`${metadata}/WHEEL`]: "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
  };
  const rows = Object.entries(files).map(
    ([path, text]) => `${path},sha256=${createHash("sha256").update(text).digest("base64url")},${text.length}\n`,
  );
  return { ...files, [`${metadata}/RECORD`]: `${rows.join("")}${metadata}/RECORD,,\n` };
}

export function wheel(files: Texts, level: 0 | 6 = 6) {
  const entries = Object.entries(files).map(([path, text]) => [path, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

export function within(folder: string, files: Texts): Texts {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
}

export const OLD_SHOP = distribution("shop", "1.0", {
  "shop/__init__.py": `import warnings

def price(item, cents=False): return 1

def cost(item):
    warnings.warn("cost() is deprecated, as it was ambiguous", DeprecationWarning, stacklevel=2)
    return price(item)

def stock(): return 2
def label(): return 3
`,
});

/** Importing it would leave a file behind. */
export const NEW_SHOP_CODE = {
  "shop/__init__.py": `import warnings
open("ran", "w")

def price(item): return 1

def stock():
    warnings.warn("stock() is deprecated", DeprecationWarning, stacklevel=2)

def label(): return 3
`,
};

export const NEW_SHOP = distribution("shop", "2.0", NEW_SHOP_CODE);

/** With shop 2.0, lines 2 and 3 break, and line 4 starts to warn. */
export const SHOPPER = 'import shop\nshop.cost("a")\nshop.price("a", cents=True)\nshop.stock()\nshop.label()\n';
