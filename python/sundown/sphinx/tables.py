"""What ``.. deprecations::`` and ``.. removals::`` become."""

from __future__ import annotations

import re
from typing import Callable

from docutils import nodes
from packaging.specifiers import InvalidSpecifier, SpecifierSet
from packaging.version import Version
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from .directives import DirectiveFault, placeholder
from .markup import parse_generated
from .published import Entry, Group, Registry

_WIDTHS = (38, 14, 14, 34)


def groups_for(page: str, options: dict[str, str], registry: Registry) -> list[tuple[Group, list[Entry]]]:
    """The entries of each table, the latest version first. ``page`` is the name of the directive."""
    is_wanted = _version_filter(options.get("version"), registry)
    domains = _domains(options.get("domain", ""), registry)
    groups: dict[Group, list[Entry]] = {}
    for entry in registry.entries.values():
        group = entry.groups.get(page)
        if group and is_wanted(group.version) and entry.domain in domains:
            groups.setdefault(group, []).append(entry)
    dated = [group for group in groups if group.version not in registry.words]
    dated.sort(key=lambda group: Version(group.version), reverse=True)
    undated = [group for word in registry.words for group in groups if group.version == word]
    return [(group, groups[group]) for group in dated + undated]


def options_of(place: placeholder) -> dict[str, str]:
    return {**({"version": place["argument"]} if place["argument"] else {}), **place["options"]}


def tables_for(place: placeholder, registry: Registry, anchors: dict[str, str]) -> list[nodes.Node]:
    """``anchors`` has one for each entry whose row is all that the docs show of it."""
    result: list[nodes.Node] = []
    for group, entries in groups_for(place["kind"], options_of(place), registry):
        result += [nodes.rubric("", group.title), _table(entries, registry.columns[place["kind"]], place, anchors)]
    return result or [nodes.paragraph("", "There are none.")]


def _version_filter(wanted: str | None, registry: Registry) -> Callable[[str], bool]:
    if wanted is None or wanted in registry.words:
        return lambda version: wanted in (None, version)
    # 2.1 takes in 2.1.3.
    spelled = f"=={wanted}.*" if re.fullmatch(r"[\d.]+", wanted) else f"=={wanted}" if wanted[0].isdigit() else wanted
    try:
        specifier = SpecifierSet(spelled, prereleases=True)
    except InvalidSpecifier:
        words = ", ".join(registry.words)
        raise DirectiveFault(f'"{wanted}" is not a version, a range such as ">=2,<3", or one of {words}.') from None
    return lambda version: version not in registry.words and Version(version) in specifier


def _domains(option: str, registry: Registry) -> list[str]:
    domains = option.replace(",", " ").split()
    for domain in domains:
        if domain not in registry.domains:
            raise DirectiveFault(f'unknown domain "{domain}". The domains are: {", ".join(registry.domains)}.')
    return domains or registry.domains


def _table(entries: list[Entry], columns: list[str], place: placeholder, anchors: dict[str, str]) -> nodes.table:
    body = nodes.tbody()
    for entry in entries:
        cells = [parse_generated(entry.cells[column], entry, place) for column in columns]
        if entry.id in anchors:
            cells[0].insert(0, nodes.inline(ids=[anchors[entry.id]], classes=["sundown-row"]))
        else:
            cells[0].append(_link_to_notice(entry))
        body += _row(cells)
    head = nodes.thead("", _row([[nodes.Text(column)] for column in columns]))
    widths = [nodes.colspec(colwidth=width) for width in _WIDTHS]
    group = nodes.tgroup("", *widths, head, body, cols=len(columns))
    return nodes.table("", group, classes=["colwidths-given", "longtable", "sundown-table"])


def _row(cells: list[list[nodes.Node]]) -> nodes.row:
    return nodes.row("", *(nodes.entry("", nodes.paragraph("", "", *cell)) for cell in cells))


def _link_to_notice(entry: Entry) -> nodes.inline:
    text = nodes.inline("", "Details")
    link = addnodes.pending_xref("", text, refdomain="std", reftype="ref", reftarget=entry.anchor)
    link["refexplicit"] = link["sundown:notice"] = True
    return nodes.inline("", " ", link, classes=["sundown-details"])


def drop_link_to_absent_notice(
    _app: Sphinx, _env: BuildEnvironment, node: addnodes.pending_xref, _content: nodes.Element
) -> nodes.Element | None:
    return nodes.inline() if node.get("sundown:notice") else None
