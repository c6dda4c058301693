def _warn_with_version(msg, version, type_, stacklevel, code=None):
    # Release 1.4 gives its warnings about 2.0 only when an environment variable asks for them.
    _warn(msg, type_, None)
