import deprecated
import deprecated.sphinx
from deprecated import deprecated as retire
@retire(version="1.2", reason="use fresh")
def stale(): pass
@retire
def bare(): pass
@deprecated.sphinx.deprecated(version="1.0", reason="gone soon")
def documented(): pass
@deprecated.sphinx.versionadded(version="1.0")
def fresh(): pass
@retire(reason="use New")
class Old: pass
class Tool:
    @retire(reason="use run")
    def go(self): pass
    def run(self): pass
stale()
bare()
documented()
fresh()
Old()
Tool().go()
Tool().run()
