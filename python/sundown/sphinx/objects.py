"""What a page describes, and what a directive in it stands under."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Iterator

from docutils import nodes
from sphinx import addnodes

_ASIDES = (nodes.list_item, nodes.definition_list_item, nodes.entry, nodes.footnote)


@dataclass(frozen=True)
class Described:
    """An object or a module, in the terms of a registry."""

    domain: str
    module: str | None
    name: str
    kind: str
    anchor: str | None = None

    @property
    def qualified(self) -> str:
        return ".".join(filter(None, [self.module, self.name]))


def parent_of(node: nodes.Node) -> nodes.Element:
    assert isinstance(node.parent, nodes.Element)
    return node.parent


def ancestors_of(node: nodes.Node) -> Iterator[nodes.Element]:
    while node.parent is not None:
        node = parent_of(node)
        yield node


def description_around(node: nodes.Node) -> addnodes.desc | None:
    return next((each for each in ancestors_of(node) if isinstance(each, addnodes.desc)), None)


def owners_of(node: nodes.Node, module: str | None) -> list[Described]:
    """The objects in whose description the node stands, or else the current module."""
    description = description_around(node)
    if description is not None:
        return described_by(description)
    return [Described("py", module, "", "module")] if module else []


def described_by(description: addnodes.desc) -> list[Described]:
    signatures = [child for child in description.children if isinstance(child, addnodes.desc_signature)]
    found: dict[str, Described] = {}
    for signature in signatures:
        for each in _in_signature(description, signature):
            found.setdefault(each.qualified, each)
    return [each for name, each in found.items() if name]


def _in_signature(description: addnodes.desc, signature: addnodes.desc_signature) -> list[Described]:
    domain, kind = description.get("domain"), description.get("objtype", "object")
    anchor = next(iter(signature["ids"]), None)
    if domain == "py":
        keywords = "".join(each.astext() for each in signature.children if isinstance(each, addnodes.desc_annotation))
        if kind == "method":
            kind = "classmethod" if "classmethod" in keywords else "staticmethod" if "static" in keywords else kind
        return [Described("py", signature.get("module"), signature.get("fullname", ""), kind, anchor)]
    if domain == "c":
        ids = [each[2:] for each in signature["ids"] if each.startswith("c.")]
        names = ids or [each.astext() for each in signature.findall(addnodes.desc_name)][:1]
        return [Described("c", None, name, kind, anchor) for name in names]
    if kind == "envvar":
        return [Described("envvar", None, signature.astext().strip(), kind, anchor)]
    if "allnames" in signature:
        return [Described("program", None, name, "option", anchor) for name in signature["allnames"]]
    return [Described("none", None, signature.astext().strip(), kind, anchor)]


def module_at(node: nodes.Node) -> Described | None:
    """The module that a ``module`` directive has begun at this node."""
    ids = node["ids"] if isinstance(node, nodes.target) and node.get("ismod") else []
    return Described("py", ids[0].partition("module-")[2], "", "module", ids[0]) if ids else None


def context_of(directive: nodes.Element, introduced: Described | None) -> dict[str, Any]:
    """What says how much a directive without options deprecates. ``introduced`` is the module that has just begun."""
    description = description_around(directive)
    around: list[nodes.Element] = []
    for each in ancestors_of(directive):
        if each is description:
            break
        around.append(each)
    parameters = _parameters_of(description) if description is not None else []
    is_aside = any(isinstance(each, _ASIDES) for each in around)
    is_in_field = any(isinstance(each, nodes.field) for each in around)
    under = [name for name in _field_names(around) if name in parameters] if is_in_field else []
    index = around[0].index(directive)
    before = around[0][index - 1] if index else None
    is_about_module = introduced is not None and not is_aside
    return {
        "parameters": parameters,
        "under": under,
        "preamble": " ".join(str(before.rawsource).split()) if isinstance(before, nodes.paragraph) else "",
        "isAside": is_aside and not under,
        "isAboutOwner": bool(under) if is_in_field else description is not None or is_about_module,
    }


def _parameters_of(description: addnodes.desc) -> list[str]:
    signatures = [child for child in description.children if isinstance(child, addnodes.desc_signature)]
    shown = [each.astext() for signature in signatures for each in signature.findall(addnodes.desc_parameter)]
    return [name for each in shown for name in re.findall(r"\w+", each)[:1]]


def _field_names(around: list[nodes.Element]) -> list[str]:
    """The names that open the outermost item of a field such as "Parameters". Sphinx and numpydoc set them in bold."""
    items = [each for each in around if isinstance(each, (nodes.list_item, nodes.definition_list_item))]
    item = items[-1] if items else next(each for each in around if isinstance(each, nodes.field_body))
    names = next(iter(item.findall(nodes.strong)), None)
    return re.findall(r"\w+", names.astext()) if names is not None else []
