/** Turns a docstring's notice into the parts of a deprecation: its versions, its advice and its condition. */
import type { Parameter } from "../../model/condition.ts";
import { ALWAYS, and, argument, type Condition, not, or } from "../../model/condition.ts";
import { type Advice, type Lifecycle, type Removal, suggested, UNKNOWN_LIFECYCLE } from "../../model/deprecation.ts";
import { factsIn } from "../../model/message-facts.ts";
import { compareVersions } from "../../model/version.ts";
import type { Formal } from "../../python/index/signatures.ts";
import { positionIn } from "../../python/index/signatures.ts";
import type { Extent } from "./extent.ts";
import type { Notice } from "./notices.ts";
import { plainText } from "./plain-text.ts";

/** The timetable and the advice that a notice gives. */
export function factsOf(notice: Notice): { lifecycle: Lifecycle; advice: Advice } {
  const facts = factsIn(notice.text, null);
  const removedIn = notice.removedIn ?? facts.removedIn;
  // Authors sometimes give the directive the version of the removal.
  const deprecatedIn = [notice.deprecatedIn, facts.deprecatedIn].find(
    (version) => version !== null && (removedIn === null || compareVersions(version, removedIn) < 0),
  );
  const isKept = /\b(?:will not|won't|never) be removed(?! (?:before|until|in)\b)|\bno plans? to remove/i.test(
    notice.text,
  );
  const removal: Removal = removedIn
    ? { state: "scheduled", version: removedIn }
    : { state: isKept ? "notplanned" : "tbd" };
  const soft = /\bsoft[- ]deprecated/i.test(plainText(notice.text));
  const replacements = facts.replacements.map(suggested);
  return {
    lifecycle: { ...UNKNOWN_LIFECYCLE, deprecatedIn: deprecatedIn ?? null, removal, soft },
    advice: { message: plainText(notice.text) || null, reason: null, replacements, url: null },
  };
}

/** The uses that an extent covers. `parameter` is the one that the notice stands under, if any. */
export function conditionOf(extent: Extent, notice: Notice, signature: Formal[] | null, parameter?: string): Condition {
  switch (extent.kind) {
    case "whole":
      return parameter === undefined ? ALWAYS : passing(parameter, signature);
    case "parameters":
      return or(...extent.names.map((name) => passing(name, signature)));
    case "values":
      return argument(parameterIn(signature, extent.parameter), { kind: "value", values: extent.values });
    case "subclassing":
      return { kind: "access", access: "subclass" };
    case "part": {
      const words: Condition = { kind: "opaque", text: plainText(notice.text || notice.preamble) || "in some uses" };
      if (parameter === undefined) return words;
      const passed = passing(parameter, signature);
      return and(extent.isAboutDefault ? not(passed) : passed, words);
    }
  }
}

function passing(name: string, signature: Formal[] | null): Condition {
  const kind = signature?.find((each) => each.name === name)?.kind;
  if (kind !== "kwargs")
    return argument(parameterIn(signature, name), { kind: kind === "args" ? "by-position" : "passed" });
  const named = signature?.filter((each) => each.kind === "either" || each.kind === "keyword") ?? [];
  return { kind: "other-keyword", except: named.map((each) => each.name) };
}

function parameterIn(signature: Formal[] | null, name: string): Parameter {
  return signature === null ? { name } : { name, position: positionIn(signature, name) };
}
