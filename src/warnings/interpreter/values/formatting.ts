import { getAttribute } from "../attributes.ts";
import type { Machine } from "../machine.ts";
import { either } from "./choices.ts";
import { getItem } from "./items.ts";
import { valuesOf } from "./sequences.ts";
import { lookUp } from "./tables.ts";
import { show } from "./text.ts";
import { int, str, type Table, unknown, type Value } from "./values.ts";

const PERCENT = /%(?:\((\w+)\))?[-#0 +]*\d*(?:\.\d+)?([a-zA-Z%])/g;
const BRACES = /\{\{|\}\}|\{(\w*)((?:\.\w+|\[\w+\])*)(?:!([rsa]))?(?::[^{}]*)?\}/g;

function field(m: Machine, fields: Value, name: string): Value {
  if (fields.kind !== "table" && fields.kind !== "view") return unknown();
  const found = lookUp(m, fields, str(name));
  return either(m, found.when, found.value, fields.kind === "table" && fields.missing ? fields.missing : unknown());
}

/** `template % operand`. */
export function formatPercent(m: Machine, template: string, operand: Value): string {
  const values = operand.kind === "sequence" && operand.type === "tuple" ? valuesOf(m, operand) : [operand];
  let next = 0;
  return template.replace(PERCENT, (_, name: string | undefined, code: string) => {
    if (code === "%") return "%";
    const value = name === undefined ? values?.[next++] : field(m, operand, name);
    return show(m, value ?? unknown(), { label: name, asRepr: code === "r" });
  });
}

/** `template.format(...)`. */
export function formatBraces(m: Machine, template: string, values: Value[], keywords: Table): string {
  let next = 0;
  return template.replace(BRACES, (whole, name: string | undefined, steps: string, conversion: string | undefined) => {
    if (name === undefined) return whole.charAt(0);
    let value =
      (/^\d*$/.test(name) ? values[name === "" ? next++ : Number(name)] : field(m, keywords, name)) ?? unknown();
    for (const [, attribute, key = ""] of steps.matchAll(/\.(\w+)|\[(\w+)\]/g)) {
      if (attribute) value = getAttribute(m, value, attribute);
      else value = getItem(m, value, /^\d+$/.test(key) ? int(Number(key)) : str(key));
    }
    return show(m, value, { label: /^\d*$/.test(name) ? "" : name + steps, asRepr: conversion === "r" });
  });
}
