"""Random comparisons of irrational numbers, against Python's decimal arithmetic at 300 digits."""

import random
from decimal import Decimal, getcontext
from fractions import Fraction

from harness import Run, check, main, script

getcontext().prec = 300
# None stands for an undefined value.
Value = Decimal | None


class Unclear(Exception):
    """Rounding could change the answer."""


def wave(x: Decimal, first_power: int) -> Decimal:
    """The series of the sine if the first power is 1, and of the cosine if it is 0."""
    total, term = Decimal(0), x if first_power else Decimal(1)
    for n in range(first_power, 800, 2):
        total += term
        term *= -x * x / ((n + 1) * (n + 2))
    return total


def clear_of_zero(x: Decimal) -> Decimal:
    if abs(x) < Decimal("1e-6"):
        raise Unclear
    return x


def power(base: Decimal, exponent: Fraction) -> Value:
    size = abs(clear_of_zero(base)) ** (Decimal(exponent.numerator) / exponent.denominator)
    if base > 0:
        return size
    return None if exponent.denominator % 2 == 0 else -size if exponent.numerator % 2 else size


def apply(form: str, a: Decimal, b: Decimal, exponent: Fraction) -> Value:
    match form:
        case "({a}+{b})": return a + b
        case "({a}-{b})": return a - b
        case "({a}*{b})": return a * b
        case "({a}/{b})": return a / clear_of_zero(b)
        case "min({a},{b})": return min(a, b)
        case "max({a},{b})": return max(a, b)
        case "(abs({a})^{b})": return abs(clear_of_zero(a)) ** b
        case "({a}^({n}))": return power(a, exponent)
        case "abs({a})": return abs(a)
        case "sin({a})": return wave(a, 1)
        case "cos({a})": return wave(a, 0)
        case _: return wave(a, 1) / clear_of_zero(wave(a, 0))


FORMS = (
    "({a}+{b}) ({a}-{b}) ({a}*{b}) ({a}/{b}) min({a},{b}) max({a},{b}) (abs({a})^{b}) "
    "({a}^({n})) ({a}^({n})) abs({a}) sin({a}) cos({a}) tan({a})"
).split()


def expression(rng: random.Random, depth: int) -> tuple[str, Value]:
    if depth == 0:
        above, below = rng.randint(-9, 12), rng.randint(1, 5)
        return f"({above}/{below})", Decimal(above) / below
    form = rng.choice(FORMS)
    first, a = expression(rng, depth - 1)
    second, b = expression(rng, rng.randrange(depth)) if "{b}" in form else ("", Decimal(0))
    # Denominators on both sides of 16, where roots give way to logarithms.
    exponent = Fraction(rng.randint(-5, 7), rng.choice((1, 2, 3, 4, 5, 17, 18)))
    value = None if a is None or b is None else apply(form, a, b, exponent)
    if value is not None and abs(value) > 50:
        raise Unclear
    return form.format(a=first, b=second, n=exponent), value


def test_random_expressions() -> None:
    rng = random.Random(1)
    goals: list[str] = []
    while len(goals) < 600:
        try:
            text, value = expression(rng, rng.randint(1, 5))
        except Unclear:
            continue
        if value is None:
            goals.append(f"E = {text}, \\+ {{E >= 0}}, \\+ {{E < 0}}, \\+ entailed(E = E)")
            continue
        # Near 17 digits, the first precision only just separates the sides, or only just fails to.
        digits = rng.choice((2, 15, 16, 17, 18, 19, 20, 75, 150))
        nearest = round(value.scaleb(digits))
        low, high = (f"({nearest + step})/10^{digits}" for step in (-1, 1))
        goals.append(
            f"E = {text}, L = {low}, H = {high}, entailed(E > L), entailed(E < H), "
            "\\+ {E =< L}, \\+ {E >= H}, \\+ {E = H}, {E > L, E < H}"
        )
    program = "".join(f":- {goal} -> true ; writeln(wrong({i})).\n" for i, goal in enumerate(goals))
    check(script(program), Run(0, ""))


main(globals())
