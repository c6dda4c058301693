import type { Catalog } from "../../catalog/catalog.ts";
import { memo } from "../../model/maps.ts";
import { type Block, normalised } from "../../python/blocks.ts";
import { HAS_PRIVATE_NAME } from "../../python/mangled-name.ts";
import { type Mentions, mentionsIn } from "../../python/mentions.ts";
import type { Referent } from "../../python/referent.ts";
import { environmentVariables } from "../environment-variables.ts";
import { knownsOfImport } from "../module-imports.ts";
import { EVERYTHING, type Interest } from "./interest.ts";
import { type Leads, Reach } from "./reach.ts";
import { interestIn, type LeadInterest } from "./reach-interest.ts";

/** What to look at in one file. */
export interface Plan {
  /** For the code outside functions. */
  statements: Interest;
  /** For the outermost function around an offset. `undefined` when it can hold no finding. */
  functionAt(offset: number): Interest | undefined;
}

export const EXHAUSTIVE_PLAN: Plan = { statements: EVERYTHING, functionAt: () => EVERYTHING };

const DYNAMIC_IMPORT = /(?:import_module|__import__)\(\s*(?:name\s*=\s*)?["']([\w.]+)["']/g;

/** Finds the files and functions that could hold a finding, from their text alone. */
export class Sieve {
  private readonly reach: Reach;
  private readonly interests = new Map<Leads, LeadInterest>();

  constructor(
    private readonly catalog: Catalog,
    private readonly wantsPrivateNames: boolean,
  ) {
    this.reach = new Reach(catalog);
  }

  /** `undefined` for a file that need not be parsed. */
  planFor(file: string): Plan | undefined {
    const { catalog, reach } = this;
    const text = catalog.sources.text(file);
    const markers = this.markersIn(file, text);
    const isWanted = (interest: LeadInterest, mentions: Mentions, code: string): boolean =>
      this.namesDeprecated(file, mentions) ||
      interest.isTriggeredBy(code) ||
      markers.some((marker) => marker.test(code));

    const functions: { block: Block; interest: Interest }[] = [];
    const loose: Mentions = new Map();
    let looseCode = "";
    let looseLeads = 0n;
    const visit = (block: Block, ownerLeads: Leads): void => {
      if (block.kind !== "def") {
        mentionsIn(text, block.start, block.headerEnd, loose);
        looseCode += `${text.slice(block.start, block.headerEnd)}\n`;
        const leads = ownerLeads | this.leadsOfOwn(file, block);
        looseLeads |= leads;
        for (const member of block.members) visit(member, leads);
        return;
      }
      const code = text.slice(block.start, block.end);
      const mentions = mentionsIn(text, block.start, block.end);
      const interest = this.interestOf(
        ownerLeads | this.leadsOfOwn(file, block) | reach.of(file, mentions, () => code),
      );
      if (isWanted(interest, mentions, code)) functions.push({ block, interest: this.inFile(interest, file) });
    };
    for (const block of catalog.sources.blocksOf(file)) visit(block, 0n);

    const statements = this.interestOf(looseLeads | reach.of(file, loose, () => looseCode));
    if (functions.length === 0 && !isWanted(statements, loose, looseCode)) return undefined;
    return {
      statements: this.inFile(statements, file),
      functionAt: (offset) => functions.find(({ block }) => block.start <= offset && offset < block.end)?.interest,
    };
  }

  /** A class's methods have `self`, and a function has what it defines. */
  private leadsOfOwn(file: string, { kind, name }: Block): Leads {
    const { catalog } = this;
    const module = catalog.sources.modules.ofFile(file);
    const hasInnerDeprecations = (): boolean =>
      [...catalog.index(module).keys()].some((path) => path.startsWith(`${name}.`));
    if (kind === "other" || (kind === "def" && !hasInnerDeprecations())) return 0n;
    const bindings = catalog.namespaces.outlineOf(file).bindings.get(name) ?? [];
    return bindings.length === 0 ? 0n : this.reach.ofOwn({ module, file, name, bindings });
  }

  /** Patterns for the uses that no name in the code leads to. */
  private markersIn(file: string, text: string): RegExp[] {
    const { catalog } = this;
    const module = catalog.sources.modules.ofFile(file);
    const named = [...text.matchAll(DYNAMIC_IMPORT)].map(([, name = ""]) => name);
    const importsDeprecated =
      named.some((name) => name.startsWith(".") || knownsOfImport(catalog, name, module).length > 0) ||
      catalog.namespaces
        .outlineOf(file)
        .imports.some(
          (each) =>
            knownsOfImport(catalog, each.module, module).length > 0 ||
            this.isDeprecated(catalog.namespaces.imported(each, module)),
        );
    const variables = /environ|etenv|putenv/.test(text) ? environmentVariables(catalog, file) : [];
    return [
      ...(importsDeprecated ? [/import/] : []),
      ...variables.map(({ target }) => new RegExp(`["']${target.name.replace(/\W/g, ".")}["']`)),
      ...(this.wantsPrivateNames ? [HAS_PRIVATE_NAME] : []),
    ];
  }

  private namesDeprecated(file: string, mentions: Mentions): boolean {
    for (const path of mentions.keys()) {
      if (this.reach.referentsAlong(file, path).some((referent) => this.isDeprecated(referent))) return true;
    }
    return false;
  }

  private isDeprecated(referent: Referent): boolean {
    return memo(this.verdicts, referent, () => {
      const { catalog } = this;
      const name = referent.module?.name ?? referent.absent;
      const ofModule = name === undefined ? catalog.ofHomeModule(referent) : catalog.ofModule(name, referent.module);
      return ofModule.length > 0 || this.reach.knownsOf(referent).length > 0;
    });
  }

  private readonly verdicts = new WeakMap<Referent, boolean>();

  private interestOf(leads: Leads): LeadInterest {
    return memo(this.interests, leads, () => interestIn(this.reach, leads));
  }

  private inFile(interest: LeadInterest, file: string): Interest {
    const { catalog } = this;
    const module = catalog.sources.modules.ofFile(file);
    const ownNames = memo(
      this.ownNames,
      file,
      () => new Set([...catalog.index(module).keys()].map((path) => path.slice(path.lastIndexOf(".") + 1))),
    );
    const mayBeOwn = (name: string): boolean => ownNames.has(name) || catalog.registries.named(name, module).length > 0;
    const mayQuoteType = (text: string): boolean => {
      const mentions = mentionsIn(normalised(text), 0, text.length, new Map(), true);
      const parts = [...mentions.keys()].flatMap((path) => path.split("."));
      return (
        !/^[^[]*\w \w/.test(text) &&
        (this.namesDeprecated(file, mentions) ||
          parts.some((part) => ownNames.has(part) || (parts.length > 1 && interest.asksMember(part))))
      );
    };
    return { ...interest, mayBeOwn, mayQuoteType };
  }

  private readonly ownNames = new Map<string, Set<string>>();
}
