"""Which entries ``.. deprecation::`` asks for, and the nodes of a notice."""

from __future__ import annotations

import difflib
from html import escape
from typing import Sequence

from docutils import nodes
from sphinx import addnodes

from .directives import DirectiveFault
from .markup import parse, parse_generated
from .objects import Described
from .published import Entry, Registry


def entries_for(wanted: str | None, owners: Sequence[Described], registry: Registry) -> list[Entry]:
    """Those of an id or a qualified name, or else those of the object that is being described."""
    if wanted:
        return _named(wanted, registry)
    entries = {entry.id: entry for owner in owners for entry in registry.about(owner.domain, owner.qualified)}
    if entries:
        return list(entries.values())
    if owners:
        raise DirectiveFault(f'the registry has no entry for "{owners[0].qualified}". Add one, or give an id.')
    raise DirectiveFault("outside the description of an object, a deprecation needs an id.")


def _named(wanted: str, registry: Registry) -> list[Entry]:
    if wanted in registry.entries:
        return [registry.entries[wanted]]
    by_target = [entry for entry in registry.entries.values() if wanted in entry.targets]
    if by_target:
        return by_target
    near = difflib.get_close_matches(wanted, registry.entries, 1)
    raise DirectiveFault(f'unknown deprecation id "{wanted}".' + (f' Did you mean "{near[0]}"?' if near else ""))


def notice_of(entry: Entry, place: nodes.Element, with_description: bool = True) -> nodes.Element:
    """The generated sentence, then each of the entry's texts."""
    heading = f"{entry.heading}: " if entry.body else f"{entry.heading}."
    label = nodes.inline("", heading, classes=["versionmodified", "deprecated"])
    sentence = nodes.paragraph("", "", label, *parse_generated(entry.body, entry, place))
    # Every theme has a style for the node of Sphinx's own `deprecated`.
    notice = addnodes.versionmodified("", "", sentence, type="deprecated", version="", classes=["sundown-notice"])
    notice.source, notice.line = place.source, place.line
    for text in entry.prose[1:] if entry.has_description and not with_description else entry.prose:
        notice.extend(parse(text, entry, place))
    return notice


def add_anchor(notice: nodes.Element, anchor: str) -> None:
    notice["ids"].append(anchor)
    link = f'<a class="headerlink" href="#{escape(anchor)}" title="Link to this notice">&para;</a>'
    next(iter(notice.findall(nodes.paragraph))).append(nodes.raw("", link, format="html"))
