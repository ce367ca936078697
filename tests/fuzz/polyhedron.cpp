// The input is a cdd or lrs file. It is either refused, or survives a round trip in both
// representations. What its options give can be read back.
#include <clpq/polyhedron_file.hpp>
#include <cstdlib>
#include <sstream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  clpq::Control control;
  control.limits.number_bits = 4000;
  control.limits.projection_size = 200;
  std::istringstream in(std::string(data, data + size));
  std::optional<clpq::Polyhedron> given;
  try {
    given = clpq::read_polyhedron(in, "input", control).polyhedron;
    for (const auto kind : {clpq::Representation::constraints, clpq::Representation::generators}) {
      std::stringstream file;
      write_polyhedron(file, *given, kind, control);
      if (clpq::read_polyhedron(file, "output").polyhedron != *given) std::abort();
    }
    std::istringstream again(in.str());
    std::stringstream answer;
    try {
      clpq::solve_polyhedron_file(again, "input", answer, control);
    } catch (const clpq::BadFile&) {
      return 0;
    }
    if (clpq::read_polyhedron(answer, "answer").polyhedron.dimension() > given->dimension())
      std::abort();
  } catch (const clpq::BadFile&) {
    if (given) std::abort();
  } catch (const clpq::LimitExceeded&) {
    return 0;
  }
  return 0;
}
