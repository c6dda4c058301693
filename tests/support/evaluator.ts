import { join } from "node:path";
import { Modules } from "../../src/python/index/modules.ts";
import { Namespaces } from "../../src/python/index/namespaces.ts";
import { Sources } from "../../src/python/index/sources.ts";
import { Kind, walk } from "../../src/python/syntax/nodes.ts";
import { Program } from "../../src/python/types/program.ts";
import { Files } from "../../src/workspace/files.ts";
import { openWorkspace } from "../../src/workspace/open.ts";
import { project } from "./project.ts";

/** Binds a file, and gives the argument of each `probe(...)` in it. */
export function bound(code: string, others: Record<string, string> = {}, pythonVersion = "3.13") {
  const cwd = project({ "main.py": code, ...others });
  const modules = new Modules(new Files(), openWorkspace({ cwd, pythonVersion }));
  const program = new Program(new Namespaces(new Sources(modules)), () => true);
  const file = program.bind(join(cwd, "main.py"));
  const probes = [];
  walk(file.tree, (node) => {
    if (node.nodeType === Kind.Call && node.d.leftExpr.d.value === "probe") probes.push(node.d.args[0].d.valueExpr);
  });
  return { program, file, probes };
}

export function namesOf(values): string {
  return values.map((value) => (value.kind === "object" ? value.type.shared.name : value.kind)).join(" | ");
}
