#include "recording.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>

namespace bench {
namespace {

template <class Field>
Field next_field(std::istream& line) {
  Field field{};
  if (!(line >> field)) throw std::runtime_error("a field is missing or malformed");
  return field;
}

std::size_t next_index(std::istream& line, std::size_t count) {
  const auto index = next_field<std::size_t>(line);
  if (index >= count) throw std::runtime_error(std::to_string(index) + " is out of range");
  return index;
}

mpq_class next_number(std::istream& line) {
  auto number = next_field<mpq_class>(line);
  if (number.get_den() == 0) throw std::runtime_error("a denominator is zero");
  number.canonicalize();
  return number;
}

model::Row read_recorded_row(std::istream& line, std::size_t variables) {
  const auto relation = next_field<char>(line);
  model::Form form{{}, -next_number(line)};
  for (auto left = next_field<std::size_t>(line); left > 0; --left) {
    const std::size_t variable = next_index(line, variables);
    form.add_term(variable, next_number(line));
  }
  switch (relation) {
    case 'E': return {form, model::Sign::zero};
    case 'L': return {form, model::Sign::nonpositive};
    case 'l': return {form, model::Sign::negative};
    case 'G': return {-form, model::Sign::nonpositive};
    case 'g': return {-form, model::Sign::negative};
    default: throw std::runtime_error("a row must start with E, L, l, G or g");
  }
}

// `depth` counts the steps that are not undone.
void read_recorded_step(std::istream& line, Recording& recording, std::size_t& depth) {
  const auto kind = next_field<char>(line);
  if (kind == 'U') {
    const std::size_t undone = next_index(line, depth + 1);
    if (undone > 0) recording.steps.push_back({undone});
    depth -= undone;
    return;
  }
  if (kind != 'T') throw std::runtime_error("a step must start with T or U");
  Recording::Step& step = recording.steps.emplace_back();
  step.consistent = next_field<bool>(line);
  for (auto left = next_field<std::size_t>(line); left > 0; --left) {
    step.rows.push_back(next_index(line, recording.rows.size()));
  }
  if (step.consistent) {
    ++depth;
  } else {
    recording.steps.push_back({.undone = 1});
  }
}

}  // namespace

Recording to_recording(const model::Trace& trace) {
  Recording recording{trace.rows, {}};
  for (const model::Trace::Step& step : trace.steps) {
    recording.steps.push_back(step.undoes ? Recording::Step{.undone = 1}
                                          : Recording::Step{0, {step.row}, step.consistent});
  }
  return recording;
}

Recording read_recording(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error(path + " cannot be read");
  Recording recording;
  std::size_t variables = 0;
  std::size_t rows = 0;
  std::size_t depth = 0;
  std::size_t line_number = 0;
  for (std::string text; std::getline(file, text);) {
    std::istringstream line(text);
    try {
      if (++line_number == 1) {
        variables = next_field<std::size_t>(line);
        rows = next_field<std::size_t>(line);
      } else if (recording.rows.size() < rows) {
        recording.rows.push_back(read_recorded_row(line, variables));
      } else if (!text.empty()) {
        read_recorded_step(line, recording, depth);
      }
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(path + ':' + std::to_string(line_number) + ": " + error.what());
    }
  }
  if (recording.steps.empty()) throw std::runtime_error(path + " holds no step");
  return recording;
}

}  // namespace bench
