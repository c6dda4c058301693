/** A graph in which each node's value is its own joined with those of all the nodes that it leads to. */
export interface ClosureGraph<N, V> {
  expand(node: N): { own: V; next: N[] };
  /** The values of one group of nodes that lead to each other, and of the groups that it leads to. */
  join(values: V[]): V;
}

interface Visit<N, V> {
  node: N;
  next: N[];
  taken: number;
  values: V[];
  order: number;
  lowest: number;
}

/** Works out and remembers closures. It is Tarjan's algorithm, without recursion, as chains of imports get long. */
export class Closure<N, V> {
  private readonly values = new Map<N, V>();

  constructor(private readonly graph: ClosureGraph<N, V>) {}

  of(root: N): V {
    if (!this.values.has(root)) this.explore(root);
    return this.values.get(root) as V;
  }

  private explore(root: N): void {
    const open = new Map<N, Visit<N, V>>();
    const unsettled: Visit<N, V>[] = [];
    const path: Visit<N, V>[] = [];
    const enter = (node: N): void => {
      const { own, next } = this.graph.expand(node);
      const visit = { node, next, taken: 0, values: [own], order: unsettled.length, lowest: unsettled.length };
      open.set(node, visit);
      unsettled.push(visit);
      path.push(visit);
    };
    enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      if (visit.taken === visit.next.length) {
        path.pop();
        if (visit.lowest === visit.order) this.settle(unsettled.splice(visit.order));
        continue;
      }
      // A node that is entered here is looked at again when its own exploration has ended.
      const node = visit.next[visit.taken] as N;
      const other = open.get(node);
      if (this.values.has(node)) visit.values.push(this.values.get(node) as V);
      else if (other) visit.lowest = Math.min(visit.lowest, other.lowest);
      else {
        enter(node);
        continue;
      }
      visit.taken++;
    }
  }

  private settle(group: Visit<N, V>[]): void {
    const value = this.graph.join(group.flatMap(({ values }) => values));
    for (const { node } of group) this.values.set(node, value);
  }
}
