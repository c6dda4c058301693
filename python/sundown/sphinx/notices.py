"""What ``.. deprecation::`` becomes."""

from __future__ import annotations

import difflib
from html import escape
from typing import cast

from docutils import nodes
from sphinx import addnodes
from sphinx.domains.std import StandardDomain
from sphinx.environment import BuildEnvironment

from .directives import placeholder
from .markup import parse, parse_generated
from .published import Entry, Registry


class DirectiveFault(Exception):
    """What the directive asks for cannot be shown. The message is for the author."""


def notices_for(place: placeholder, registry: Registry, env: BuildEnvironment) -> list[nodes.Node]:
    wanted = place["argument"]
    entries = _named(wanted, registry) if wanted else _around(place, registry)
    notices = [_notice(entry, place, env) for entry in entries]
    notices[-1].extend(place.children)
    return list(notices)


def _named(wanted: str, registry: Registry) -> list[Entry]:
    if wanted in registry.entries:
        return [registry.entries[wanted]]
    by_target = [entry for entry in registry.entries.values() if wanted in entry.targets]
    if by_target:
        return by_target
    near = difflib.get_close_matches(wanted, registry.entries, 1)
    raise DirectiveFault(f'unknown deprecation id "{wanted}".' + (f' Did you mean "{near[0]}"?' if near else ""))


def _around(place: placeholder, registry: Registry) -> list[Entry]:
    """The entries for the object in whose description the directive stands, or else for the current module."""
    owner: nodes.Node | None = place.parent
    while owner is not None and not isinstance(owner, addnodes.desc):
        owner = owner.parent
    if owner is not None:
        signatures = [child for child in owner.children if isinstance(child, addnodes.desc_signature)]
        targets = [target for signature in signatures for target in _targets(owner, signature)]
    else:
        targets = [("py", place["module"])] if place["module"] else []
    entries = {entry.id: entry for domain, name in targets for entry in registry.about(domain, name)}
    if entries:
        return list(entries.values())
    if targets:
        raise DirectiveFault(f'the registry has no entry for "{targets[0][1]}". Add one, or give an id.')
    raise DirectiveFault("outside the description of an object, a deprecation needs an id.")


def _targets(owner: addnodes.desc, signature: addnodes.desc_signature) -> list[tuple[str, str]]:
    if owner.get("domain") == "py":
        return [("py", ".".join(filter(None, [signature.get("module"), signature.get("fullname")])))]
    if owner.get("domain") == "c":
        ids = [each[2:] for each in signature["ids"] if each.startswith("c.")]
        return [("c", name) for name in ids or [each.astext() for each in signature.findall(addnodes.desc_name)][:1]]
    if owner.get("objtype") == "envvar":
        return [("envvar", signature.astext().strip())]
    return [("program", name) for name in signature.get("allnames", [])]


def _notice(entry: Entry, place: placeholder, env: BuildEnvironment) -> nodes.Element:
    heading = nodes.inline("", f"{entry.heading}: ", classes=["versionmodified", "deprecated"])
    sentence = nodes.paragraph("", "", heading, *parse_generated(entry.body, entry, place))
    # Every theme has a style for the node of Sphinx's own `deprecated`.
    notice = addnodes.versionmodified("", "", sentence, type="deprecated", version="", classes=["sundown-notice"])
    notice.source, notice.line = place.source, place.line
    for text in entry.prose:
        notice.extend(parse(text, entry, place))
    assert place.document is not None
    if not place["options"] and entry.anchor not in place.document.ids:
        notice["ids"].append(entry.anchor)
        place.document.ids[entry.anchor] = notice
        link = f'<a class="headerlink" href="#{escape(entry.anchor)}" title="Link to this notice">&para;</a>'
        sentence += nodes.raw("", link, format="html")
        _add_label(entry, env)
    return notice


def _add_label(entry: Entry, env: BuildEnvironment) -> None:
    """The tables link by the exact name, and ``:ref:`` looks in lower case. The first page to show a notice has it."""
    labels = cast(StandardDomain, env.get_domain("std"))
    title = f"Deprecation of {(entry.targets or [entry.id])[0]}"
    for name in {entry.anchor, entry.anchor.lower()} - set(labels.anonlabels):
        labels.note_hyperlink_target(name, env.docname, entry.anchor, title)
