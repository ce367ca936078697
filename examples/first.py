"""A store, a projection and a volume from Python."""

from fractions import Fraction

import clpq

store = clpq.Store()
x, y = store.new_vars(2)
with store.trial():
    assert store.tell(x + y <= 10, x >= 4, y >= 6) and store.value(x) == 4
assert store.value(x) is None

x, y = clpq.variables("x y")
assert str(clpq.project([x], [2 * x <= y, y <= 3])) == "[x <= 3/2]"

triangle = clpq.Polyhedron.from_generators(vertices=[(0, 0), (1, 0), (0, Fraction(1, 3))])
assert triangle.volume() == Fraction(1, 6)
print(triangle)
