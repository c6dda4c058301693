/** Unpacks a wheel into the cache. Nothing in it is run, and no entry can be written anywhere else. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { strFromU8, type UnzipFileInfo, type Unzipped, unzipSync } from "fflate";
import { causeOf, InputError } from "../../model/errors.ts";
import { statOf } from "../../workspace/disk.ts";
import { digestOf } from "../../workspace/snapshot.ts";
import { entriesOfRecord } from "./record.ts";
import { unpacked } from "./unpacked.ts";

const MAX_BYTES = 1024 ** 3;
const MAX_ENTRIES = 100_000;
/** Code, types, metadata and registries. Data files are of no use to a check. */
const IS_READ = /\.(?:pyi?|pyc|so|pyd|toml|typed)$|\.dist-info\/[^/]+$/;
const LEAVES_FOLDER = /^[\\/]|^[A-Za-z]:|(?:^|[\\/])\.\.(?:[\\/]|$)|\0/;
/** An installer puts what is in these beside the rest. */
const LIBRARY_DATA = /^[^/]+\.data\/(?:purelib|platlib)\//;

/** Returns the folder to import from. */
export async function unpackWheel(path: string, shownAs: string): Promise<string> {
  const refuse = (cause: string): never => {
    throw new InputError(`${shownAs}: ${cause}.`);
  };
  const orRefuse = <T>(what: string, work: () => T): T => {
    try {
      return work();
    } catch (error) {
      return refuse(`${what} (${causeOf(error)})`);
    }
  };
  if ((statOf(path)?.size ?? 0) > MAX_BYTES) refuse("the wheel is larger than the limit of 1 GB");
  const bytes = orRefuse("the wheel cannot be read", () => readFileSync(path));
  const extract = (filter: (entry: UnzipFileInfo) => boolean) =>
    orRefuse("the wheel is damaged, or is not a zip file", () => unzipSync(bytes, { filter }));
  return unpacked(["wheel", digestOf(bytes)], (folder) => {
    const entries: UnzipFileInfo[] = [];
    extract((entry) => entries.push(entry) < 0);
    const fault = faultIn(entries);
    if (fault) refuse(fault);
    const contents = extract(({ name }) => IS_READ.test(name));
    const damaged = damagedIn(contents);
    if (damaged) refuse(`the wheel is damaged, as ${damaged} does not match its RECORD`);
    for (const [name, content] of Object.entries(contents)) {
      const file = join(folder, name.replace(LIBRARY_DATA, ""));
      orRefuse(`its entry ${name} cannot be unpacked`, () => {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, content);
      });
    }
  });
}

/** An entry is never unpacked to more than the size that it states. */
function faultIn(entries: UnzipFileInfo[]): string | undefined {
  const outside = entries.find(({ name }) => LEAVES_FOLDER.test(name));
  const total = entries.reduce((sum, { size, originalSize }) => sum + Math.max(size, originalSize), 0);
  if (outside) return `the path ${outside.name} in the wheel leaves its folder`;
  if (total > MAX_BYTES) return "the wheel unpacks to more than the limit of 1 GB";
  if (entries.length > MAX_ENTRIES) return "the wheel has more than the limit of 100,000 entries";
  const hasMetadata = entries.some(({ name }) => /^[^/]+\.dist-info\/METADATA$/.test(name));
  return hasMetadata ? undefined : "this is not a wheel, as it has no .dist-info/METADATA";
}

/** The unzipper verifies no checksum, and code that was cut short would seem to have lost its names. */
function damagedIn(contents: Unzipped): string | undefined {
  const [, record] = Object.entries(contents).find(([name]) => /^[^/]+\.dist-info\/RECORD$/.test(name)) ?? [];
  return entriesOfRecord(record ? strFromU8(record) : "").find(({ path, sha256 }) => {
    const content = contents[path];
    return sha256 && content && createHash("sha256").update(content).digest("base64url") !== sha256;
  })?.path;
}
