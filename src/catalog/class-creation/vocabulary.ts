/** Makes members alike that a library's hooks cannot tell apart, so that one run answers for all of them. */
import type { Shape } from "../../warnings/class-creation/shape.ts";

const OTHER = "other";

export class Vocabulary {
  private readonly words: Set<string>;
  /** For tests such as `name.startswith("on_")` and `name.endswith("_changed")`. */
  private readonly prefixes: string[];
  private readonly suffixes: string[];

  constructor(words: string[]) {
    this.words = new Set(words);
    this.prefixes = words.filter((word) => /[^_]_$/.test(word));
    this.suffixes = words.filter((word) => /^_[^_]/.test(word));
  }

  simplifiedName(name: string): string {
    const isKnown =
      this.words.has(name) ||
      this.prefixes.some((each) => name.startsWith(each)) ||
      this.suffixes.some((each) => name.endsWith(each));
    return isKnown ? name : OTHER;
  }

  /** A class or a dictionary comes back empty, for its members to be tried one by one. */
  simplified(name: string, shape: Shape): Shape {
    if (this.simplifiedName(name) === name) return this.simplifiedValue(shape);
    if (shape.kind === "function") return { ...shape, name: OTHER, parameters: "self, *args, **kwargs" };
    return shape.kind === "reference" ? shape : { kind: "unknown" };
  }

  private simplifiedValue(shape: Shape): Shape {
    switch (shape.kind) {
      case "class":
        return { ...shape, module: "__main__", bases: [], keywords: {}, members: {} };
      case "dict":
        return { ...shape, members: {} };
      case "sequence":
        return { ...shape, items: shape.items.slice(0, 1).map((item) => this.simplifiedValue(item)) };
      case "constant":
        return shape.value.kind === "str" && shape.value.value
          ? { ...shape, value: { kind: "str", value: this.simplifiedName(shape.value.value) } }
          : shape;
      default:
        return shape;
    }
  }
}
