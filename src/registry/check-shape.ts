/** Whether each field of a table is known and of the right type, in words that say how to mend it. */
import * as z from "zod";
import { unknownName } from "../model/unknown-name.ts";
import { isTable, type Path } from "./documents.ts";

export interface Reporter {
  error(path: Path, message: string): void;
  warn(path: Path, message: string): void;
}

export function checkShape<T>(schema: z.ZodType<T>, value: unknown, report: Reporter): T | undefined {
  inspect(schema, value, [], report);
  return schema.safeParse(value).data;
}

function inspect(schema: z.core.$ZodType, value: unknown, path: Path, report: Reporter): void {
  const field = `\`${path.filter((part) => typeof part === "string").join(".")}\``;
  if (schema instanceof z.ZodOptional) {
    if (value !== undefined) inspect(schema.unwrap(), value, path, report);
  } else if (schema instanceof z.ZodObject && (isTable(value) || value === undefined)) {
    const known = Object.keys(schema.shape);
    for (const key of Object.keys(value ?? {}).filter((each) => !known.includes(each))) {
      report.warn([...path, key], unknownName("field", key, known));
    }
    for (const key of known) inspect(schema.shape[key], value?.[key], [...path, key], report);
  } else if (schema instanceof z.ZodArray && Array.isArray(value) && value.length > 0) {
    for (const [index, item] of value.entries()) inspect(schema.element, item, [...path, index], report);
  } else if (value === undefined) {
    report.error(path, `${field} is missing. Add it: ${wanted(schema)}.`);
  } else if (!z.safeParse(schema, value).success) {
    report.error(path, whyWrong(schema, value, field));
  }
}

function whyWrong(schema: z.core.$ZodType, value: unknown, field: string): string {
  if (typeof value === "number" && field.includes("version")) {
    return `${field} is a number, so that 3.10 would read as 3.1. Put the version in quotes.`;
  }
  const choices = choicesOf(schema);
  const odd = [value].flat().find((each) => typeof each === "string" && !choices.includes(each));
  if (choices.length > 0 && typeof odd === "string") return `${field} has the ${unknownName("value", odd, choices)}`;
  const isEmpty = typeof value === "string" ? value.trim() === "" : Array.isArray(value) && value.length === 0;
  return `${field} ${isEmpty ? "is empty" : `cannot be ${JSON.stringify(value)}`}. It takes ${wanted(schema)}.`;
}

function choicesOf(schema: z.core.$ZodType): string[] {
  if (schema instanceof z.ZodEnum) return schema.options.map(String);
  if (schema instanceof z.ZodArray) return choicesOf(schema.element);
  return schema instanceof z.ZodUnion ? [...new Set(schema.options.flatMap(choicesOf))] : [];
}

function wanted(schema: z.core.$ZodType): string {
  if (schema instanceof z.ZodEnum) return `one of ${schema.options.join(", ")}`;
  if (schema instanceof z.ZodUnion) return schema.options.map(wanted).join(", or ");
  if (schema instanceof z.ZodArray) return schema.element instanceof z.ZodObject ? "a list of tables" : "a list";
  if (schema instanceof z.ZodObject) return `a table with ${Object.keys(schema.shape).join(", ")}`;
  if (schema instanceof z.ZodLiteral) return String(schema.value);
  if (schema instanceof z.ZodBoolean) return "true or false";
  if (schema instanceof z.ZodNumber) return "a whole number";
  const meaning = z.globalRegistry.get(schema)?.description;
  return meaning ? `text in quotes (${meaning.charAt(0).toLowerCase()}${meaning.slice(1)})` : "text in quotes";
}
