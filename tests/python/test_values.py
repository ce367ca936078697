"""Numbers, expressions, constraints and their pickles."""

import copy
import inspect
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from fractions import Fraction
from multiprocessing import get_context
from pathlib import Path

import pytest

import clpq
from clpq import Polyhedron

x, y, z = clpq.variables("x y z")
HUGE = 7**9000


def stored_values():
    """What the files in pickles/ hold. A new format adds a file, and no file is ever changed."""
    return [
        2 * x - Fraction(1, 3) * y + 5 <= z,
        x * y + clpq.maximum(x, 2) / z - abs(y) ** 2 != clpq.sin(x),
        Polyhedron([x, y], [x > 0, y == 2**70 * x]),
        Polyhedron([x], [x > 0, x < 0]),
        Polyhedron.from_generators([(0, Fraction(1, 2))], rays=[(1, 0)], lines=[(1, 1)]),
    ]


def test_exact_numbers():
    for third in (Fraction(3, 10), Decimal("0.3"), Decimal("3E-1"), "0.3", " 3/10 ", "3r10", clpq.rational(0.3)):
        assert (x * third).terms == (third * (x + 0)).terms == {x: Fraction(3, 10)}
    assert (x - HUGE).constant == -HUGE and (x / HUGE).terms[x] == Fraction(1, HUGE)
    assert type((x + Fraction(4, 2)).constant) is int


@pytest.mark.parametrize("build", [lambda: x <= 0.5, lambda: 0.5 * x, lambda: Polyhedron.from_matrix([[0.5]], [1])])
def test_a_float_is_refused_with_advice(build):
    with pytest.raises(TypeError, match=r"write '0.5' or a Fraction.*clpq.rational\(0.5\)"):
        build()


def test_bad_operands():
    with pytest.raises(clpq.BadNumber):
        x + "half"
    with pytest.raises(ValueError):
        clpq.rational(float("nan"))
    with pytest.raises(ZeroDivisionError):
        x / 0
    with pytest.raises(TypeError):
        x + [1]
    with pytest.raises(TypeError, match="make one a clpq.Expr"):
        clpq.project([x], [1 <= 2])


@pytest.mark.parametrize("use", [lambda: 0 <= x <= 1, lambda: x > 0 and x < 1, lambda: x in [y], lambda: max(x, y)])
def test_a_constraint_has_no_truth_value(use):
    with pytest.raises(TypeError, match="no truth value"):
        use()


def test_printing():
    assert str(2 * x - y / 3 + 1 <= z - x) == "2*x - 1/3*y + 1 <= z - x"
    assert str(x - x) == "0" and str(-x) == "-x" and str(~(x < 1)) == "x >= 1"
    assert str((x + 1) * y - clpq.minimum(x, 2) ** 2) == "(x + 1)*y - (minimum(x, 2))**2"


def test_equality_and_hashing():
    assert clpq.Var("x") is x and copy.deepcopy([x])[0] is x
    assert len({x + y <= 1, y + x - 1 <= 0, x + y < 1}) == 2
    assert clpq.identical(x * y + z, z + x * y) and not clpq.identical(x * y, x * z)


def test_expressions_that_share_terms_do_not_change():
    start = x + y
    first, second = start + z, start - z
    assert [str(each) for each in (start, first, second, first + first)] == [
        "x + y", "x + y + z", "x + y - z", "2*x + 2*y + 2*z"
    ]
    for _ in range(200):
        start = start + start
    assert start.terms == {x: 2**200, y: 2**200}


def test_long_sums():
    """Each of these would take hours if it were quadratic."""
    many = clpq.variables(f"v{i}" for i in range(200_000))
    backwards = 0
    for each in many:
        backwards = each + backwards
    assert len(sum(2 * each for each in many).terms) == len(backwards.terms) == len(many)


def test_nesting_has_a_limit_and_sharing_is_kept():
    deep = x
    with pytest.raises(clpq.LimitExceeded):
        for _ in range(2000):
            deep = abs(deep)
    shared = x
    for _ in range(12):
        shared = clpq.maximum(shared, shared)
    assert clpq.project([y], [y == shared, x == 3]) == [y == 3]


def test_expressions_free_their_variables():
    before = sys.getrefcount(x)
    total = x + y
    total = total + total * total + abs(total)
    del total
    assert sys.getrefcount(x) == before


def test_pickles_come_back():
    for value in [*stored_values(), x / HUGE <= HUGE]:
        assert pickle.loads(pickle.dumps(value)) == value


def test_stored_pickles_open():
    files = sorted(Path(__file__).with_name("pickles").iterdir())
    assert files[-1].name == f"{clpq._pickling.VERSION}.pickle"
    for file in files:
        assert pickle.loads(file.read_bytes()) == stored_values()
    with pytest.raises(ValueError, match="format 99"):
        clpq._pickling.restore(99, "named", ("x",))


def test_variables_of_a_store_stay_distinct_in_a_pickle():
    store = clpq.Store()
    a, b = store.new_vars("x x")
    first, second, both = pickle.loads(pickle.dumps((a, b, a + b)))
    assert first is not x and both.terms == {first: 1, second: 1}


def test_a_process_pool():
    operands = [[x >= i, x <= i + 1] for i in range(1, 5)]
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        points = [Polyhedron([x], [x == 0])] * 4
        joins = list(pool.map(Polyhedron.join, points, [Polyhedron([x], each) for each in operands]))
        assert pool.submit(clpq.convex_hull, [x], [x == 0], [y], [y == 2], [z]).result() == [z >= 0, z <= 2]
        assert pool.submit(Polyhedron.from_generators, [(1,)]).result() == Polyhedron([x], x == 1)
        with pytest.raises(clpq.NotLinear):
            pool.submit(Polyhedron, [x], [x * x <= 1]).result()
    assert [each.constraints() for each in joins] == [[x >= 0, x <= i + 1] for i in range(1, 5)]


def test_every_public_name_has_a_docstring_and_a_stub():
    stub = Path(clpq.__file__).with_name("_core.pyi").read_text()
    for name in clpq.__all__:
        value = getattr(clpq, name)
        assert inspect.getdoc(value), name
        if getattr(clpq._core, name, None) is not value:
            continue
        assert f"class {name}" in stub or f"def {name}(" in stub, name
        for member in vars(value) if inspect.isclass(value) else ():
            if not member.startswith("_"):
                assert f"def {member}(" in stub and len(getattr(value, member).__doc__) > 10, member
