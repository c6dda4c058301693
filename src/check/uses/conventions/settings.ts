/** A deprecated setting of a framework: `USE_L10N = True` in a settings module, or `override_settings(USE_L10N=True)`. */
import type { Catalog } from "../../../catalog/catalog.ts";
import type { SettingsConvention } from "../../../model/convention.ts";
import { lastPart } from "../../../model/deprecation.ts";
import {
  type ArgumentNode,
  type AssignmentNode,
  Kind,
  lastNameOf,
  type NameNode,
} from "../../../python/syntax/nodes.ts";
import { spanOf } from "../../context.ts";
import { judge } from "../../judge.ts";
import { positional } from "../../lookup/operands.ts";
import { isSettingsModule } from "../../lookup/settings-modules.ts";
import { spellingsOf } from "../../lookup/spellings.ts";
import { plainSubject } from "../../lookup/subjects.ts";
import { useKind } from "../../use-kind.ts";
import { globalAssignedBy } from "./variables.ts";

export const SETTING = useKind({
  on: [Kind.Assignment, Kind.Argument],
  mayApply: ({ catalog }, node) => catalog.conventions.settings.some((each) => deprecatedNameIn(catalog, each, node)),
  find(context, node) {
    const { catalog } = context;
    const isInModule = node.nodeType === Kind.Assignment;
    for (const convention of catalog.conventions.settings) {
      const name = deprecatedNameIn(catalog, convention, node);
      if (!name || (isInModule && !isSettingsModule(context, convention))) continue;
      const subject = plainSubject(catalog.conventions.ofSetting(convention, name.d.value));
      const operands = positional({ node: isInModule ? node.d.rightExpr : node.d.valueExpr });
      judge(context, subject, { node, span: spanOf(name), access: "call", operands });
    }
  },
});

function deprecatedNameIn(
  catalog: Catalog,
  convention: SettingsConvention,
  node: AssignmentNode | ArgumentNode,
): NameNode | undefined {
  const name = node.nodeType === Kind.Assignment ? globalAssignedBy(node) : settingPassedAs(catalog, convention, node);
  return name && catalog.conventions.ofSetting(convention, name.d.value).length > 0 ? name : undefined;
}

function settingPassedAs(
  { namespaces }: Catalog,
  { calls }: SettingsConvention,
  { d, parent }: ArgumentNode,
): NameNode | undefined {
  const callee = d.name && parent?.nodeType === Kind.Call ? parent.d.leftExpr : undefined;
  if (!callee || !calls.some((each) => lastPart(each) === lastNameOf(callee))) return undefined;
  return spellingsOf(namespaces, callee).some((each) => calls.includes(each)) ? d.name : undefined;
}
