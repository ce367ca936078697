"""Projections, hulls and polyhedra against PPL's Python package, and matrices, pictures and files."""

import gzip
import io
import math
import random
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import clpq
from clpq import Polyhedron

x, y, z = clpq.variables("x y z")
TRIANGLE = Polyhedron([x, y], [x >= 0, y >= 0, 2 * x + 3 * y <= 1])
RELATIONS = {"==": "__eq__", "<=": "__le__", "<": "__lt__", ">=": "__ge__", ">": "__gt__"}


def some_constraints(rng, variables, relations):
    forms = (sum(rng.randint(-3, 3) * each for each in variables) for _ in range(rng.randint(0, 6)))
    return [getattr(form, RELATIONS[rng.choice(relations)])(Fraction(rng.randint(-4, 4), 2)) for form in forms]


def in_ppl(variables, constraints):
    ppl = pytest.importorskip("ppl")
    result = ppl.NNC_Polyhedron(len(variables), "empty" if constraints is None else "universe")
    places = {each: ppl.Variable(i) for i, each in enumerate(variables)}
    for constraint in constraints or ():
        expr = constraint.lhs - constraint.rhs
        scale = math.lcm(*(each.denominator for each in (expr.constant, *expr.terms.values())))
        form = ppl.Linear_Expression(int(scale * expr.constant))
        form += sum(int(scale * factor) * places[each] for each, factor in expr.terms.items())
        result.add_constraint(getattr(form, RELATIONS[constraint.relation])(0))
    return result


@pytest.mark.parametrize("seed", range(60))
def test_against_ppl(seed):
    rng = random.Random(seed)
    xs = [z, x, y]
    loose = some_constraints(rng, xs, ["<=", ">=", "<", ">", "<=", ">=", "=="])
    shadow = in_ppl(xs, loose)
    shadow.remove_higher_space_dimensions(2)
    assert in_ppl(xs[:2], clpq.project(xs[:2], loose)) == shadow
    assert in_ppl(xs[:2], Polyhedron(xs, loose).project(xs[:2]).constraints()) == shadow

    lists = [some_constraints(rng, xs, ["<=", ">=", "<=", ">=", "=="]) for _ in range(2)]
    first, second = (Polyhedron(xs, each) for each in lists)
    hull, both = in_ppl(xs, lists[0]), in_ppl(xs, lists[0] + lists[1])
    assert first.includes(second) == hull.contains(in_ppl(xs, lists[1]))
    hull.poly_hull_assign(in_ppl(xs, lists[1]))
    hull.topological_closure_assign()
    assert in_ppl(xs, clpq.convex_hull(xs, lists[0], xs, lists[1], xs)) == hull
    assert in_ppl(xs, first.join(second).constraints()) == hull
    assert in_ppl(xs, first.meet(second).constraints()) == both
    assert (first.meet(second).is_bounded(), first.meet(second).is_empty()) == (both.is_bounded(), both.is_empty())
    assert Polyhedron.from_generators(*first.generators(), variables=xs) == first


def test_parts_and_operations():
    assert TRIANGLE.generators().vertices == [(0, 0), (0, Fraction(1, 3)), (Fraction(1, 2), 0)]
    assert (TRIANGLE.volume(), TRIANGLE.affine_dimension(), TRIANGLE.dimension) == (Fraction(1, 12), 2, 2)
    assert TRIANGLE.incidence() == [[0, 1], [1, 2], [0, 2]] and TRIANGLE.adjacency() == [[1, 2], [0, 2], [0, 1]]
    assert ("1/2", 0) in TRIANGLE and (1, 0) not in TRIANGLE and TRIANGLE.entails(x + y < 1)
    assert TRIANGLE.sup(x).value == Fraction(1, 2) and TRIANGLE.forget([x]).volume() is None
    moved = TRIANGLE.assign({x: y + 1, y: x})
    assert moved.inf(x).value == 1 and moved.preimage({x: y + 1, y: x}) == TRIANGLE
    assert TRIANGLE.minkowski_sum(TRIANGLE).volume() == Fraction(1, 3)
    assert repr(TRIANGLE.product(Polyhedron([z], z > 0)).project([z])) == "Polyhedron([z], [z > 0])"
    unit, wider = Polyhedron([x], [x >= 0, x <= 1]), Polyhedron([y], [y >= 0, y <= 2])
    assert unit.widen(wider).constraints() == [x >= 0] and unit.widen_up_to(wider, [x <= 5]).sup(x).value == 5
    assert len({unit, unit.rename([y]), wider.constrain(y <= 1)}) == 1


def test_misuse():
    for error, call in (
        (clpq.UnknownVariable, lambda: TRIANGLE.inf(z)),
        (clpq.RepeatedTarget, lambda: Polyhedron([x, x])),
        (clpq.RepeatedTarget, lambda: TRIANGLE.product(TRIANGLE)),
        (clpq.DimensionMismatch, lambda: TRIANGLE.join(Polyhedron([x]))),
        (clpq.DimensionMismatch, lambda: Polyhedron.from_matrix([[1, 2], [3]], [0, 0])),
        (clpq.DimensionMismatch, lambda: Polyhedron.from_generators()),
        (clpq.NotLinear, lambda: Polyhedron([x], x != 0)),
        (TypeError, lambda: clpq.project(x, [x >= 0])),
        (TypeError, lambda: TRIANGLE.meet([x >= 0])),
    ):
        with pytest.raises(error):
            call()


def test_matrices():
    assert TRIANGLE.to_matrix() == ([[-1, 0], [2, 3], [0, -1]], [0, 1, 0])
    for each in (TRIANGLE, Polyhedron([x, y], y == x / 2), Polyhedron([x, y]), Polyhedron([x, y], [x < 0, x > 0])):
        assert Polyhedron.from_matrix(*each.to_matrix(), variables=[x, y]) == each


def test_numpy():
    numpy = pytest.importorskip("numpy")
    a, b = map(numpy.array, TRIANGLE.to_matrix())
    assert Polyhedron.from_matrix(a, b) == Polyhedron.from_matrix(a / 10, b / 10, floats=True) == TRIANGLE
    assert Polyhedron([x, y], [row <= limit for row, limit in zip(a @ [x, y], b)]) == TRIANGLE
    assert (b[1] * x <= b[1]) == (b[1] >= x) == (x <= 1)
    assert Polyhedron.from_matrix(numpy.zeros((0, 3)), []).dimension == 3


def test_pictures():
    picture = ElementTree.fromstring(TRIANGLE._repr_svg_())
    assert len(picture.findall("{*}circle")) == 3 and {"x", "y"} <= {each.text for each in picture}
    assert Polyhedron([x])._repr_svg_() is None
    assert "a &lt; b" in clpq.draw_svg({"a < b": TRIANGLE})


def test_files(tmp_path):
    for representation in ("constraints", "generators"):
        clpq.write_polyhedron(tmp_path / "p", TRIANGLE, representation)
        assert clpq.read_polyhedron(tmp_path / "p") == TRIANGLE
    text = (tmp_path / "p").read_text() + "volume\n"
    assert clpq.solve_polyhedron_file(io.StringIO(text)).endswith("*Volume=1/12\n")
    with pytest.warns(UserWarning, match="'volume' is not carried out"):
        clpq.read_polyhedron(io.BytesIO(text.encode("utf-16")))
    with pytest.raises(clpq.BadFile, match="<file>:1: "):
        clpq.read_polyhedron(io.BytesIO(gzip.compress(text.encode())[:-9]))

    (tmp_path / "m.gz").write_bytes(gzip.compress(b"ROWS\n N c\n G r\nCOLUMNS\n a c 1 r 4\nRHS\n b r 1\nENDATA\n"))
    store = clpq.Store()
    model = clpq.read_mps(tmp_path / "m.gz", store)
    assert str(model.rows) == "[4*a >= 1]" and model.row_names == ["r"] and store.tell(model.bounds, model.rows)
    assert store.inf(model.objective).value == Fraction(1, 4)
