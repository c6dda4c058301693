"""Parses a registry's reStructuredText into a page, whichever markup the page itself is written in."""

from __future__ import annotations

from typing import Any, Callable, Mapping

from docutils import nodes
from docutils.parsers.rst import states
from docutils.statemachine import StringList, string2lines
from docutils.transforms import references
from docutils.utils import get_source_line
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms import DefaultSubstitutions, FilterSystemMessages, SphinxSmartQuotes, SphinxTransformer
from sphinx.util.docutils import sphinx_domains
from sphinx.util.rst import default_role

from .directives import placeholder
from .published import Entry

_READING_TRANSFORMS: list[Any] = [
    DefaultSubstitutions,
    references.Substitutions,
    references.ExternalTargets,
    references.DanglingReferences,
    SphinxSmartQuotes,
    FilterSystemMessages,
]


def parse(text: str, entry: Entry, place: nodes.Element) -> list[nodes.Node]:
    """The nodes of the text. A fault in it is reported at ``place``, the directive that shows it."""
    document = place.document
    assert document is not None
    source, line = place.source or "", place.line or 1
    lines = string2lines(text, convert_whitespace=True)
    locate = getattr(document.reporter, "get_source_and_line", None)
    setattr(document.reporter, "get_source_and_line", lambda _line=None: (source, line))
    # Parsing into the page's own document lets links and footnotes in the text be resolved with the rest.
    count = len(document.children)
    try:
        machine = states.RSTStateMachine(state_classes=states.state_classes, initial_state="Body")
        machine.run(StringList(lines, items=[(source, line - 1)] * len(lines)), document, match_titles=False)
    finally:
        if locate is not None:
            setattr(document.reporter, "get_source_and_line", locate)
    parsed = document.children[count:]
    del document.children[count:]
    for reference in _references_in(parsed):
        if reference.get("refdomain") == "py":
            _set_scope(reference, entry)
    return parsed


def parse_generated(text: str, entry: Entry, place: nodes.Element) -> list[nodes.Node]:
    """The inline nodes of one generated sentence. What it names may be removed or undocumented, which is no fault."""
    # The escaped space keeps a beginning such as "2. " from being read as a list.
    parsed = parse(f"\\ {text}", entry, place) if text else []
    for reference in _references_in(parsed):
        if reference.get("reftype") != "ref":
            reference["sundown:optional"] = True
    return [inner for node in parsed if isinstance(node, nodes.paragraph) for inner in node.children]


def build_late(
    place: nodes.Element,
    env: BuildEnvironment,
    urls: Mapping[str, str],
    build: Callable[[placeholder], list[nodes.Node]],
) -> list[nodes.Node]:
    """Runs ``build`` for a page that has been read already, and does to the result what reading would have done.

    ``urls`` has the targets of links by name, such as ``manual_``.
    """
    page = place.document
    assert page is not None
    scratch = nodes.document(page.settings, page.reporter, source=page.get("source"))
    scratch.substitution_defs.update(page.substitution_defs)
    scratch.substitution_names.update(page.substitution_names)
    stand_in = placeholder(**{key: place.get(key) for key in ("kind", "argument", "options")})
    stand_in.source, stand_in.line = get_source_line(place)
    scratch += stand_in
    with sphinx_domains(env), default_role(env.docname, env.config.default_role):
        stand_in += build(stand_in)
    _resolve_named_links(stand_in, urls)
    transformer = SphinxTransformer(scratch)
    transformer.set_environment(env)
    transformer.add_transforms(_READING_TRANSFORMS)
    transformer.apply_transforms()
    return list(stand_in.children)


def _resolve_named_links(parsed: nodes.Element, urls: Mapping[str, str]) -> None:
    for reference in parsed.findall(nodes.reference):
        if reference.get("refname") in urls:
            reference["refuri"] = urls[reference.attributes.pop("refname")]
            reference.resolved = True


def keep_text_of_optional_reference(
    _app: Sphinx, _env: BuildEnvironment, node: addnodes.pending_xref, content: nodes.Element
) -> nodes.Element | None:
    """The last to be asked about a reference that leads nowhere, so that even a nitpicky build has no warning."""
    return content if node.get("sundown:optional") else None


def _references_in(parsed: list[nodes.Node]) -> list[addnodes.pending_xref]:
    return [reference for node in parsed for reference in node.findall(addnodes.pending_xref)]


def _set_scope(reference: addnodes.pending_xref, entry: Entry) -> None:
    """A short name means what it would mean beside the entry's target, on whichever page it is shown."""
    inner = entry.targets[0][len(entry.module) + 1:] if entry.module and entry.targets else ""
    reference["py:module"] = entry.module
    reference["py:class"] = inner.rpartition(".")[0] or None
