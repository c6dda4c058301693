/**
 * A demand-driven solver for values that depend on each other, as those of variables and results do. A node is worked
 * out when it is first read. One that depends on itself grows until it is stable.
 */

/** Sets that only grow. `join` has to give `a` itself when `b` adds nothing. */
export interface Lattice<V> {
  bottom: V;
  join(a: V, b: V): V;
}

/** Nodes further down than this wait their turn, so that a long chain of them needs no deep stack. */
const MAX_DEPTH = 40;

export class FlowNode<V> {
  state: "new" | "open" | "settled" = "new";
  /** It has read a node that may still grow. */
  isTentative = false;
  readers: Set<FlowNode<V>> | undefined;

  constructor(
    private readonly graph: FlowGraph<V>,
    public value: V,
    public compute: (() => V) | undefined,
  ) {}

  /** Read from outside any other node, the value is final. */
  read(): V {
    return this.state === "settled" ? this.value : this.graph.read(this);
  }
}

export class FlowGraph<V> {
  private current: FlowNode<V> | undefined;
  private depth = 0;
  private readonly waiting = new Set<FlowNode<V>>();
  private open: FlowNode<V>[] = [];

  /** All work on nodes is done inside a call of `around`. */
  constructor(
    private readonly lattice: Lattice<V>,
    private readonly around: (solve: () => void) => void,
  ) {}

  node(compute: () => V): FlowNode<V> {
    return new FlowNode(this, this.lattice.bottom, compute);
  }

  /** A function with a node for each of its arguments. */
  memo<K>(compute: (key: K) => V): (key: K) => V {
    let nodes: Map<K, FlowNode<V>> | undefined;
    return (key) => {
      nodes ??= new Map();
      let node = nodes.get(key);
      if (!node) {
        node = this.node(() => compute(key));
        nodes.set(key, node);
      }
      return node.read();
    };
  }

  /** No node is being worked out, so whatever is computed now is final. */
  get isIdle(): boolean {
    return this.current === undefined;
  }

  read(node: FlowNode<V>): V {
    const reader = this.current;
    if (!reader) this.around(() => this.solve(node));
    else {
      this.start(node);
      if (node.state === "open") {
        node.readers ??= new Set();
        node.readers.add(reader);
        reader.isTentative = true;
      }
    }
    return node.value;
  }

  private start(node: FlowNode<V>): void {
    if (node.state !== "new") return;
    node.state = "open";
    this.open.push(node);
    if (this.depth < MAX_DEPTH) this.update(node);
    else this.waiting.add(node);
  }

  private update(node: FlowNode<V>): void {
    const { current: outer } = this;
    const before = node.value;
    this.current = node;
    this.depth++;
    try {
      if (node.compute) node.value = this.lattice.join(before, node.compute());
    } finally {
      this.current = outer;
      this.depth--;
    }
    if (node.value !== before) for (const reader of node.readers ?? []) this.waiting.add(reader);
    if (!node.isTentative) settle(node);
  }

  private solve(wanted: FlowNode<V>): void {
    this.start(wanted);
    for (const node of this.waiting) {
      this.waiting.delete(node);
      this.update(node);
    }
    for (const node of this.open) settle(node);
    this.open = [];
  }
}

function settle<V>(node: FlowNode<V>): void {
  node.state = "settled";
  node.compute = undefined;
  node.readers = undefined;
}
