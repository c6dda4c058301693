import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { checkJson } from "../support/library.ts";
import { project, writeFiles } from "../support/project.ts";
import { runPython } from "../workspace/pythons.ts";

const MODELS = `from typing import Generic, TypeVar
from pydantic import BaseModel, ConfigDict, Field
from base import Base
T = TypeVar("T")
class Old(Base):
    size: int = Field(1)
    class Config:
        frozen = True
class Derived(Old, Generic[T]):
    class Config(Old.Config):
        extra = "forbid"
class Inheriting(Old):
    name: str
class New(BaseModel):
    model_config = ConfigDict(frozen=True)
    class Status:
        paid = 1
`;
const WARNED = `import warnings
with warnings.catch_warnings(record=True) as given:
    warnings.simplefilter("always")
    import models
print(*(each.lineno for each in given if "class-based" in str(each.message)))`;

const lacksPydantic = spawnSync("python3", ["-c", "import pydantic"]).status !== 0 && !process.env.SUNDOWN_REQUIRE_ALL;

test.skipIf(lacksPydantic)("an inner Config is reported in the classes that pydantic warns about", () => {
  const cwd = project({ "models.py": MODELS, "base.py": "import pydantic\nclass Base(pydantic.BaseModel): ...\n" });
  expect(runPython("python3", ["-c", WARNED], { cwd })).toBe("5 9");
  const { findings } = checkJson(cwd, ["--removed-by", "pydantic=3.0"]);
  expect(findings).toMatchObject([7, 10].map((line) => ({ path: "models.py", line, package: "pydantic", fix: null })));

  writeFiles(cwd, { "base.py": "class Base: ...\n" });
  expect(checkJson(cwd).findings).toEqual([]);
});
