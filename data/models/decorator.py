def decorator(caller, func=None, **kwargs):
    return _wrap_spreading(caller, func) if func else lambda func: _wrap_spreading(caller, func)


def decorate(func, caller, **kwargs):
    return _wrap_spreading(caller, func)
