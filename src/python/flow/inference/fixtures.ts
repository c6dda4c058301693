/** The arguments that a test runner supplies: fixtures by their names, and the cases of a parametrised test. */
import { dirname, join } from "node:path";
import { memberBinders } from "../../index/classes.ts";
import { scopeOwnedBy } from "../../index/scopes.ts";
import { argumentOf, keywordOf } from "../../syntax/literals.ts";
import { type FunctionNode, Kind, type ParseNode, stringOf } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { resultsOfEveryCall } from "./calls.ts";
import { ancestorsOf, classAround, classAt, subclassesOf } from "./classes.ts";
import { iterated, mapping, unpacked } from "./containers.ts";
import { frameAt } from "./frames.ts";
import type { Inference } from "./inference.ts";
import { onlyText, UNKNOWN, type Values, withOrigin } from "./values.ts";

/** `undefined` when no test runner is seen to supply it. */
export function suppliedByTestRunner(inference: Inference, test: FunctionNode, name: string): Values | undefined {
  const cls = classAround(test);
  for (const { d } of [...test.d.decorators, ...(cls?.d.decorators ?? [])]) {
    const cases = inference.models.runnerOf(d.expr, "parametrize") && casesOf(inference, d.expr, name);
    if (cases) return withOrigin(cases, "passed", d.expr);
  }
  const own = fixtureMark(inference, test);
  const params = own && keywordOf(own, "params");
  if (params && name === inference.models.runnerOf(own, "fixture")?.request) {
    const param = (): Values => iterated(inference, inference.of(params, frameAt(inference, params)));
    return [{ ...mapping(inference, new Map([["param", param]]), () => UNKNOWN), type: "namespace" }];
  }
  const isTest = inference.models.runners.some(({ tests }) => tests && test.d.name.d.value.startsWith(tests));
  const fixtures = own || isTest ? fixturesNamed(inference, test, name) : [];
  if (fixtures.length === 0) return undefined;
  return inference.each(fixtures, (fixture) =>
    withOrigin(resultsOfEveryCall(inference, fixture), "passed", fixture.d.name),
  );
}

/** `@parametrize("frame, size", [(first, 1), (second, 2)])`. */
function casesOf(inference: Inference, mark: ParseNode, name: string): Values | undefined {
  const [spelled, cases] = [argumentOf(mark, 0, "argnames"), argumentOf(mark, 1, "argvalues")];
  if (!spelled || !cases || keywordOf(mark, "indirect")) return undefined;
  const frame = frameAt(inference, mark);
  const [first] = inference.of(spelled, frame);
  const listed = first?.kind === "container" ? first.items?.map((item) => onlyText(item())) : undefined;
  const names =
    listed ??
    onlyText(first ? [first] : [])
      ?.split(",")
      .map((each) => each.trim())
      .filter(Boolean) ??
    [];
  if (!names.includes(name)) return undefined;
  const rows = iterated(inference, inference.of(cases, frame));
  return listed || names.length > 1 ? unpacked(inference, rows, [names.indexOf(name)]) : rows;
}

function fixtureMark({ models }: Inference, { d }: FunctionNode): ParseNode | undefined {
  return d.decorators.find((each) => models.runnerOf(each.d.expr, "fixture"))?.d.expr;
}

/** The nearest: in the test's class or those that inherit it, in its module, or in a shared file of a folder above. */
const RENAMED = /@[\w.]+\([^@]{0,400}?\bname\s*=/g;

function fixturesNamed(inference: Inference, test: FunctionNode, name: string): FunctionNode[] {
  const { namespaces, models, project } = inference;
  const among = (binders: Iterable<ParseNode>): FunctionNode[] =>
    [...binders].flatMap(({ parent }) => {
      const mark = parent?.nodeType === Kind.Function && parent !== test ? fixtureMark(inference, parent) : undefined;
      const fixture = parent as FunctionNode;
      return mark && (stringOf(keywordOf(mark, "name")) ?? fixture.d.name.d.value) === name ? [fixture] : [];
    });
  const inFile = (path: string): FunctionNode[] => {
    const imported = namespaces.global(path, name)?.definitions.flatMap((each) => namespaces.bindersOf(each)) ?? [];
    const found = among(imported);
    const isRenamed = found.length === 0 && namespaces.sources.mentions(path, RENAMED);
    return isRenamed ? among([...scopeOwnedBy(namespaces.sources.file(path).tree).binders.values()].flat()) : found;
  };
  const node = classAround(test);
  const cls = node && classAt(inference, node);
  const inClasses = (classes: { node: NonNullable<typeof node> }[]): FunctionNode[] =>
    among(classes.flatMap((each) => memberBinders(namespaces.sources, each.node, name)));
  const { path } = sourceFileOf(test);
  let found = cls ? inClasses(ancestorsOf(inference, cls)).slice(0, 1) : [];
  if (found.length === 0) found = inFile(path);
  for (let folder = dirname(path); found.length === 0 && folder !== dirname(folder); folder = dirname(folder)) {
    const shared = models.runners.flatMap((each) => (each.shared ? join(folder, each.shared) : []));
    found = shared.filter((file) => project.noteRead(file)).flatMap(inFile);
  }
  return found.length === 0 && cls ? inClasses(subclassesOf(inference, cls)) : found;
}
