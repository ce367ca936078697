// An abstract interpreter in small. It finds what holds at the head and at the exit of this loop:
//
//   i = 0; j = 0;
//   while (i <= 99) { if (...) j = j + 2; i = i + 1; }

#include <clpq/clpq.hpp>
#include <iostream>

namespace {

constexpr clpq::Var i(0);
constexpr clpq::Var j(1);

clpq::Polyhedron after_body(const clpq::Polyhedron& head) {
  const clpq::Polyhedron entered = head.constrain({i <= 99});
  return entered.assign(j, j + 2).join(entered).assign(i, i + 1);
}

}  // namespace

int main() {
  clpq::Polyhedron head({i, j}, {i == 0, j == 0});
  // Widening makes this end. The threshold keeps the bound that it would otherwise drop.
  for (clpq::Polyhedron next = after_body(head); !head.includes(next); next = after_body(head)) {
    head = head.widen_up_to(next, {i <= 100});
  }
  const clpq::Polyhedron done = head.constrain({i > 99});
  std::cout << "With X0 for i and X1 for j, the invariant is " << head << ".\n"
            << "After the loop, j is at most " << done.sup(j).value << ".\n";
  return head == clpq::Polyhedron({i, j}, {j >= 0, j <= 2 * i, i <= 100}) ? 0 : 1;
}
