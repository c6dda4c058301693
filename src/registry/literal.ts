import type { Constant } from "../model/constant.ts";

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", "0": "\0", "\\": "\\", "'": "'", '"': '"' };

/** An `arg.value`: a Python literal other than a container, or a qualified name such as an enum member's. */
export function parseLiteral(written: string | number | boolean): Constant | undefined {
  if (typeof written === "boolean") return { kind: "bool", value: written };
  const text = String(written).trim();
  if (text === "None") return { kind: "none" };
  if (text === "True" || text === "False") return { kind: "bool", value: text === "True" };
  const number = /^([-+]?)(\.?\d[\w.+-]*)$/.exec(text);
  if (number) {
    const value = Number(number[2]?.replaceAll("_", "")) * (number[1] === "-" ? -1 : 1);
    return Number.isNaN(value) ? undefined : { kind: /^[-+]?[\d_]*[.e]/i.test(text) ? "float" : "int", value };
  }
  const [, prefix = "", , body] = /^([bru]{0,2})(["'])((?:\\.|(?!\2)[^\\])*)\2$/is.exec(text) ?? [];
  if (body !== undefined) {
    return { kind: /b/i.test(prefix) ? "bytes" : "str", value: /r/i.test(prefix) ? body : unescaped(body) };
  }
  return /^~?[A-Za-z_]\w*(?:\.\w+)+$/.test(text) ? { kind: "named", name: text.replace("~", "") } : undefined;
}

function unescaped(body: string): string {
  return body.replace(
    /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|(.))/g,
    (all, byte?: string, unit?: string, letter?: string) =>
      letter === undefined ? String.fromCharCode(Number.parseInt(byte ?? unit ?? "", 16)) : (ESCAPES[letter] ?? all),
  );
}
