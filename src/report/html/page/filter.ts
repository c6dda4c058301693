import type { Api, Use } from "../data.ts";

const KEYS = ["search", "stage", "package", "deadline", "fix", "folder", "status"] as const;

/** An empty value lets everything through. */
export type Filter = Record<(typeof KEYS)[number], string>;

/** A part of the page that shows the filter or what it lets through. */
export interface View {
  element: HTMLElement;
  update(filter: Filter): void;
}

export type Change = (change: Partial<Filter>) => void;

/** The filter lives in the address, so that a view can be bookmarked and passed on. */
export function filterFrom(hash: string): Filter {
  const values = new URLSearchParams(hash.slice(1));
  return Object.fromEntries(KEYS.map((key) => [key, values.get(key) ?? ""])) as Filter;
}

export function hashOf(filter: Filter): string {
  return `#${new URLSearchParams(Object.entries(filter).filter(([, value]) => value))}`;
}

export function fixKindOf({ fix }: Use): string {
  return fix ? (fix.safe ? "safe" : "unsafe") : "manual";
}

export function statusOf({ suppressed, isPossible }: Use): string {
  return suppressed ? "suppressed" : isPossible ? "possible" : "certain";
}

export function usesIn(apis: Api[]): number {
  return apis.reduce((sum, { uses }) => sum + uses.length, 0);
}

/** The APIs that have a use that passes, each with those uses alone. */
export function filtered(apis: Api[], filter: Filter): Api[] {
  const words = filter.search.toLowerCase().match(/\S+/g) ?? [];
  const passes = (key: keyof Filter, value: string): boolean => !filter[key] || filter[key] === value;
  return apis.flatMap((api) => {
    if (!passes("stage", api.stage) || !passes("package", api.package) || !passes("deadline", api.deadline)) return [];
    const uses = api.uses.filter(
      (use) =>
        passes("fix", fixKindOf(use)) &&
        passes("status", statusOf(use)) &&
        use.path.startsWith(filter.folder) &&
        words.every((word) => searchTextOf(api, use).includes(word)),
    );
    return uses.length > 0 ? { ...api, uses } : [];
  });
}

const searchTexts = new WeakMap<Use, string>();

function searchTextOf(api: Api, use: Use): string {
  const known = searchTexts.get(use);
  if (known) return known;
  const code = use.code.flatMap(([, before, marked, after]) => (marked === null ? [] : before + marked + after));
  const parts = [api.name, api.package, api.deadline, api.messages[use.message], ...api.replacements];
  const text = [...parts, use.path + use.position, ...code].join("\n").toLowerCase();
  searchTexts.set(use, text);
  return text;
}
