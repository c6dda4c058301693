import { InputError } from "../model/errors.ts";

/** Now, or the time that a reproducible build gives in `SOURCE_DATE_EPOCH`. */
export function generationTime(): string {
  const epoch = process.env.SOURCE_DATE_EPOCH?.trim();
  if (epoch && !/^\d{1,11}$/.test(epoch))
    throw new InputError(`SOURCE_DATE_EPOCH is "${epoch}". Set it to a whole number of seconds since 1970.`);
  return (epoch ? new Date(Number(epoch) * 1000) : new Date()).toISOString().replace(/\.\d+Z$/, "Z");
}
