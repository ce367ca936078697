// Carries out the options of a cdd or lrs file.

#include <algorithm>
#include <map>
#include <numeric>
#include <ostream>

#include <clpq/renaming.hpp>

#include "../reading.hpp"
#include "writer.hpp"

namespace clpq {
namespace detail {
namespace {

using Option = FileMatrix::Option;

bool is_any(const Option& option, std::initializer_list<std::string_view> names) {
  return std::ranges::any_of(names, [&](std::string_view each) { return option.name.is(each); });
}

// Positions as a file counts them.
std::string numbers_of(const Positions& positions) {
  std::string text;
  for (const std::size_t position : positions) text += ' ' + std::to_string(position + 1);
  return text;
}

std::string listing(std::string_view title, const Relations& relations) {
  std::string text = "* " + std::string(title) + '\n';
  for (std::size_t i = 0; i < relations.size(); ++i)
    text += "* " + std::to_string(i + 1) + " :" + numbers_of(relations[i]) + '\n';
  return text;
}

class FileSolver {
 public:
  FileSolver(FileMatrix matrix, std::string_view name, std::ostream& out, const Control& control)
      : matrix_(std::move(matrix)),
        name_(name),
        out_(out),
        control_(control),
        monitor_(control, Phase::projecting) {}

  void run() {
    if (matrix_.second_matrix)
      throw BadFile(name_, *matrix_.second_matrix, "a second matrix is not read");
    const Option* const task = choose_task();
    if (task == nullptr) {
      convert();
    } else if (is_any(*task, {"redund", "redund_list"})) {
      drop_redundant(*task);
    } else if (is_any(*task, {"maximize", "minimize"})) {
      optimise(*task);
    } else {
      project(*task);
    }
  }

 private:
  [[noreturn]] void fail(const Option& option, const std::string& cause) const {
    throw BadFile(name_, option.name.line, "the option " + option.name.quoted() + ' ' + cause);
  }
  [[nodiscard]] bool has(std::initializer_list<std::string_view> names) const {
    return std::ranges::any_of(matrix_.options,
                               [&](const Option& each) { return is_any(each, names); });
  }
  [[nodiscard]] bool has_constraints() const noexcept {
    return matrix_.representation == Representation::constraints;
  }

  // Returns the one option that replaces the conversion, or null.
  [[nodiscard]] const Option* choose_task() const {
    const Option* task = nullptr;
    const Option* addition = nullptr;
    for (const Option& option : matrix_.options) {
      if ((option.name.is("lponly") && has({"maximize", "minimize"})) ||
          (option.name.is("testlin") && has({"redund", "redund_list"})))
        continue;
      const bool is_task = is_any(option, {"project", "preprojection", "eliminate", "redund",
                                           "redund_list", "maximize", "minimize"});
      if (!is_task && !option.is_listing() && !option.name.is("volume"))
        fail(option, "is not carried out");
      if (const Option* const other = task != nullptr || !is_task ? task : addition)
        fail(option, "cannot be combined with " + other->name.quoted() + " on line " +
                         std::to_string(other->name.line));
      (is_task ? task : addition) = &option;
    }
    return task;
  }

  // One argument, which is a whole number up to `most`.
  std::size_t whole(const Option& option, std::size_t argument, std::size_t least, std::size_t most,
                    std::string_view what) {
    const FileWord& word = option.arguments[argument];
    const Rational value = number_(word);
    if (!value.is_integer() || value < least || value > most)
      fail(option, "has " + word.quoted() + " for " + std::string(what) + ", which must be from " +
                       std::to_string(least) + " to " + std::to_string(most));
    return static_cast<std::size_t>(value.numerator().to_int64().value());
  }

  // The arguments "k i1 ... ik", as a set of positions.
  std::vector<bool> chosen(const Option& option, std::size_t most, const std::string& noun) {
    if (option.arguments.empty())
      fail(option, "needs the number of " + noun + "s, and then each " + noun);
    const std::size_t count = whole(option, 0, 0, most, "the number of " + noun + 's');
    if (option.arguments.size() != count + 1)
      fail(option, "announces " + counted(count, noun) + ", but lists " +
                       std::to_string(option.arguments.size() - 1));
    std::vector<bool> is_chosen(most);
    for (std::size_t i = 1; i <= count; ++i) {
      const std::size_t position = whole(option, i, 1, most, "a " + noun) - 1;
      if (is_chosen[position])
        fail(option, "lists " + noun + ' ' + std::to_string(position + 1) + " twice");
      is_chosen[position] = true;
    }
    return is_chosen;
  }

  // As in lrs and cdd, the columns keep their order.
  void project(const Option& option) {
    monitor_.check_projection_size(matrix_.dimension);
    const std::vector<bool> is_chosen = chosen(option, matrix_.dimension, "column");
    Vars kept;
    Positions columns;
    for (std::size_t i = 0; i < matrix_.dimension; ++i) {
      if (is_chosen[i] != option.name.is("eliminate"))
        kept.push_back(axis(i)), columns.push_back(i);
    }
    write_polyhedron(out_,
                     has_constraints() ? Polyhedron(kept, matrix_.constraints(control_), control_)
                                       : matrix_.polyhedron(true, control_).project(kept, control_),
                     matrix_.representation, control_);
    out_ << "* columns kept:" + numbers_of(columns) + '\n';
  }

  std::vector<bool> rows_to_check(const Option& option) {
    const std::size_t rows = matrix_.rows.size();
    if (option.name.is("redund_list")) return chosen(option, rows, "row");
    if (!option.arguments.empty() && option.arguments.size() != 2)
      fail(option, "needs the first and the last row, or 0 0 for all");
    // lrs takes a last row of 0, or one past the end, for the last that there is.
    const std::size_t first =
        option.arguments.empty() ? 0 : whole(option, 0, 0, rows, "the first row");
    const std::size_t last =
        option.arguments.empty() ? 0 : whole(option, 1, 0, UINT32_MAX, "the last row");
    if (last != 0 && last < first) fail(option, "has its last row before its first");
    std::vector<bool> is_checked(rows);
    for (std::size_t row = 1; row <= rows; ++row)
      is_checked[row - 1] = row >= first && (last == 0 || row <= last);
    return is_checked;
  }

  // As in lrs, of two equivalent inequalities the later stays, and of dependent equations the
  // earlier.
  void drop_redundant(const Option& option) {
    const std::vector<bool> is_checked = rows_to_check(option);
    const std::size_t rows = matrix_.rows.size();
    Positions order;
    for (std::size_t row = 0; row < rows; ++row) {
      if (is_checked[row] && !matrix_.rows[row].is_linear) order.push_back(row);
    }
    for (std::size_t row = rows; row-- > 0;) {
      if (is_checked[row] && matrix_.rows[row].is_linear) order.push_back(row);
    }
    monitor_.check_projection_size(matrix_.dimension);
    const auto verdicts = drop_in_order(
        has_constraints() ? matrix_.constraints(control_)
                          : as_constraints(matrix_.vectors(monitor_), axes(1 + matrix_.dimension)),
        order, control_);
    if (!verdicts) {
      write_polyhedron(out_, Polyhedron::empty(matrix_.dimension), matrix_.representation,
                       control_);
      out_ << "* the rows have no solution\n";
      return;
    }
    Positions redundant;
    Positions equalities;
    std::vector<FileMatrix::Row> needed;
    for (std::size_t row = 0; row < rows; ++row) {
      (*verdicts)[row].is_needed ? needed.push_back(std::move(matrix_.rows[row]))
                                 : redundant.push_back(row);
      if ((*verdicts)[row].is_implied_equality) equalities.push_back(row);
    }
    // lrs reads no matrix without rows. This row is 1 >= 0, or the origin.
    if (needed.empty() && (has_constraints() || rows > 0)) {
      needed.push_back({Coordinates(1 + matrix_.dimension)});
      needed[0].numbers[0] = 1;
    }
    matrix_.rows = std::move(needed);
    write_matrix(out_, matrix_);
    out_ << "* redundant rows:" + numbers_of(redundant) +
                (has_constraints() ? "\n* implied equalities:" : "\n* implied lines:") +
                numbers_of(equalities) + '\n';
  }

  // Labels are positions of rows. Those past the last row stand for `nonnegative`.
  std::string multipliers(const Sum& sum, int sign) const {
    std::map<std::size_t, Rational> by_row;
    for (const Summand& each : sum)
      by_row[static_cast<std::size_t>(each.label.value())] += sign * each.multiplier;
    std::string text;
    for (const auto& [row, multiplier] : by_row) {
      const std::size_t rows = matrix_.rows.size();
      if (!multiplier.is_zero())
        text += "* " +
                (row < rows ? std::to_string(row + 1) : 'x' + std::to_string(row + 1 - rows)) +
                " : " + to_string(multiplier) + '\n';
    }
    return text;
  }

  void write_generators(const Coordinates& point, const Coordinates* ray) {
    Rows rows{homogeneous(point, 1, Relation::greater_equal, monitor_)};
    if (ray != nullptr) rows.push_back(homogeneous(*ray, 0, Relation::greater_equal, monitor_));
    write_rows(out_, listed(rows), matrix_.dimension, Representation::generators);
  }

  void optimise(const Option& option) {
    if (!has_constraints()) fail(option, "needs an H-representation");
    if (option.arguments.size() != 1 + matrix_.dimension)
      fail(option, "needs " + counted(1 + matrix_.dimension, "number") +
                       ", as a row has, but has " + std::to_string(option.arguments.size()));
    Store store(control_);
    Renaming copy(store);
    const Vars vars = copy(axes(matrix_.dimension));
    std::vector<Term> terms;
    for (std::size_t i = 0; i < vars.size(); ++i)
      terms.push_back({number_(option.arguments[1 + i]), vars[i]});
    const Expr objective(terms, number_(option.arguments[0]));
    const Constraints constraints = copy(matrix_.constraints(control_));
    const auto labelled = [&](Sum sum) { return label_by_position(std::move(sum), constraints); };
    if (!store.tell(constraints)) {
      const std::string proof = multipliers(labelled(store.certify_tell(constraints).sum), 1);
      write_polyhedron(out_, Polyhedron::empty(matrix_.dimension), Representation::constraints,
                       control_);
      out_ << "* infeasible: these multiples of the input rows add up to a negative number\n" +
                  proof;
      return;
    }
    const bool is_maximum = option.name.is("maximize");
    const Optimum optimum = is_maximum ? store.sup(objective, vars) : store.inf(objective, vars);
    const Certificate proof =
        is_maximum ? store.certify_sup(objective) : store.certify_inf(objective);
    if (!optimum.has_value()) {
      const auto dense = [&](const Assignment& values) {
        Coordinates coordinates(vars.size());
        for (const auto& [var, value] : values) coordinates[var.index()] = value;
        return coordinates;
      };
      const Coordinates ray = dense(proof.ray);
      write_generators(store.sample(vars), &ray);
      out_ << "* unbounded: from this point, the objective improves without end along this ray\n";
      return;
    }
    const std::string duals = multipliers(labelled(proof.sum), is_maximum ? -1 : 1);
    write_generators(optimum.vertex, nullptr);
    out_ << (is_maximum ? "* maximum: " : "* minimum: ") + to_string(optimum.value) +
                "\n* duals of the input rows, where they are not zero\n" + duals;
  }

  // A certificate quotes each constraint as it was told.
  static Sum label_by_position(Sum sum, const Constraints& constraints) {
    std::map<Constraint, std::size_t, WrittenBefore> positions;
    for (std::size_t i = 0; i < constraints.size(); ++i) positions.emplace(constraints[i], i);
    for (Summand& each : sum) each.label = Label{positions.at(each.constraint)};
    return sum;
  }

  // Input rows are adjacent if the minimal rows that they stand for are. An input row stands for a
  // minimal one if the same output rows lie on both.
  Relations input_adjacency(const Relations& of_minimal, const RowList& minimal,
                            const RowList& input, const RowList& output) {
    const Relations own = find_incidence(input, output, matrix_.dimension, monitor_);
    const Relations known = find_incidence(minimal, output, matrix_.dimension, monitor_);
    std::map<std::pair<Positions, bool>, std::size_t> places;
    const auto is_ray = [&](const Row* row) {
      return !has_constraints() && row->constant.is_zero();
    };
    for (std::size_t i = 0; i < minimal.size(); ++i)
      places.emplace(std::pair(known[i], is_ray(minimal[i])), i);
    Relations members(minimal.size());
    for (std::size_t i = 0; i < input.size(); ++i) {
      if (const auto found = places.find({own[i], is_ray(input[i])}); found != places.end())
        members[found->second].push_back(i);
    }
    Relations adjacent(input.size());
    for (std::size_t i = 0; i < minimal.size(); ++i) {
      for (const std::size_t row : members[i]) {
        for (const std::size_t other : of_minimal[i])
          std::ranges::copy(members[other], std::back_inserter(adjacent[row]));
        std::ranges::sort(adjacent[row]);
      }
    }
    return adjacent;
  }

  std::string listings(const Faces& faces, const RowList& output) {
    const std::vector<Row> vectors = matrix_.vectors(monitor_);
    const RowList input = listed(vectors);
    const auto adjacent = [&](bool of_generators) {
      return of_generators ? faces.adjacent_generators(monitor_)
                           : faces.adjacent_constraints(monitor_);
    };
    std::string text;
    if (has({"incidence"}))
      text += listing("incidence: for each row above, the input rows that it meets",
                      find_incidence(output, input, matrix_.dimension, monitor_));
    if (has({"input_incidence"}))
      text += listing("input incidence: for each input row, the rows above that it meets",
                      find_incidence(input, output, matrix_.dimension, monitor_));
    if (has({"adjacency"}))
      text +=
          listing("adjacency: for each row above, the adjacent ones", adjacent(has_constraints()));
    if (has({"input_adjacency"}))
      text +=
          listing("input adjacency: for each input row, the adjacent ones",
                  input_adjacency(adjacent(!has_constraints()),
                                  has_constraints() ? faces.constraints : listed(faces.generators),
                                  input, output));
    return text;
  }

  // As lrs does, this measures a flat polyhedron in its shadow on the first independent columns.
  std::string volume_of(const Polyhedron& polyhedron) {
    Vars free = axes(polyhedron.is_empty() ? 0 : matrix_.dimension);
    if (!polyhedron.is_empty()) {
      for (const Row& row : PolyhedronParts::description(polyhedron)->rows(monitor_)) {
        if (row.sense == Sense::zero)
          std::erase_if(free,
                        [&](Var var) { return var.index() == index(row.entries.back().col); });
      }
    }
    const bool is_flat = !free.empty() && free.size() < matrix_.dimension;
    const std::optional<Rational> volume =
        (is_flat ? polyhedron.project(free, control_) : polyhedron).volume(control_);
    std::string text = "*Volume=" + (volume ? to_string(*volume) : "unbounded") + '\n';
    if (!is_flat) return text;
    text +=
        "* the polyhedron is flat: its own volume is 0, and the above is that of its shadow on the "
        "columns";
    for (const Var var : free) text += ' ' + std::to_string(var.index() + 1);
    return text + '\n';
  }

  void convert() {
    const Polyhedron polyhedron = matrix_.polyhedron(true, control_);
    const Representation other =
        has_constraints() ? Representation::generators : Representation::constraints;
    std::string comments = has({"volume"}) ? volume_of(polyhedron) : "";
    if (!polyhedron.is_empty() && std::ranges::any_of(matrix_.options, &Option::is_listing)) {
      const Faces faces(*PolyhedronParts::description(polyhedron), matrix_.dimension, monitor_);
      const RowList output = has_constraints() ? listed(faces.generators) : faces.constraints;
      comments += listings(faces, output);
      output.empty() ? write_polyhedron(out_, polyhedron, other, control_)
                     : write_rows(out_, output, matrix_.dimension, other);
    } else {
      write_polyhedron(out_, polyhedron, other, control_);
    }
    out_ << comments;
  }

  FileMatrix matrix_;
  std::string_view name_;
  std::ostream& out_;
  const Control& control_;
  Monitor monitor_;
  NumberReader number_{name_, monitor_};
};

}  // namespace
}  // namespace detail

void solve_polyhedron_file(std::istream& in, std::string_view name, std::ostream& out,
                           const Control& control) {
  const std::string text = detail::all_text(in, name, control);
  detail::FileSolver(detail::parse_matrix(text, name, control), name, out, control).run();
}

}  // namespace clpq
