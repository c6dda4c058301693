export type Child = Node | string | false | null | undefined;

/** Text only ever enters the page through here, as text, so nothing in a report can become markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => typeof child === "string" || child instanceof Node));
  return made;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

/** A list that holds `step` items at first and more on request, so that the page stays quick at any size. */
export function pagedList<T>(items: T[], step: number, render: (item: T) => HTMLElement): HTMLElement {
  const list = element("ul", "");
  const showMore = (): HTMLElement | undefined => {
    const start = list.children.length;
    const added = items.slice(start, start + Math.max(step, start)).map((item) => element("li", "", render(item)));
    list.append(...added);
    const left = items.length - list.children.length;
    more.textContent = `Show more (${left.toLocaleString("en")} left)`;
    if (left === 0) more.remove();
    return added[0];
  };
  const more = button("more", () => {
    const first = showMore();
    const target = first?.querySelector("summary") ?? first;
    if (target && target === first) target.tabIndex = -1;
    target?.focus();
  });
  const whole = element("div", "", list, more);
  showMore();
  return whole;
}
