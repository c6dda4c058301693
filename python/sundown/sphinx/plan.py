"""Once every page is read: all the entries, where each is shown, and which of those places links lead to.

It is worked out from the records of all pages in the order of their names, so it does not depend on which of them
this build has read, or on which process read them.
"""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, Iterator, cast
from weakref import WeakKeyDictionary

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.domains.std import StandardDomain
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from . import command
from .directives import DirectiveFault
from .notices import entries_for
from .pages import Declaration, Key, Page, Place, pages_of
from .published import Entry, Registry, read_published
from .registry import request_for, source_of
from .tables import groups_for

_logger = logging.getLogger(__name__)


class Rank(IntEnum):
    """The ways of showing an entry. Links lead to the first."""

    DECLARED = 0
    AT_TARGET = 1
    MENTIONED = 2
    AUTOMATIC = 3
    PLAIN = 4
    ROW = 5
    NOT_INDEXED = 6


@dataclass
class Showing:
    entry: Entry
    place: Place
    rank: Rank
    anchor: str | None = None


@dataclass
class Plan:
    registry: Registry
    schema: dict[str, Any] | None = None
    """The JSON Schema of the published file, if the command has been run."""
    showings: dict[Key, list[Showing]] = field(default_factory=dict)
    declared_at: dict[str, Key] = field(default_factory=dict)
    """For each entry, the directive with options that declares it."""
    linked: dict[str, list[Showing]] = field(default_factory=dict)
    """For each entry, its showings that have an anchor, the best first."""


_plans: WeakKeyDictionary[Config, Plan] = WeakKeyDictionary()


def plan_of(config: Config) -> Plan:
    return _plans[config]


def update(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Returns the pages to write again. Any page may link to a notice, so a change is a reason to write all."""
    pages = [page for _, page in sorted(pages_of(env).items())]
    plan, declared = _declare(app.config, pages)
    showings = [*_of_declarations(plan, declared, pages), *_of_mentions(plan.registry, pages)]
    showings += _of_tables(plan.registry, pages)
    for showing in sorted(_without_repeats(showings), key=lambda each: (each.rank, each.place.key)):
        _add(plan, showing)
    _plans[app.config] = plan
    _replace_labels(env, plan)

    places = [(key, [(each.entry.id, each.anchor) for each in shown]) for key, shown in plan.showings.items()]
    contents = [declaration.request["content"] for declaration, _ in declared]
    urls = [page.urls for page in pages if page.declarations]
    digest = hashlib.sha256(repr([plan.registry.digest, places, contents, urls]).encode()).hexdigest()
    written: dict[str, str] = vars(env).setdefault("sundown_written", {})
    is_same = written.get(str(app.outdir)) == digest
    written[str(app.outdir)] = digest
    return [] if is_same else sorted(env.found_docs)


def _declare(config: Config, pages: list[Page]) -> tuple[Plan, list[tuple[Declaration, list[Entry]]]]:
    """Has the command join the directives with the registry. Each declaration comes back with its entries."""
    source = source_of(config)
    declarations = [each for page in pages for each in page.declarations]
    if source.command is None:
        for each in declarations:
            if each.request["options"]:
                _warn(f"a directive with options needs {command.MISSING}", each)
        return Plan(source.registry), []
    if source.text is not None and not declarations:
        return Plan(source.registry), []
    described = [each for page in pages for place in page.descriptions for each in place.owners]
    objects = [vars(each) for each in [*described, *(module for page in pages for module in page.modules)]]
    answer = command.ask(source.command, source.path, request_for(config, objects, [e.request for e in declarations]))
    registry = read_published(answer["published"])
    declared = []
    for declaration, outcome in zip(declarations, answer["directives"]):
        for fault in outcome["faults"]:
            _warn(fault, declaration)
        declared.append((declaration, [registry.entries[each] for each in outcome["ids"]]))
    return Plan(registry, answer["schema"]), declared


def _warn(message: object, place: Place, subtype: str = "deprecated") -> None:
    _logger.warning("%s", message, location=place.location, type="sundown", subtype=subtype)


def _of_declarations(
    plan: Plan, declared: list[tuple[Declaration, list[Entry]]], pages: list[Page]
) -> Iterator[Showing]:
    descriptions: dict[tuple[str, str], list[Place]] = {}
    for place in (each for page in pages for each in page.descriptions):
        for owner in place.owners:
            descriptions.setdefault((owner.domain, owner.qualified), []).append(place)
    for declaration, entries in declared:
        if not declaration.request["options"]:
            yield from (Showing(entry, declaration, Rank.PLAIN) for entry in entries)
            continue
        for entry in entries:
            plan.declared_at.setdefault(entry.id, declaration.key)
            plan.showings.setdefault(declaration.key, [])
            own = {owner.qualified for owner in declaration.owners}
            at_targets = [[] if name in own else descriptions.get((entry.domain, name), []) for name in entry.targets]
            # A target without a description of its own, such as a removed one, has only the directive's place.
            is_needed = not at_targets or not all(at_targets)
            if entry.display in ("parent", "both") or (entry.display != "none" and is_needed):
                yield Showing(entry, declaration, Rank.DECLARED)
            if entry.display not in ("parent", "none"):
                yield from (Showing(entry, place, Rank.AT_TARGET) for places in at_targets for place in places)


def _of_mentions(registry: Registry, pages: list[Page]) -> Iterator[Showing]:
    for mention in (each for page in pages for each in page.mentions):
        rank = Rank.AUTOMATIC if mention.is_automatic else Rank.MENTIONED if mention.is_indexed else Rank.NOT_INDEXED
        try:
            for entry in entries_for(mention.wanted, mention.owners, registry):
                yield Showing(entry, mention, rank)
        except DirectiveFault as fault:
            _warn(fault, mention, "deprecation")


def _of_tables(registry: Registry, pages: list[Page]) -> Iterator[Showing]:
    for table in (each for page in pages for each in page.tables):
        for _, entries in groups_for(table.kind, table.options, registry):
            yield from (Showing(entry, table, Rank.ROW) for entry in entries)


def _without_repeats(showings: list[Showing]) -> Iterator[Showing]:
    """What the author has written in a description stands in place of a notice that would be added to it."""
    added = (Rank.AT_TARGET, Rank.AUTOMATIC)

    def spot(showing: Showing) -> object:
        place = showing.place
        return showing.entry.id, place.description or (place.key[0], tuple(each.qualified for each in place.owners))

    taken = {spot(each) for each in showings if each.rank not in (*added, Rank.ROW)}
    for showing in showings:
        if showing.rank not in added or spot(showing) not in taken:
            taken.add(spot(showing))
            yield showing


def _add(plan: Plan, showing: Showing) -> None:
    plan.showings.setdefault(showing.place.key, []).append(showing)
    linked = plan.linked.setdefault(showing.entry.id, [])
    showing.anchor = _anchor_for(showing, linked)
    if showing.anchor:
        linked.append(showing)


def _anchor_for(showing: Showing, better: list[Showing]) -> str | None:
    entry, place = showing.entry, showing.place
    if showing.rank is Rank.PLAIN:
        # It renders as it always did, so the link is to what it stands under.
        return next((each.anchor for each in place.owners if each.anchor), None)
    if showing.rank is Rank.NOT_INDEXED or (showing.rank is Rank.ROW and better):
        return None
    taken = {each.anchor for each in better if each.place.key[0] == place.key[0]}
    of_targets = [re.sub(r"[^\w.-]", "-", each.name) for each in place.owners if each.qualified in entry.targets]
    candidates = [entry.anchor, *(f"{entry.anchor}-{name}" for name in of_targets)]
    return next((each for each in candidates if each not in taken), None)


def _replace_labels(env: BuildEnvironment, plan: Plan) -> None:
    """The tables link by the exact name, and ``:ref:`` looks in lower case."""
    domain = cast(StandardDomain, env.get_domain("std"))
    own: dict[str, tuple[str, str]] = vars(env).setdefault("sundown_labels", {})
    for name, place in own.items():
        if domain.anonlabels.get(name) == place:
            del domain.anonlabels[name], domain.labels[name]
    own.clear()
    best = [linked[0] for linked in plan.linked.values() if linked and linked[0].rank is not Rank.ROW]
    # Two ids may differ only in case, and then each keeps its exact name.
    for name, showing in [*((e.entry.anchor, e) for e in best), *((e.entry.anchor.lower(), e) for e in best)]:
        if name not in domain.anonlabels and showing.anchor:
            own[name] = (showing.place.key[0], showing.anchor)
            title = f"Deprecation of {(showing.entry.targets or [showing.entry.id])[0]}"
            domain.note_hyperlink_target(name, *own[name], title)
