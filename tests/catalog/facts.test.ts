import { expect, test } from "vitest";
import { factsIn } from "../../src/model/message-facts.ts";

test.each([
  ["toast() is deprecated since 2.1 and will be removed in Oven 3.0.", "2.1", "3.0"],
  ["Deprecated in Oven V2.0 to be removed in V3.0.", "2.0", "3.0"],
  ["deprecated as of version 1.17.0; slated for removal in Python 3.15", "1.17.0", "3.15"],
  ["As of Oven 1.4, toast is deprecated.", "1.4", null],
  ["This will raise an error in Oven 4.", null, "4"],
  ["Starting in 3.0, this argument will be removed.", null, "3.0"],
  ["`dial` was renamed to `knob` in version 1.1 and will raise ValueError in Oven-1.3.", "1.1", "1.3"],
  ["toast is an alias (Deprecated Oven 1.25)", "1.25", null],
  ["toast is deprecated and replaced by grill_it as of Oven 9.0", "9.0", null],
  ["It is deprecated since 3.10 and will raise an error starting 3.12", "3.10", "3.12"],
  ["It will be removed for Python >= 3.12.", null, null],
  ["It will be deprecated in 2.0.", null, null],
  ["It will not be removed in 2.0.", null, null],
  ["It will be removed in 2 releases.", null, null],
  ["It will be removed in 2025-11-30, or removed in March 2026.", null, null],
  ["a will be removed in 2.0 and b will be removed in 3.0", null, null],
  ["deprecated in 3.0 and will be removed in 2.0", "3.0", null],
])("versions in %j", (message, deprecatedIn, removedIn) => {
  expect(factsIn(message, null)).toMatchObject({ deprecatedIn, removedIn });
});

test.each([
  ["django.utils.deprecation.RemovedInDjango50Warning", null, "5.0"],
  ["RemovedInDjango110Warning", null, null],
  ["RemovedInSphinx10Warning", null, "10"],
  ["PytestRemovedIn10Warning", null, "10"],
  ["Pandas4Warning", null, "4"],
  ["PydanticDeprecatedSince20", "2.0", null],
  ["PydanticDeprecatedSince211", "2.11", null],
  ["PydanticDeprecatedSince210", "2.10", null],
  ["RemovedInNextVersionWarning", null, null],
  ["DeprecationWarning", null, null],
])("versions in the category %s", (category, deprecatedIn, removedIn) => {
  expect(factsIn("", category)).toMatchObject({ deprecatedIn, removedIn });
});

test.each([
  ["toast is deprecated, use grill instead", ["grill"]],
  ["Use `oven.grill()` or :meth:`~oven.Oven.bake` instead.", ["oven.grill", "oven.Oven.bake"]],
  ["Use the 'heat' parameter instead.", ["heat"]],
  ["Deprecated in favor of Oven.grill.", ["Oven.grill"]],
  ["It was renamed to :func:`the grill <oven.grill>`.", ["oven.grill"]],
  ["Deprecated in favour of `fan` and will be removed.", ["fan"]],
  ["`oven.grill` can be used instead.", ["oven.grill"]],
  ["It is replaced by grill_it as of Oven 9.0", ["grill_it"]],
  ["It is replaced by grill_it (which is hotter).", ["grill_it"]],
  ["It will not be moved to `oven`.", []],
  ["Use a context manager instead.", []],
  ["Use keyword arguments instead.", []],
  ["Do not use grill() instead.", []],
  ["Use `grill(heat=3)` instead.", []],
  ["Use None instead.", []],
  ["It was replaced by something better.", []],
])("replacements in %j", (message, replacements) => {
  expect(factsIn(message, null).replacements).toEqual(replacements);
});
