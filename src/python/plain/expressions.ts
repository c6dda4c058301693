import { NOT_PLAIN, T, type Token } from "./tokens.ts";

/** What an expression can stand as: something that can be assigned to, several such, or a value alone. */
export type Form = "name" | "member" | "targets" | "value";

const BEGINS = new Set([
  T.name,
  T.constant,
  T["..."],
  T.string,
  T.bytes,
  T["("],
  T["["],
  T["{"],
  T.sign,
  T["~"],
  T.not,
  T.lambda,
  T.await,
  T["*"],
]);
const JOINS = new Uint8Array(128);
for (const token of [T.sign, T.binary, T["*"], T["**"], T["/"], T["@"]]) JOINS[token] = 1;
for (const token of [T.comparison, T.in, T.is, T.not]) JOINS[token] = 2;
for (const token of [T.and, T.or]) JOINS[token] = 3;
const MAX_DEPTH = 60;
const MAX_OPERANDS = 200;

/** Passes over the expressions of Python's grammar, and throws at anything else. */
export class ExpressionReader {
  protected at = 0;
  private depth = 0;

  constructor(private readonly tokens: Uint8Array) {}

  protected peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] as Token;
  }

  protected takes(token: Token): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  protected expect(token: Token): void {
    this.demand(this.takes(token));
  }

  protected demand(holds: boolean): void {
    if (!holds) throw NOT_PLAIN;
  }

  protected isAtExpression(): boolean {
    return BEGINS.has(this.peek());
  }

  /** One or more, parted by commas. `level` is the weakest operator that is taken: see `JOINS`. */
  protected list(level = 4, mayName = false): Form {
    const isStarred = this.peek() === T["*"];
    const first = this.item(level, mayName);
    this.demand(!isStarred || this.peek() === T[","]);
    return this.peek() === T[","] ? this.rest(first, level, mayName) : first;
  }

  protected listOrYield(): Form {
    if (!this.takes(T.yield)) return this.list();
    if (this.takes(T.from)) this.expression();
    else if (this.isAtExpression()) this.list();
    return "value";
  }

  protected named(): Form {
    if (this.peek() !== T.name || this.peek(1) !== T[":="]) return this.expression();
    this.at += 2;
    this.expression();
    return "value";
  }

  protected expression(): Form {
    this.demand(++this.depth < MAX_DEPTH);
    let form: Form = "value";
    if (this.takes(T.lambda)) {
      this.parameters(T[":"]);
      this.expression();
    } else {
      form = this.operation(3);
      if (this.takes(T.if)) {
        this.operation(3);
        this.expect(T.else);
        this.expression();
        form = "value";
      }
    }
    this.depth--;
    return form;
  }

  /** With the token that closes them. Only those of a `def` have annotations. */
  protected parameters(close: Token): void {
    let stage: "required" | "optional" | "keywords" | "closed" = "required";
    let mayHaveSlash = false;
    for (let count = 0; !this.takes(close); count++) {
      this.demand(stage !== "closed");
      const stars = this.takes(T["*"]) ? 1 : this.takes(T["**"]) ? 2 : 0;
      this.demand(stars !== 1 || stage !== "keywords");
      if (stars === 0 && this.takes(T["/"])) {
        this.demand(mayHaveSlash);
        mayHaveSlash = false;
      } else if (stars === 1 && this.peek() === T[","]) this.demand(this.peek(1) === T.name);
      else {
        this.expect(T.name);
        if (close !== T[":"] && this.takes(T[":"])) this.expression();
        const hasDefault = stars === 0 && this.takes(T["="]);
        if (hasDefault) this.expression();
        this.demand(hasDefault || stars > 0 || stage !== "optional");
        if (hasDefault && stage === "required") stage = "optional";
        mayHaveSlash ||= count === 0;
      }
      if (stars > 0) [stage, mayHaveSlash] = [stars === 1 ? "keywords" : "closed", false];
      this.demand(this.takes(T[","]) || this.peek() === close);
    }
  }

  /** After the opening bracket. */
  protected arguments(): void {
    let stage = 0;
    for (let count = 0; !this.takes(T[")"]); count++) {
      const isKeyword = this.peek() === T.name && this.peek(1) === T["="];
      const stars = this.takes(T["*"]) ? 1 : this.takes(T["**"]) ? 2 : 0;
      if (isKeyword) this.at += 2;
      if (isKeyword || stars > 0) this.expression();
      else this.named();
      // After a keyword only keywords and stars may come, and after `**` only keywords and `**`.
      this.demand(isKeyword || stage <= stars);
      stage = Math.max(stage, isKeyword ? 1 : stars === 2 ? 2 : 0);
      if (count === 0 && !isKeyword && stars === 0 && this.comprehends()) this.demand(this.peek() === T[")"]);
      this.demand(this.takes(T[","]) || this.peek() === T[")"]);
    }
  }

  private item(level: number, mayName: boolean): Form {
    if (this.takes(T["*"])) return this.operation(1) === "value" ? "value" : "targets";
    return level < 4 ? this.operation(level) : mayName ? this.named() : this.expression();
  }

  private rest(first: Form, level: number, mayName: boolean): Form {
    let isTarget = first !== "value";
    while (this.takes(T[","]) && this.isAtExpression()) isTarget = this.item(level, mayName) !== "value" && isTarget;
    return isTarget ? "targets" : "value";
  }

  private operation(level: number): Form {
    const form = this.operand(level === 3);
    let count = 0;
    for (let joins = JOINS[this.peek()] as number; joins > 0 && joins <= level; joins = JOINS[this.peek()] as number) {
      if (this.takes(T.not)) this.expect(T.in);
      else if (this.takes(T.is)) this.takes(T.not);
      else this.at++;
      this.operand(joins === 3);
      this.demand(++count < MAX_OPERANDS);
    }
    return count > 0 ? "value" : form;
  }

  private operand(mayDeny: boolean): Form {
    const start = this.at;
    while (mayDeny && this.takes(T.not));
    while (this.takes(T.sign) || this.takes(T["~"]));
    this.takes(T.await);
    const isBare = this.at === start;
    let form = this.atom();
    for (let count = 0; ; count++) {
      this.demand(count < MAX_OPERANDS && (count > 0 || isBare || this.at - start < MAX_OPERANDS));
      if (this.takes(T["."])) this.expect(T.name);
      else if (this.takes(T["["])) this.subscript();
      else if (this.takes(T["("])) this.arguments();
      else return isBare ? form : "value";
      form = this.peek(-1) === T[")"] ? "value" : "member";
    }
  }

  private atom(): Form {
    const token = this.tokens[this.at++] as Token;
    if (token === T.name) return "name";
    if (token === T["("] || token === T["["]) return this.sequence(token === T["("] ? T[")"] : T["]"]);
    if (token === T["{"]) this.display();
    else if (token === T.string || token === T.bytes) {
      while (this.takes(token) || (this.takes(T.field) && this.field()));
    } else this.demand(token === T.constant || token === T["..."]);
    return "value";
  }

  private field(): boolean {
    this.list();
    this.expect(T["}"]);
    return true;
  }

  private sequence(close: Token): Form {
    if (this.takes(close)) return "targets";
    const isStarred = this.peek() === T["*"];
    const isYield = close === T[")"] && this.peek() === T.yield;
    let form = isYield ? this.listOrYield() : this.item(4, true);
    if (!isStarred && !isYield && this.comprehends()) form = "value";
    else if (!isYield && (this.peek() === T[","] || close === T["]"])) form = this.rest(form, 4, true);
    else this.demand(!isStarred);
    this.expect(close);
    return form;
  }

  private display(): void {
    let isMapping: boolean | undefined;
    for (let count = 0; !this.takes(T["}"]); count++) {
      const stars = this.takes(T["*"]) ? 1 : this.takes(T["**"]) ? 2 : 0;
      if (stars > 0) this.operation(1);
      else this.expression();
      const isEntry = stars === 0 && this.takes(T[":"]);
      if (isEntry) this.expression();
      isMapping ??= isEntry || stars === 2;
      this.demand(isMapping === (isEntry || stars === 2));
      if (count === 0 && stars === 0 && this.comprehends()) this.demand(this.peek() === T["}"]);
      this.demand(this.takes(T[","]) || this.peek() === T["}"]);
    }
  }

  private subscript(): void {
    do {
      const isBound = (): boolean => this.isAtExpression() && this.peek() !== T["*"];
      if (this.peek() !== T[":"]) this.expression();
      for (let colons = 0; colons < 2 && this.takes(T[":"]); colons++) if (isBound()) this.expression();
    } while (this.takes(T[","]) && this.peek() !== T["]"]);
    this.expect(T["]"]);
  }

  private comprehends(): boolean {
    const start = this.at;
    while (this.peek() === T.for || this.peek() === T.async) {
      this.takes(T.async);
      this.expect(T.for);
      this.demand(this.list(1) !== "value");
      this.expect(T.in);
      this.operation(3);
      while (this.takes(T.if)) this.operation(3);
    }
    return this.at > start;
  }
}
