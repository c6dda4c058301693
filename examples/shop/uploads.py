"""Accepts the pictures of products."""

import imghdr
from pathlib import Path


def is_picture(path: Path) -> bool:
    return imghdr.what(path) in ("jpeg", "png")
