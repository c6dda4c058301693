import { ExpressionReader } from "./expressions.ts";
import { NOT_PLAIN, T, Tokenizer } from "./tokens.ts";

/**
 * Whether a text is well-formed Python in its everyday syntax. It takes a small part of the time of a parse, and nearly
 * every file passes. `false` says nothing: the parser then has to tell a fault from tabs, `match` or newer syntax.
 */
export function isPlainPython(text: string): boolean {
  try {
    new StatementReader(new Tokenizer(text).all()).module();
    return !text.includes("\0");
  } catch (error) {
    if (error === NOT_PLAIN) return false;
    throw error;
  }
}

interface Within {
  inFunction: boolean;
  inLoop: boolean;
}

const OUTSIDE: Within = { inFunction: false, inLoop: false };

class StatementReader extends ExpressionReader {
  module(): void {
    while (this.peek() !== T.end) this.statement(OUTSIDE);
  }

  private statement(within: Within): void {
    const isDecorated = this.peek() === T["@"];
    while (this.takes(T["@"])) {
      this.named();
      this.expect(T.newline);
    }
    const isAsync = this.takes(T.async);
    if (this.takes(T.def)) this.function();
    else if (!isAsync && this.takes(T.class)) this.class();
    else if (isDecorated) this.demand(false);
    else if (this.takes(T.for)) this.for(within);
    else if (this.takes(T.with)) this.with(within);
    else if (isAsync) this.demand(false);
    else if (this.takes(T.try)) this.try(within);
    else if (this.takes(T.while)) this.while(within);
    else if (this.takes(T.if)) this.if(within);
    else this.line(within);
  }

  private while(within: Within): void {
    this.named();
    this.loop(within);
  }

  private if(within: Within): void {
    do {
      this.named();
      this.suite(within);
    } while (this.takes(T.elif));
    if (this.takes(T.else)) this.suite(within);
  }

  private suite(within: Within): void {
    this.expect(T[":"]);
    if (this.takes(T.newline)) {
      this.expect(T.indent);
      do this.statement(within);
      while (!this.takes(T.dedent));
    } else this.line(within);
  }

  private function(): void {
    this.expect(T.name);
    this.expect(T["("]);
    this.parameters(T[")"]);
    if (this.takes(T["->"])) this.expression();
    this.suite({ inFunction: true, inLoop: false });
  }

  private class(): void {
    this.expect(T.name);
    if (this.takes(T["("])) this.arguments();
    this.suite(OUTSIDE);
  }

  private for(within: Within): void {
    this.demand(this.list(1) !== "value");
    this.expect(T.in);
    this.list();
    this.loop(within);
  }

  private loop(within: Within): void {
    this.suite({ ...within, inLoop: true });
    if (this.takes(T.else)) this.suite(within);
  }

  private with(within: Within): void {
    const isBracketed = this.peek() === T["("] && this.hasAliasInBrackets() && this.takes(T["("]);
    do {
      this.expression();
      if (this.takes(T.as)) this.demand(this.expression() !== "value");
    } while (this.takes(T[","]) && !(isBracketed && this.peek() === T[")"]));
    if (isBracketed) this.expect(T[")"]);
    this.suite(within);
  }

  private hasAliasInBrackets(): boolean {
    for (let ahead = 1, depth = 1; depth > 0 && this.peek(ahead) !== T.newline; ahead++) {
      const token = this.peek(ahead);
      if (token === T.as) return true;
      depth += token === T["("] ? 1 : token === T[")"] ? -1 : 0;
    }
    return false;
  }

  private try(within: Within): void {
    this.suite(within);
    const hasHandlers = this.peek() === T.except;
    for (let isCatchAll = false; !isCatchAll && this.takes(T.except); this.suite(within)) {
      isCatchAll = this.peek() === T[":"];
      if (isCatchAll) continue;
      this.expression();
      if (this.takes(T.as)) this.expect(T.name);
    }
    if (hasHandlers && this.takes(T.else)) this.suite(within);
    if (this.takes(T.finally)) this.suite(within);
    else this.demand(hasHandlers);
  }

  private line(within: Within): void {
    do this.simple(within);
    while (this.takes(T[";"]) && this.peek() !== T.newline);
    this.expect(T.newline);
  }

  private simple({ inFunction, inLoop }: Within): void {
    if (this.isAtExpression() || this.peek() === T.yield) this.assignment();
    else if (this.takes(T.return)) {
      this.demand(inFunction);
      if (this.isAtExpression()) this.list();
    } else if (this.takes(T.break) || this.takes(T.continue)) this.demand(inLoop);
    else if (this.takes(T.raise)) {
      if (this.isAtExpression() && this.expression() && this.takes(T.from)) this.expression();
    } else if (this.takes(T.assert)) {
      if (this.expression() && this.takes(T[","])) this.expression();
    } else if (this.takes(T.global) || this.takes(T.nonlocal)) {
      do this.expect(T.name);
      while (this.takes(T[","]));
    } else if (this.takes(T.del)) this.demand(this.list(1) !== "value");
    else if (this.takes(T.import)) this.imported(true, false);
    else if (this.takes(T.from)) this.importFrom();
    else this.expect(T.pass);
  }

  private assignment(): void {
    let form = this.listOrYield();
    const isSingle = form === "name" || form === "member";
    if (isSingle && this.takes(T.augmented)) this.listOrYield();
    else if (isSingle && this.takes(T[":"])) {
      this.expression();
      if (this.takes(T["="])) this.listOrYield();
    } else while (form !== "value" && this.takes(T["="])) form = this.listOrYield();
  }

  private importFrom(): void {
    const start = this.at;
    while (this.takes(T["."]) || this.takes(T["..."]));
    if (this.at === start || this.peek() === T.name) this.dottedName();
    this.expect(T.import);
    if (this.takes(T["*"])) return;
    const isBracketed = this.takes(T["("]);
    this.imported(false, isBracketed);
    if (isBracketed) this.expect(T[")"]);
  }

  private imported(isDotted: boolean, isBracketed: boolean): void {
    do {
      if (isDotted) this.dottedName();
      else this.expect(T.name);
      if (this.takes(T.as)) this.expect(T.name);
    } while (this.takes(T[","]) && !(isBracketed && this.peek() === T[")"]));
  }

  private dottedName(): void {
    do this.expect(T.name);
    while (this.takes(T["."]));
  }
}
