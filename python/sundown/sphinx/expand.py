"""Replaces the placeholders, early enough for the rest of Sphinx to treat the result as part of the page."""

from __future__ import annotations

from typing import Any

from sphinx.transforms import SphinxTransform
from sphinx.util import logging

from .directives import placeholder
from .notices import DirectiveFault, notices_for
from .published import registry_of
from .tables import tables_for

_logger = logging.getLogger(__name__)


class ExpandPlaceholders(SphinxTransform):
    default_priority = 200

    def apply(self, **_: Any) -> None:
        for place in list(self.document.findall(placeholder)):
            expand = notices_for if place["kind"] == "deprecation" else tables_for
            try:
                result = expand(place, registry_of(self.config), self.env)
            except DirectiveFault as fault:
                _logger.warning("%s", fault, location=place, type="sundown", subtype=place["kind"])
                result = place.children
            place.parent.replace(place, result)
