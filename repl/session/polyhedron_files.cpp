// The files of cdd and lrs: --convert, --solve, read_polyhedron/3 and write_polyhedron/4.

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include <clpq/polyhedron_file.hpp>

#include "builtins/builtins.hpp"
#include "constraints/bridge.hpp"
#include "constraints/names.hpp"
#include "session/commands.hpp"
#include "session/data_files.hpp"
#include "session/files.hpp"

namespace repl {
namespace {

/// Reads a polyhedron, and prints the notes on it. Throws clpq::BadFile.
clpq::PolyhedronFile read_and_note(Session& session, const std::string& name) {
  std::istringstream in = read_data(name);
  clpq::PolyhedronFile file =
      clpq::read_polyhedron(in, shown_name(name), session.machine.solver.control());
  for (const std::string& note : file.notes) session.note({}, note);
  return file;
}

std::string file_text(Machine& m, const clpq::Polyhedron& polyhedron,
                      clpq::Representation representation) {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);
  clpq::write_polyhedron(out, polyhedron, representation, m.solver.control());
  return std::move(out).str();
}

bool read_polyhedron_goal(Session& session, Term goal, const Place& from) {
  Machine& m = session.machine;
  const std::string path = find_file(m, goal[0], from);
  return prove_on_file(path, "bad_polyhedron_file", [&] {
    const clpq::Polyhedron found = read_and_note(session, path).polyhedron;
    const std::vector<Term> zs = names_for(m.heap, m.bindings, goal[1], found.dimension());
    expect_distinct(goal[1].deref());
    found.prepare(m.solver.control());
    return !found.is_empty() &&
           m.unify(goal[2],
                   m.heap.list(ConstraintBuilder(m.heap, zs).constraints(found.constraints())));
  });
}

bool write_polyhedron_goal(Machine& m, Term goal) {
  const std::string path = atomic_text(goal[0]);
  const std::string_view kind = text_of(expect_atom(goal[1]));
  if (kind != "constraints" && kind != "generators")
    throw domain_error("representation", goal[1], "write constraints or generators");
  const auto [xs, cxs] = read_operand(goal[2], goal[3], m.solver.control().limits);
  const std::string text = file_text(
      m, {xs, cxs, m.solver.control()},
      kind == "constraints" ? clpq::Representation::constraints : clpq::Representation::generators);
  if (path == "-") {
    m.output.write(text);
  } else if (!(std::ofstream(path, std::ios::binary) << text << std::flush)) {
    throw Error("permission_error", {intern("write"), intern("file"), goal[0]},
                std::strerror(errno));
  }
  return true;
}

// An MPS file has lines of its own for ROWS and COLUMNS, and one of cdd or lrs has the word begin.
bool seems_mps(std::string_view name, std::string_view text) {
  bool has_section = false;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find('\n', at), text.size());
    std::string line(text.substr(at, std::min<std::size_t>(end - at, 80)));
    std::erase_if(line, [](char c) { return c == ' ' || c == '\t'; });
    for (char& letter : line) letter |= 0x20;
    if (line == "begin") return false;
    if (line == "columns" && has_section) return true;
    has_section = has_section || line == "rows";
    at = end + 1;
  }
  return has_section || name.ends_with(".mps") || name.ends_with(".mps.gz");
}

}  // namespace

void add_polyhedron_files(Session& session, const std::function<Place()>& place) {
  const Registry add(session.machine);
  add("read_polyhedron", 3, [&session, place](Machine&, Term goal) {
    return read_polyhedron_goal(session, goal, place());
  });
  add("write_polyhedron", 4, write_polyhedron_goal);
}

void convert_file(Session& session, const std::string& name) {
  using clpq::Representation;
  attempt_on_file(session, name, [&] {
    const auto file = read_and_note(session, name);
    if (std::ranges::any_of(file.notes,
                            [](const std::string& note) { return note.ends_with("carried out"); }))
      session.note({}, "--convert only converts; clpq --solve does what a file's options ask");
    OutputStream out(session.machine.output);
    clpq::write_polyhedron(out, file.polyhedron,
                           file.representation == Representation::constraints
                               ? Representation::generators
                               : Representation::constraints,
                           session.machine.solver.control());
  });
}

void solve_file(Session& session, const std::string& name, bool explains) {
  attempt_on_file(session, name, [&] {
    std::istringstream in = read_data(name);
    if (seems_mps(name, in.view())) return solve_mps(session, in, shown_name(name), explains);
    OutputStream out(session.machine.output);
    clpq::solve_polyhedron_file(in, shown_name(name), out, session.machine.solver.control());
  });
}

}  // namespace repl
