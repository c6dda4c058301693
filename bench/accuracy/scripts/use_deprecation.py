import deprecation
@deprecation.deprecated(deprecated_in="1.0", removed_in="2.0", current_version="1.5", details="Use fresh")
def stale(): pass
@deprecation.deprecated(deprecated_in="3.0", removed_in="4.0", current_version="1.5")
def later(): pass
@deprecation.deprecated()
def bare(): pass
def fresh(): pass
stale()
later()
bare()
fresh()
