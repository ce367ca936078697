"""What plot/3 draws."""

from collections import Counter
from xml.etree import ElementTree

from harness import ROOT, Run, check, check_error, clpq, main


def draw(figures: str) -> ElementTree.Element:
    check(clpq("-g", f"plot('p.svg', [Width, Y], [{figures}])"), Run(0, ""))
    return ElementTree.parse("p.svg").getroot()


def test_each_kind_of_figure() -> None:
    for constraints, shapes in {
        "Width = 1, Y = 2": {"corner": 1},
        "Width = Y": {"edge": 1, "arrow": 2},
        "Y = 1, Width > 0": {"edge": 1, "arrow": 1, "open corner": 1},
        "Y = 1, Width > 0, Width =< 1": {"edge": 1, "corner": 1, "open corner": 1},
        "Y < 10^400": {"region": 1, "strict edge": 1, "arrow": 2},
        "Width >= 0, Y >= 0, Width + Y < 1": {
            "region": 1, "edge": 2, "strict edge": 1, "corner": 1, "open corner": 2,
        },
        "Width >= 0, Y >= 0, Width + Y > 0": {"region": 1, "edge": 2, "arrow": 2, "open corner": 1},
        "": {"region": 1},
        "Y < Y": {},
    }.items():
        kinds = Counter(each.get("class") for each in draw(f"f-[{constraints}]"))
        check({kind: n for kind, n in kinds.items() if kind not in (None, "axis")}, shapes)


def test_points_lie_at_their_ticks() -> None:
    svg = draw("a-[Width = 20, Y = -30], b-[Width = 60, Y = 10]")
    labels = {(each.text, each.get("text-anchor")): each.attrib for each in svg if each.text}
    dots = [each.attrib for each in svg if each.get("class") == "corner"]
    for dot, x, y in zip(dots, ("20", "60"), ("−30", "10"), strict=True):
        check(dot["cx"], labels[x, "middle"]["x"])
        assert abs(float(dot["cy"]) - float(labels[y, "end"]["y"])) < 5


def test_labels_are_escaped() -> None:
    texts = [each.text for each in draw("'<b> & \"é\"\\1\\'-[Y > 0], none-[1 = 0]")]
    for text in ('<b> & "é"  (unbounded)', "none (empty)", "Width", "Y"):
        assert text in texts, texts


def test_bad_input() -> None:
    check_error(clpq("-g", "plot('p.svg', [_], [])"), "two variables")
    check_error(clpq("-g", "plot('p.svg', [X, _], [[X > 0]])"), "Label-Constraints")
    check_error(clpq("-g", "plot('p.svg', [X, Y], [a-[X*Y = 1]])"), "not linear")
    check_error(clpq("-g", "plot('absent/p.svg', [_, _], [])"), "absent/p.svg")


def test_the_pictures_in_the_docs_are_current() -> None:
    for goal, name in (("draw", "hull"), ("draw_steps", "steps")):
        check(clpq(ROOT / "examples/plot.pl", "-g", f"{goal}('p.svg')"), Run(0, ""))
        with open("p.svg", "rb") as drawn:
            check(drawn.read(), (ROOT / f"docs/{name}.svg").read_bytes())


main(globals())
