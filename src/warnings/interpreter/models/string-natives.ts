import { formulaOf } from "../logic/formulas.ts";
import { matches, patternOf } from "../values/argument-tests.ts";
import { boolOf } from "../values/choices.ts";
import { formatBraces } from "../values/formatting.ts";
import { contentsOf, valuesOf } from "../values/sequences.ts";
import { newTable } from "../values/tables.ts";
import { exactText, isExact, show } from "../values/text.ts";
import { int, numberOf, sequence, str, unknown, type Value } from "../values/values.ts";
import type { Native } from "./natives.ts";

/** For a method that works on a text with holes, given arguments that are all known texts. */
function transform(change: (text: string, ...given: string[]) => string): Native {
  return (_, [self, ...rest]) => {
    const given = rest.flatMap((value) => exactText(value) ?? []);
    return self?.kind === "str" && given.length === rest.length ? str(change(self.value, ...given)) : undefined;
  };
}

/** For one that needs the whole text. */
function analysis(take: (text: string, given: string | undefined, count: number) => Value): Native {
  return (_, [self, first, second], keywords) => {
    const [text, given] = [exactText(self), exactText(first)];
    if (text === undefined || (first && given === undefined) || keywords.entries.size > 0) return undefined;
    return take(text, given, numberOf(second) ?? Infinity);
  };
}

function strip(fromStart: boolean, fromEnd: boolean): Native {
  return transform((text, characters = " \t\r\n") => {
    let [start, end] = [0, text.length];
    while (fromStart && start < end && characters.includes(text.charAt(start))) start++;
    while (fromEnd && start < end && characters.includes(text.charAt(end - 1))) end--;
    return text.slice(start, end);
  });
}

function affix(isPrefix: boolean): Native {
  return (m, [self, given = unknown(), ...rest]) => {
    const affixes = (given.kind === "sequence" ? valuesOf(m, given) : [given])?.map(exactText);
    if (!affixes?.every((each) => each !== undefined) || rest.length > 0) return undefined;
    if (self?.kind === "argument") {
      const choices = `(?:${affixes.map((each) => patternOf(self, each)).join("|")})`;
      return boolOf(m, matches(m, self, isPrefix ? `^${choices}` : `${choices}$`));
    }
    if (self?.kind !== "str") return undefined;
    const isFound = affixes.some((each) => (isPrefix ? self.value.startsWith(each) : self.value.endsWith(each)));
    return isFound || isExact(self.value) ? boolOf(m, formulaOf(isFound)) : undefined;
  };
}

function texts(type: "list" | "tuple", parts: string[]): Value {
  return sequence(type, parts.map(str));
}

function partition(text: string, separator: string, at: number, missing: string[]): Value {
  return texts("tuple", at < 0 ? missing : [text.slice(0, at), separator, text.slice(at + separator.length)]);
}

const fold: Native = (_, [self]) =>
  self?.kind === "argument" && self.view === "itself" ? { ...self, view: "folded" } : undefined;

export const STRING_NATIVES: Record<string, Native> = {
  "str.format": (m, [self, ...values], keywords) =>
    self?.kind === "str" ? str(formatBraces(m, self.value, values, keywords)) : undefined,
  "str.format_map": (m, [self, fields]) =>
    self?.kind === "str"
      ? str(formatBraces(m, self.value, [], fields?.kind === "table" ? fields : newTable(m)))
      : undefined,
  "str.join": (m, [self, parts = unknown()]) => {
    if (self?.kind !== "str") return undefined;
    const values = valuesOf(m, parts);
    if (values) return str(values.map((value) => show(m, value)).join(self.value));
    const likely = contentsOf(m, parts).items.map(({ value }) => show(m, value));
    return unknown(likely.length > 0 && likely.length <= 6 ? str(likely.join(self.value)) : undefined);
  },
  "str.strip": strip(true, true),
  "str.lstrip": strip(true, false),
  "str.rstrip": strip(false, true),
  "str.lower": transform((text) => text.toLowerCase()),
  "str.upper": transform((text) => text.toUpperCase()),
  "str.capitalize": transform((text) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase()),
  "str.replace": transform((text, old = "", next = "") => (old === "" ? text : text.split(old).join(next))),
  "str.removeprefix": transform((text, prefix = "") => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
  "str.removesuffix": transform((text, suffix = "") =>
    suffix && text.endsWith(suffix) ? text.slice(0, -suffix.length) : text,
  ),
  "str.startswith": affix(true),
  "str.endswith": affix(false),
  "str.count": analysis((text, part = "") => int(text.split(part).length - 1)),
  "str.splitlines": analysis((text) => texts("list", text === "" ? [] : text.replace(/\n$/, "").split("\n"))),
  "str.split": analysis((text, separator, count) => {
    const parts = separator === undefined ? (text.match(/\S+/g) ?? []) : text.split(separator);
    return texts(
      "list",
      parts.length > count + 1 ? [...parts.slice(0, count), parts.slice(count).join(separator)] : parts,
    );
  }),
  "str.rsplit": analysis((text, separator = " ", count) => {
    const parts = text.split(separator);
    const kept = parts.length - count;
    return texts("list", kept > 1 ? [parts.slice(0, kept).join(separator), ...parts.slice(kept)] : parts);
  }),
  "str.partition": analysis((text, separator = "") =>
    partition(text, separator, text.indexOf(separator), [text, "", ""]),
  ),
  "str.rpartition": analysis((text, separator = "") =>
    partition(text, separator, text.lastIndexOf(separator), ["", "", text]),
  ),

  "argument.lower": fold,
  "argument.upper": fold,
  "argument.casefold": fold,
  "argument.startswith": affix(true),
  "argument.endswith": affix(false),

  // The result is not known, but for a message the text that went in is near enough.
  "re.sub": (_, [, , text]) => unknown(text),
  "builtins._release": (_, [version]) => {
    const numbers = /^v?(\d+(?:\.\d+)*)/.exec(exactText(version) ?? "")?.[1]?.replace(/(?:\.0+)+$/, "");
    return numbers === undefined
      ? undefined
      : sequence(
          "tuple",
          numbers.split(".").map((part) => int(Number(part))),
        );
  },
};
