ABC = object


def abstractmethod(f):
    return f
