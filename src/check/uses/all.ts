import { childrenOf, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import type { UseKind } from "../use-kind.ts";
import { ABSENT_KEYWORD, ABSENT_MEMBER } from "./absent-members.ts";
import { ABSENT_IMPORT, ABSENT_NAME } from "./absent-names.ts";
import { DISPATCH } from "./builtins.ts";
import { CALL } from "./calls.ts";
import { CLASS_BODY } from "./class-bodies.ts";
import { OVERRIDE, SUBCLASSING } from "./classes.ts";
import { HOOK_IMPLEMENTATION } from "./conventions/hooks.ts";
import { SETTING } from "./conventions/settings.ts";
import { CONVENTIONAL_VARIABLE } from "./conventions/variables.ts";
import { CPYTHON_KINDS } from "./cpython/all.ts";
import { DYNAMIC_IMPORT, IMPORT, IMPORT_FROM } from "./imports.ts";
import { INDEX_CONVERSION } from "./indexes.ts";
import { KEY } from "./keys.ts";
import { AUGMENTED_ASSIGNMENT, BINARY_OPERATOR, SUBSCRIPT, UNARY_OPERATOR } from "./operators.ts";
import { PATCH_TARGET } from "./patch-targets.ts";
import { CLASS_PATTERN } from "./patterns.ts";
import { PRIVATE_NAME } from "./private-names.ts";
import { AWAIT, FORMAT_FIELD, LOOP, TRUTH_TEST, WITH } from "./protocols.ts";
import { REFERENCE } from "./references.ts";
import { NAMED_ATTRIBUTE } from "./reflection.ts";
import { MEMBER_OF_REMOVED_CLASS } from "./removed-classes.ts";
import { UNKNOWN_RECEIVER } from "./unknown-receivers.ts";

const USE_KINDS: UseKind[] = [
  REFERENCE,
  UNKNOWN_RECEIVER,
  IMPORT,
  IMPORT_FROM,
  DYNAMIC_IMPORT,
  NAMED_ATTRIBUTE,
  PATCH_TARGET,
  DISPATCH,
  INDEX_CONVERSION,
  SUBSCRIPT,
  UNARY_OPERATOR,
  BINARY_OPERATOR,
  AUGMENTED_ASSIGNMENT,
  TRUTH_TEST,
  LOOP,
  AWAIT,
  WITH,
  FORMAT_FIELD,
  CALL,
  KEY,
  SUBCLASSING,
  CLASS_BODY,
  OVERRIDE,
  CLASS_PATTERN,
  PRIVATE_NAME,
  ABSENT_IMPORT,
  ABSENT_NAME,
  ABSENT_MEMBER,
  ABSENT_KEYWORD,
  MEMBER_OF_REMOVED_CLASS,
  SETTING,
  CONVENTIONAL_VARIABLE,
  HOOK_IMPLEMENTATION,
  ...CPYTHON_KINDS,
];

const BY_TRIGGER: UseKind[][] = [];
for (const nodeType of Object.values(Kind)) BY_TRIGGER[nodeType] = USE_KINDS.filter(({ on }) => on.includes(nodeType));
const NONE: never[] = [];

export function kindsTriggeredBy({ nodeType }: ParseNode): UseKind[] {
  return BY_TRIGGER[nodeType] ?? NONE;
}

/** The children that may hold a use. The name of a definition, a keyword or an attribute is no use by itself. */
export function childrenWithUses(node: ParseNode): readonly ParseNode[] {
  switch (node.nodeType) {
    case Kind.Name:
    case Kind.Number:
    case Kind.Constant:
    case Kind.ImportAs:
    case Kind.ImportFrom:
    case Kind.Global:
    case Kind.Nonlocal:
    case Kind.PatternCapture:
    case Kind.PatternMappingExpandEntry:
      return NONE;
    case Kind.MemberAccess:
      return [node.d.leftExpr];
    case Kind.Argument:
      return [node.d.valueExpr];
    case Kind.PatternAs:
      return node.d.orPatterns;
    case Kind.StringList:
      return node.d.strings.filter(({ nodeType }) => nodeType === Kind.FormatString);
    case Kind.Module:
    case Kind.Suite:
    case Kind.StatementList:
      return node.d.statements;
    default: {
      const bound = "name" in node.d ? node.d.name : undefined;
      return bound ? childrenOf(node).filter((child) => child !== bound) : childrenOf(node);
    }
  }
}
