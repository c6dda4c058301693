from warnings import warn, warn_explicit, deprecated
