/**
 * Python's method resolution order, by C3 linearisation, for any representation of classes. `orderOf` gives that of a
 * base. Where Python would refuse the bases, the first candidate is taken all the same.
 */
export function methodOrder<C>(cls: C, bases: readonly C[], orderOf: (base: C) => readonly C[]): C[] {
  let lists = [...bases.map(orderOf), bases];
  if (bases.length < 2) return [cls, ...(lists[0] ?? []).filter((each) => each !== cls)];
  const order = [cls];
  for (;;) {
    lists = lists.map((list) => list.filter((each) => !order.includes(each))).filter((list) => list.length > 0);
    const heads = lists.map((list) => list[0] as C);
    if (heads.length === 0) return order;
    order.push(heads.find((head) => lists.every((list) => list.indexOf(head) <= 0)) ?? (heads[0] as C));
  }
}
