"""A small shop that has fallen behind its libraries."""
