/** The built-in functions, the methods and the parts of the standard library that version tests call. */
import type { Truth } from "../../model/use.ts";
import {
  asSequence,
  asText,
  boolean,
  combined,
  compares,
  contains,
  EQUAL,
  exactNumber,
  exactText,
  joined,
  type Known,
  LAST_MICRO,
  number,
  sequence,
  shown,
  sliceOf,
  text,
  truthOf,
} from "./version-values.ts";

function integerOf(value: Known): Known {
  if (value?.kind !== "text") return value?.kind === "number" ? value : undefined;
  if (value.isOpen) return value.value === "" ? number(0, LAST_MICRO) : undefined;
  return /^\d+$/.test(value.value) ? number(Number(value.value)) : undefined;
}

function split(whole: Known, separator: Known, limit: Known): Known {
  const [source, mark] = [asText(whole), separator ? exactText(separator) : " "];
  if (!source || !mark) return undefined;
  const pieces = source.value.split(mark);
  const kept = Math.min(pieces.length - 1, exactNumber(limit) ?? Infinity);
  const last = text(pieces.slice(kept).join(mark), source.isOpen);
  return sequence([...pieces.slice(0, kept).map((piece) => text(piece)), last], source.isOpen);
}

function partition(whole: Known, separator: Known): Known {
  const [head, tail] = asSequence(split(whole, separator, number(1)))?.items ?? [];
  return tail && sequence([head, separator, tail]);
}

function join(separator: Known, parts: Known): Known {
  if (parts?.kind !== "sequence" || parts.isOpen) return undefined;
  return joined(parts.items.flatMap((part, at) => (at > 0 ? [separator, part] : [part])));
}

function floatOf(value: Known): Known {
  const digits = exactText(value) ?? "";
  return /^\d+(?:\.\d+)?$/.test(digits) ? number(Number(digits)) : undefined;
}

function startsWith(whole: Known, prefix: Known): Truth {
  if (prefix?.kind === "sequence")
    return combined(
      prefix.items.map((each) => startsWith(whole, each)),
      true,
    );
  const length = exactText(prefix)?.length;
  return length === undefined ? undefined : compares(sliceOf(asText(whole), 0, length), prefix, EQUAL);
}

function isDigits(value: Known): Known {
  const digits = exactText(value);
  return digits === undefined ? undefined : boolean(/^\d+$/.test(digits));
}

type Operation = (...values: Known[]) => Known;

export const BUILTINS = new Map<string, Operation>([
  ["int", integerOf],
  ["float", floatOf],
  ["callable", (value) => (value?.kind === "object" || value?.kind === "none" ? boolean(truthOf(value)) : undefined)],
  ["str", shown],
  ["tuple", asSequence],
  ["list", asSequence],
  ["bool", (value) => boolean(truthOf(value))],
]);

/** The methods of `str`, and one of a specifier. The receiver is the first value. */
export const METHODS = new Map<string, Operation>([
  ["split", split],
  ["partition", partition],
  ["join", join],
  ["contains", (whole, part) => (whole?.kind === "specifier" ? boolean(contains(whole, part)) : undefined)],
  ["startswith", (whole, prefix) => boolean(startsWith(whole, prefix))],
  ["isdigit", isDigits],
  ["isnumeric", isDigits],
  ["isdecimal", isDigits],
]);

/** What the standard library says of a Python such as `3.13`, by the name of the variable or the function. */
export function pythonValue(name: string, version: string): Known {
  const [major = 3, minor = 0] = version.split(".").map(Number);
  const hex = major * 2 ** 24 + minor * 2 ** 16;
  switch (name) {
    case "sys.version_info":
      return sequence([number(major), number(minor), number(0, LAST_MICRO), undefined, undefined]);
    case "sys.hexversion":
      return number(hex + 0xf0, hex + 0xffff);
    case "sys.version":
    case "platform.python_version()":
      return text(`${major}.${minor}.`, true);
    case "platform.python_version_tuple()":
      return sequence([text(`${major}`), text(`${minor}`), text("", true)]);
    case "sysconfig.get_python_version()":
      return text(`${major}.${minor}`);
    default:
      return undefined;
  }
}
