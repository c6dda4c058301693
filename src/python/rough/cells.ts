import { NONE, type Things, union } from "./things.ts";

/** A rough type that is worked out when it is first read. It may depend on itself, and then grows until it is stable. */
export class Cell {
  value = NONE;
  state: "new" | "open" | "settled" = "new";
  /** It has read a cell that may still grow. */
  isTentative = false;
  readers: Set<Cell> | undefined;

  constructor(public compute: (() => Things) | undefined) {}
}

/** Cells further down than this wait their turn, so that a long chain of them needs no deep stack. */
const MAX_DEPTH = 40;

export class Solver {
  private current: Cell | undefined;
  private depth = 0;
  private readonly waiting = new Set<Cell>();
  private open: Cell[] = [];

  /** Outside any cell, the value is final. */
  read(cell: Cell): Things {
    if (cell.state === "settled") return cell.value;
    const reader = this.current;
    if (cell.state === "new") {
      cell.state = "open";
      this.open.push(cell);
      if (this.depth < MAX_DEPTH) this.update(cell);
      else this.waiting.add(cell);
    }
    if (!reader) this.finish();
    else if (cell.state === "open") {
      cell.readers ??= new Set();
      cell.readers.add(reader);
      reader.isTentative = true;
    }
    return cell.value;
  }

  private update(cell: Cell): void {
    const { current: outer } = this;
    const before = cell.value;
    this.current = cell;
    this.depth++;
    try {
      cell.value = union(before, cell.compute?.() ?? NONE);
    } finally {
      this.current = outer;
      this.depth--;
    }
    if (cell.value !== before) for (const reader of cell.readers ?? []) this.waiting.add(reader);
    if (!cell.isTentative) settle(cell);
  }

  private finish(): void {
    for (const cell of this.waiting) {
      this.waiting.delete(cell);
      this.update(cell);
    }
    for (const cell of this.open) settle(cell);
    this.open = [];
  }
}

function settle(cell: Cell): void {
  cell.state = "settled";
  cell.compute = undefined;
  cell.readers = undefined;
}

/** A cell for each key. */
export class Cells<K> {
  private readonly cells = new Map<K, Cell>();

  constructor(
    private readonly solver: Solver,
    private readonly compute: (key: K) => Things,
  ) {}

  read(key: K): Things {
    let cell = this.cells.get(key);
    if (!cell) {
      cell = new Cell(() => this.compute(key));
      this.cells.set(key, cell);
    }
    return cell.state === "settled" ? cell.value : this.solver.read(cell);
  }

  isSettled(key: K): boolean {
    return this.cells.get(key)?.state === "settled";
  }
}
