/** The kinds that recognise what the language or the standard library deprecates, where no name on the line says so. */
import { AST_KEYWORD } from "./ast-keywords.ts";
import { AWAITED_COROUTINE } from "./awaited-coroutines.ts";
import { COPIED_ITERATOR } from "./copied-iterators.ts";
import { DECIMAL_FORMAT } from "./decimal-format.ts";
import { ENUM_INNER_CLASS } from "./enum-inner-classes.ts";
import { EVENT_LOOP } from "./event-loop.ts";
import { IMPORT_HOOK } from "./import-hooks.ts";
import { MOCK_ASSERTION } from "./mock-assertions.ts";
import { MODULE_CACHED } from "./module-cached.ts";
import { NOT_IMPLEMENTED } from "./not-implemented.ts";
import { PACKED_STRUCTURE } from "./packed-structures.ts";
import { PROTOCOL_CHECK } from "./protocol-checks.ts";
import { REGULAR_EXPRESSION } from "./regular-expressions.ts";
import { SQLITE_PARAMETERS } from "./sqlite-parameters.ts";
import { TEST_RESULT } from "./test-results.ts";

export const CPYTHON_KINDS = [
  AST_KEYWORD,
  AWAITED_COROUTINE,
  COPIED_ITERATOR,
  DECIMAL_FORMAT,
  ENUM_INNER_CLASS,
  EVENT_LOOP,
  IMPORT_HOOK,
  MOCK_ASSERTION,
  MODULE_CACHED,
  NOT_IMPLEMENTED,
  PACKED_STRUCTURE,
  PROTOCOL_CHECK,
  REGULAR_EXPRESSION,
  SQLITE_PARAMETERS,
  TEST_RESULT,
];
