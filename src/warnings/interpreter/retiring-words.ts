/** A warning of an ordinary category, such as `UserWarning`, is a deprecation when its words plainly retire some code. */

/** Holds for the source of any such message, however it is put together. */
export const MAY_RETIRE = /deprecated|be removed/gi;

const RETIRES =
  /\b(?:is|are|was|were|been|now) deprecated\b|\bdeprecated (?:since|in|as of) |\bwill be removed (?:in|from) (?:a future|the next|(?:\w+ ){0,2}v?\d+\.\d)/i;
const KIND_OF_CODE = /\b(?:function|method|class|module|package|property|attribute|parameter|argument|keyword)s?\b/i;

/**
 * `shrink() is deprecated`, `The argument 'trained' will be removed in 0.20`. What is retired has to be called code, or
 * be one of the `names`, so that `This file format is deprecated` does not count.
 */
export function retiresCode(message: string, names: { definitions: string[]; parameters: string[] }): boolean {
  return message.split(/(?<=[.!;])\s+/).some((sentence) => {
    const retired = sentence.slice(0, Math.max(0, sentence.replace(/\s/g, " ").search(RETIRES)));
    const words: string[] = retired.match(/\w+/g) ?? [];
    // Parameters are often plain words, so one counts only where it is written as code.
    const quoted = [...retired.matchAll(/[`'"](\w+)[`'"=]|(\w+)=|(\w+_\w+)/g)].flatMap((match) => match.slice(1));
    return (
      KIND_OF_CODE.test(retired) ||
      names.definitions.some((name) => words.includes(name)) ||
      names.parameters.some((name) => quoted.includes(name))
    );
  });
}
