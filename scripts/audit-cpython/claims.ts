/** What an entry claims of one Python version, held against what that version does. */
import { type Lifecycle, qualifiedName, removalVersion, stageAt } from "../../src/model/deprecation.ts";
import { compareVersions } from "../../src/model/version.ts";
import { lifecycleOf } from "../../src/registry/deprecations.ts";
import { type Fields, listOf, OTHER_KEYWORDS } from "../../src/registry/fields.ts";
import { argumentsOf, bareName, type Entry, targetsOf } from "../../src/registry/registry.ts";
import { EXEMPT } from "./exemptions.ts";
import type { Answers, Outcome, Questions } from "./interpreters.ts";

export interface Observation extends Answers {
  isPyodide: boolean;
  cNames: Map<string, boolean> | undefined;
}

export interface Verdict {
  about: "name" | "parameter" | "replacement" | "warning" | "failure";
  /** What contradicts the entry, or `undefined` when the claim holds. */
  fault: string | undefined;
}

export function namesOf(fields: Fields): string[] {
  return targetsOf(fields).map(qualifiedName);
}

/** Whether it is about every use, so that the name itself goes. */
export function isWhole(fields: Fields): boolean {
  return argumentsOf(fields).length === 0 && !fields.behavior;
}

/** A name without dots on an entry about an argument is a parameter. */
function replacementsOf({ domain, fields }: Entry): string[] {
  const names = fields.replace?.thirdparty ? [] : listOf(fields.replace?.name).map(bareName);
  return names.filter((name) => domain === "c" || name.includes(".") || argumentsOf(fields).length === 0);
}

export function questionsFor(entries: Entry[], surface: boolean): Questions {
  const python = entries.filter(({ domain }) => domain === "py");
  const plain = python.map(({ fields }) => fields).filter((fields) => isWhole(fields) && !fields.example);
  const uses = plain
    .filter(({ name }) => name)
    .flatMap((fields) => namesOf(fields).map((name) => [name, lifecycleOf(fields).warnsFrom !== false] as const));
  return {
    imports: plain.filter(({ name }) => !name).flatMap(namesOf),
    uses: Object.fromEntries(uses.filter(([name]) => !EXEMPT.needsMore(name))),
    names: python.flatMap((entry) => [...namesOf(entry.fields), ...replacementsOf(entry)]),
    examples: python.flatMap(({ fields }) => fields.example ?? []),
    programs: entries.flatMap(({ domain, fields }) => (domain === "none" && fields.example) || []),
    surface,
  };
}

export function verdictsOn(entry: Entry, seen: Observation): Verdict[] {
  const { domain, fields } = entry;
  if (domain === "none") return new Claim(fields, seen, () => true).onExample();
  if (domain !== "py" && !(domain === "c" && seen.cNames)) return [];
  const names = namesOf(fields).filter((name) => !(seen.isPyodide && EXEMPT.notInPyodide(name)));
  if (names.length === 0) return [];
  const exists = (name: string): boolean =>
    domain === "c" ? seen.cNames?.has(name) === true : seen.names[name]?.exists === true;
  const claim = new Claim(fields, seen, exists);
  const present = domain === "py" ? names.filter(exists) : [];
  return [
    ...names.flatMap((name) => claim.onName(name)),
    ...replacementsOf(entry).flatMap((name) => claim.onReplacement(name)),
    ...present.flatMap((name) => [...claim.onParameters(name), ...claim.onUse(name)]),
    ...(present.length > 0 ? claim.onExample() : []),
  ];
}

function verdict(about: Verdict["about"], holds: boolean, fault: string): Verdict[] {
  return [{ about, fault: holds ? undefined : fault }];
}

class Claim {
  private readonly lifecycle: Lifecycle;
  private readonly next: string;
  private readonly isRemoved: boolean;
  /** It must be there: it is deprecated, or the next version removes it. */
  private readonly isDue: boolean;

  constructor(
    private readonly fields: Fields,
    private readonly seen: Observation,
    private readonly exists: (name: string) => boolean,
  ) {
    this.lifecycle = lifecycleOf(fields);
    const stage = stageAt(this.lifecycle, seen.version);
    this.next = seen.version.replace(/\d+$/, (minor) => String(Number(minor) + 1));
    const removal = removalVersion(this.lifecycle);
    this.isRemoved = removal !== null && this.hasReached(removal);
    this.isDue = stage === "deprecated" || removal === this.next;
  }

  onName(name: string): Verdict[] {
    if (this.isRemoved && isWhole(this.fields) && this.fields.error !== false) {
      return verdict("name", !this.exists(name), `${name} still exists`);
    }
    // No headers may be at hand for the version that deprecates a C name. Unlike a Python shim, it is never new then.
    const isDue = this.isDue || (!this.fields.module && this.lifecycle.deprecatedIn === this.next);
    return isDue && this.canTell(name) ? verdict("name", this.exists(name), `${name} does not exist`) : [];
  }

  onReplacement(name: string): Verdict[] {
    const since = this.fields.replace?.version;
    if ((since && !this.hasReached(since)) || !this.canTell(name)) return [];
    return verdict("replacement", this.exists(name), `the replacement ${name} does not exist`);
  }

  onParameters(name: string): Verdict[] {
    const signature = this.seen.names[name]?.signature;
    if (!signature || !(this.isDue || this.isRemoved)) return [];
    return argumentsOf(this.fields).flatMap((argument) =>
      listOf(argument.name).flatMap((parameter) => {
        const place = signature.positional.indexOf(parameter);
        const isThere = place >= 0 || signature.keywords.includes(parameter);
        const goes = !(argument.kind || argument.type || argument.value || this.fields.example);
        if (parameter === OTHER_KEYWORDS || (this.isRemoved && !goes)) return [];
        if (this.isRemoved) return verdict("parameter", !isThere, `${name} still has \`${parameter}\``);
        // With an index, the entry may name the parameter otherwise than this version does.
        if (argument.index === undefined) {
          return signature.isOpen || this.fields.example
            ? []
            : verdict("parameter", isThere, `${name} has no \`${parameter}\``);
        }
        return place < 0
          ? []
          : verdict("parameter", place === argument.index, `\`${parameter}\` of ${name} is at ${place}`);
      }),
    );
  }

  onUse(name: string): Verdict[] {
    const outcome = this.seen.uses[name];
    const isPlain = isWhole(this.fields) && !this.fields.example;
    return outcome && isPlain && !this.isRemoved ? this.onWarning(name, outcome) : [];
  }

  onExample(): Verdict[] {
    const { example = "", error } = this.fields;
    return (this.seen.examples[example] ?? []).flatMap((outcome, index) => {
      const subject = `use ${index + 1} of the example`;
      const ending = outcome.error ? `raises ${outcome.error}` : "raises nothing";
      if (this.isRemoved) {
        const holds = error === undefined ? outcome.error !== null : outcome.error === (error || null);
        return verdict("failure", holds, `after the removal, ${subject} ${ending}`);
      }
      // What has warned may go on to fail, as for a file that is not there.
      const runs = outcome.error === null || outcome.warnings.length > 0;
      return [
        ...(this.isDue ? verdict("failure", runs, `${subject} ${ending}`) : []),
        ...this.onWarning(subject, outcome),
      ];
    });
  }

  private onWarning(subject: string, { warnings, error }: Outcome): Verdict[] {
    const { warnsFrom } = this.lifecycle;
    const { withdrawn } = this.fields.version;
    if (
      warnsFrom === false ||
      (withdrawn && this.hasReached(withdrawn)) ||
      (warnsFrom !== null && !this.hasReached(warnsFrom))
    ) {
      return verdict("warning", warnings.length === 0, `${subject} gives a ${warnings[0]}`);
    }
    const { raises } = this.fields;
    const holds = raises ? warnings.includes(raises) : warnings.length > 0;
    return verdict(
      "warning",
      holds,
      `${subject} gives no ${raises || "warning"}${error ? `, and raises ${error}` : ""}`,
    );
  }

  private hasReached(version: string): boolean {
    return compareVersions(this.seen.version, version) >= 0;
  }

  /** Whether the absence of the name would prove anything. */
  private canTell(name: string): boolean {
    return this.exists(name) || !(EXEMPT.optional(name) || (this.seen.isPyodide && EXEMPT.notInPyodide(name)));
  }
}
