// The files of cdd and lrs: --convert, read_polyhedron/3 and write_polyhedron/4.

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

#include <clpq/polyhedron_file.hpp>

#include "builtins/builtins.hpp"
#include "constraints/bridge.hpp"
#include "constraints/names.hpp"
#include "session/commands.hpp"
#include "session/files.hpp"
#include "syntax/unicode.hpp"

namespace repl {
namespace {

/// Reads a polyhedron, and prints the notes on it. Throws clpq::BadFile.
clpq::PolyhedronFile read_and_note(Session& session, const Source& source) {
  // Numbers that were pasted from a page may have a typeset minus sign or space.
  std::string plain;
  for (std::size_t at = 0; at < source.text().size();) {
    append_utf8(plain, plain_form(next_utf8(source.text(), at)));
  }
  std::istringstream in(std::move(plain));
  clpq::PolyhedronFile file =
      clpq::read_polyhedron(in, source.name(), session.machine.solver.control());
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
  try {
    const clpq::Polyhedron found =
        read_and_note(session, *read_file(find_file(m, goal[0], from))).polyhedron;
    const std::vector<Term> zs = names_for(m.heap, m.bindings, goal[1], found.dimension());
    expect_distinct(goal[1].deref());
    found.prepare(m.solver.control());
    return !found.is_empty() &&
           m.unify(goal[2],
                   m.heap.list(ConstraintBuilder(m.heap, zs).constraints(found.constraints())));
  } catch (const clpq::BadFile& bad) {
    throw Error("syntax_error", {intern("bad_polyhedron_file")}, bad.what());
  }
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
  session.attempt({}, [&] {
    try {
      const auto file = read_and_note(
          session, name == "-" ? *Source::from_stream("<stdin>", stdin) : *Source::from_file(name));
      session.machine.output.write(file_text(session.machine, file.polyhedron,
                                             file.representation == Representation::constraints
                                                 ? Representation::generators
                                                 : Representation::constraints));
    } catch (const clpq::BadFile& bad) {
      session.error({}, bad.what());
    } catch (const OutputFailure&) {
      throw;
    } catch (const std::system_error& failure) {
      session.error({}, "cannot read " + name + ": " + failure.code().message());
    }
  });
}

}  // namespace repl
