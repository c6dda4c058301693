/** A number that touches the keyword after it: `1if ready else 2` becomes `1 if ready else 2`. */
import { endOf, Kind } from "../../python/syntax/nodes.ts";
import { spanOf } from "../context.ts";
import type { CompileTimeKind } from "./kind.ts";

export const NUMBER_BEFORE_KEYWORD: CompileTimeKind = {
  near: /\b\d[\w.]{0,40}?(?=(?:and|else|for|i[fns]|not|or)\b)/g,
  find(node, { text }) {
    const end = endOf(node);
    // In a file that compiles, a letter right after a number can only start a keyword.
    if (node.nodeType !== Kind.Number || !/[a-z]/.test(text[end] ?? "")) return [];
    const fix = { title: "Add a space", safe: true, changes: [{ start: end, end, text: " " }] };
    return [{ id: "number-before-keyword", span: spanOf(node), fix }];
  },
};
