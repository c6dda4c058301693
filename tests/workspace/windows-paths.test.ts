// The path logic under the rules of Windows. scripts/try-wine.sh runs the built command on a Windows Node.js.
import { posix, win32 } from "node:path";
import { expect, test } from "vitest";
import { foldCase, isWithin, shownPath, slashedPath, splitPathList } from "../../src/workspace/paths.ts";

test.each([
  ["c:\\Work\\App\\a.py", "C:\\work\\app", true],
  ["C:\\a.py", "c:\\", true],
  ["C:\\work\\application", "C:\\work\\app", false],
  ["D:\\work\\a.py", "C:\\work", false],
  ["\\\\Host\\share\\a.py", "\\\\host\\share\\", true],
])("%s is within %s: %s", (path, folder, expected) => {
  expect(isWithin(path, folder, win32)).toBe(expected);
});

test("letter case counts elsewhere", () => {
  expect(isWithin("/App/a.py", "/app", posix)).toBe(false);
  expect([foldCase("C:\\App", win32), foldCase("/App", posix)]).toEqual(["c:\\app", "/App"]);
});

test.each([
  ["c:\\work", "C:\\Work\\Shop\\a.py", "Shop/a.py", "Shop/a.py"],
  ["C:\\work", "c:\\WORK", ".", "."],
  ["C:\\work\\shop", "C:\\work\\a.py", "../a.py", "C:\\work\\a.py"],
  ["C:\\work", "D:\\lib\\a.py", "D:/lib/a.py", "D:\\lib\\a.py"],
])("from %s, %s is stored as %s and shown as %s", (from, path, stored, shown) => {
  expect([slashedPath(from, path, win32), shownPath(from, path, win32)]).toEqual([stored, shown]);
});

test("PATH is split at semicolons outside quotes, and not at a drive's colon", () => {
  expect(splitPathList('C:\\a;;"D:\\b;c";', win32)).toEqual(["C:\\a", "D:\\b;c"]);
  expect(splitPathList('/a::/"b";c', posix)).toEqual(["/a", '/"b";c']);
});
