// plot/3, between terms and plot/svg.hpp.

#include <cerrno>
#include <cstring>
#include <fstream>

#include <clpq/plot.hpp>

#include "builtins/builtins.hpp"
#include "constraints/names.hpp"
#include "session/commands.hpp"

namespace repl {
namespace {

bool plot(Session& session, Term goal) {
  Machine& m = session.machine;
  const std::string path = atomic_text(goal[0]);
  if (expect_list(goal[1]).size() != 2) throw domain_error("list_of_two_variables", goal[1]);
  std::vector<clpq::Figure> figures;
  for (const Term item : expect_list(goal[2])) {
    if (!item.is("-"_a / 2)) throw type_error("pair", item, "write Label-Constraints");
    const auto [vars, constraints] =
        read_operand(goal[1], item[1], m.solver.control().limits, Names::Atoms::accepted);
    figures.push_back({m.text(item[0], {.number_vars = true, .max_size = 200}),
                       {vars, constraints, m.solver.control()}});
  }
  const auto axis = [&](Term name, std::string_view otherwise) {
    if (!name.is_var()) return m.text(name, {.max_size = 200});
    return std::string(session.name_in_query(name).empty() ? otherwise
                                                           : session.name_in_query(name));
  };
  const std::string svg =
      draw_svg(figures, axis(goal[1][0], "X"), axis(goal[1][1][0], "Y"), m.solver.control());
  if (!(std::ofstream(path, std::ios::binary) << svg << std::flush)) {
    throw Error("permission_error", {intern("write"), intern("file"), goal[0]},
                std::strerror(errno));
  }
  return true;
}

}  // namespace

void add_plot(Session& session) {
  Registry(session.machine)("plot", 3, [&](Machine&, Term goal) { return plot(session, goal); });
}

}  // namespace repl
