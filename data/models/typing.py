TYPE_CHECKING = False
Generic = Protocol = NamedTuple = object


def cast(typ, val):
    return val


def final(f):
    return f


override = no_type_check = final
