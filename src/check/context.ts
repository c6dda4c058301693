import type { Catalog } from "../catalog/catalog.ts";
import type { StagedDeprecation } from "../catalog/staged.ts";
import type { Access } from "../model/condition.ts";
import type { InferredValue } from "../python/flow/inference/answers.ts";
import type { Referent } from "../python/index/referent.ts";
import type { ParseNode } from "../python/syntax/nodes.ts";
import type { BoundFile, Program } from "../python/types/program.ts";
import type { Operands, Signatures } from "../python/types/signatures.ts";
import type { Value } from "../python/types/values.ts";
import type { FileInference } from "./lookup/inferred.ts";

export interface Span {
  start: number;
  end: number;
}

/** Something deprecated that an expression may stand for. A union gives one for each member. */
export interface Subject {
  deprecations: StagedDeprecation[];
  /** How it is called, as a bound callable. */
  signatures(): Signatures;
  /** It is a method reached through its class, so that the first argument is `self`. */
  takesSelf?: boolean;
  /** For a member: whether the receiver is an instance. */
  onInstance?: boolean;
  /** For a name in a module: how it was reached. */
  referent?: Referent;
  /** The receiver's type has other members, which lead elsewhere. */
  isOneOfSeveral?: boolean;
  /** The receiver has no declared type, and inference found it. */
  inferred?: Provenance;
}

/** How an expression came to be taken for a value. */
export interface Provenance {
  expression: ParseNode;
  value: InferredValue;
  /** Every way in which the expression gets a value was followed. */
  isComplete: boolean;
  /** What may arrive in its place, where nothing shows which does. */
  rivals: Value[];
}

/** Where and how a subject is used. */
export interface Site {
  /** The expression or statement. */
  node: ParseNode;
  /** The name or operator. */
  span: Span;
  access: Access;
  operands?: Operands;
}

/** A use that meets, or may meet, the condition of a deprecation. */
export interface Match {
  site: Site;
  subject: Subject;
  /** The site's span, or that of the argument concerned. */
  span: Span;
  /** What each origin says. The first is the one to believe. */
  deprecations: [StagedDeprecation, ...StagedDeprecation[]];
  parameter: string | null;
  isCertain: boolean;
}

/** A private name that does not exist once it is mangled. */
export interface Misspelling {
  node: ParseNode;
  span: Span;
  symbol: string;
  message: string;
  suggestion: string | undefined;
}

/** What the finders of uses work with, for one file. */
export interface Context {
  file: BoundFile;
  text: string;
  program: Program;
  catalog: Catalog;
  inference: FileInference;
  /** See `WideValues`. It is slow, so ask it last. */
  mayWellHave(node: ParseNode, names: readonly string[]): boolean;
  /** The files of the run. A result that has asked for them is made again when any of them changes. */
  neighbours(): string[];
  referents: Map<ParseNode, Referent | undefined>;
  matches: Match[];
  /** `undefined` when the rule is off. */
  misspellings: Misspelling[] | undefined;
}

export function spanOf({ start, length }: { start: number; length: number }): Span {
  return { start, end: start + length };
}
