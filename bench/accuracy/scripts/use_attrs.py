import attr
import attrs
Point = attr.make_class("Point", ["x"])
point = Point(1)
attr.s(repr_ns="geometry")
attr.s(slots=True)
attr.ib(default=1)
attrs.define(frozen=True)
attrs.define(hash=True)  # either
attrs.evolve(point, x=2)
attr.assoc(point, x=2)  # either
attr.set_run_validators(True)  # either
attr.get_run_validators()  # either
attrs.validators.set_disabled(False)
attrs.validators.get_disabled()
attrs.field(default=1)
attrs.asdict(point)
