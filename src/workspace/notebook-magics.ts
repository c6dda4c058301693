/** Turns what IPython accepts in a cell into Python, without moving anything. */

/** Cell magics whose body is Python that runs in the notebook's own scope. */
const PYTHON_CELL_MAGICS = new Set(["time", "timeit", "prun", "capture", "debug", "memit", "snakeviz", "pyinstrument"]);
const CELL_MAGIC = /^\s*%%(\w*).*/;

/** The rest of a line, and the lines that a backslash joins to it. */
const REST = String.raw`(?:\\\r?\n|.)*`;
const ESCAPED_LINE = new RegExp(`[%!?,;/]${REST}`, "y");
const HELP_LINE = /[\p{L}\p{N}_.*[\]-]+\?{1,2}[ \t]*$/muy;
/** IPython takes the commonest magics without their `%`. */
const AUTOMAGIC =
  /(?:(?:pip|conda|cd|ls|cat|mkdir|rm|cp|mv|run|env|load_ext|autoreload|matplotlib|time|timeit)[ \t]+(?!(?:if|in|is|and|or|not)\b)(?:[\w~"'$]|--?[a-z]|\.\.|\.?\/\S).*|cd[ \t]+[./~][ \t]*$)/my;
const CAPTURED_OUTPUT = new RegExp(String.raw`(?<==[ \t]*)(?:!(?!=)|%(?=[a-z]))${REST}`, "iy");
const COMMENT_OR_STRING =
  /#.*|"""(?:\\[\s\S]|[^\\])*?(?:"""|$)|'''(?:\\[\s\S]|[^\\])*?(?:'''|$)|"(?:\\\r\n|\\[\s\S]|[^\\"\r\n])*"?|'(?:\\\r\n|\\[\s\S]|[^\\'\r\n])*'?|\\\r?\n/y;

const FIRST_PROMPT = /[ \t]*(?:>>>|In ?\[[\d ]*\]:)(?: |$)/my;
const NEXT_PROMPT = /[ \t]*\.{3,}(?::? |:?$)/my;

/**
 * Blanks the prompts of a pasted session, such as `>>> ` and `In [1]: `, which IPython strips. Each ends in a form
 * feed, after which Python counts a line's indentation anew.
 */
export function withoutPrompts(source: string): string {
  if (!/>>>|In ?\[/.test(source)) return source;
  let code = "";
  let hasPrompts = false;
  while (code.length < source.length) {
    const at = code.length;
    const isLineStart = at === 0 || "\r\n".includes(source.charAt(at - 1));
    // On its own, `...` is Python.
    const prompt: string | false | undefined =
      isLineStart && (matchAt(FIRST_PROMPT, source, at) ?? (hasPrompts && matchAt(NEXT_PROMPT, source, at)));
    hasPrompts ||= Boolean(prompt);
    code += prompt ? "\f".padStart(prompt.length) : (matchAt(COMMENT_OR_STRING, source, at) ?? source.charAt(at));
  }
  return code;
}

/** A cell's source with all that only IPython understands blanked out. Every offset and line end stays in place. */
export function withoutMagics(source: string): string {
  const [header, name = ""] = CELL_MAGIC.exec(source) ?? [];
  if (header === undefined) return withoutLineMagics(source);
  return PYTHON_CELL_MAGICS.has(name) ? blank(header) + withoutMagics(source.slice(header.length)) : blank(source);
}

/** What ends the string or the brackets that a cell leaves open, so that they do not swallow the cells after it. */
export function closersOf(code: string): string {
  const open: string[] = [];
  let quotes = "";
  for (let at = 0; at < code.length; ) {
    const token = matchAt(COMMENT_OR_STRING, code, at) ?? code.charAt(at);
    const start = /^(?:"""|''')/.exec(token)?.[0];
    if (start && !token.slice(start.length).endsWith(start)) quotes = start;
    if ("([{".includes(token)) open.unshift(")]}".charAt("([{".indexOf(token)));
    if (")]}".includes(token)) open.shift();
    at += token.length;
  }
  return (quotes && ` ${quotes}`) + (open.length > 0 ? `\n${open.join("")}` : "");
}

export function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}

/** A `%` or `!` is a magic only where a statement starts or after `=`, and never in brackets or strings. */
function withoutLineMagics(source: string): string {
  let code = "";
  let depth = 0;
  let isAtStart = true;
  while (code.length < source.length) {
    const at = code.length;
    const matchOf = (pattern: RegExp) => matchAt(pattern, source, at);
    const line: string | false | undefined =
      isAtStart && (matchOf(ESCAPED_LINE) ?? matchOf(HELP_LINE) ?? matchOf(AUTOMAGIC));
    const magic = line || (depth === 0 && matchOf(CAPTURED_OUTPUT));
    const token: string = magic || (matchOf(COMMENT_OR_STRING) ?? source.charAt(at));
    // A statement or a value must remain. `_` is IPython's last result, whose type is unknown.
    code += magic ? (line ? "0" : "_") + blank(magic.slice(1)) : token;
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth = Math.max(0, depth - 1);
    isAtStart = depth === 0 && ("\r\n".includes(token) || (isAtStart && " \t\f".includes(token)));
  }
  return code;
}

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}
