#include "sparse_lu.hpp"

#include <algorithm>
#include <optional>

#include <clpq/detail/small_vector.hpp>

#include "../../number/work.hpp"

namespace clpq::detail {
namespace {

// A pivot must be at least this share of the largest element in its row. The usual 0.1 keeps
// elements from growing, and leaves enough choice for sparsity.
constexpr double pivot_threshold = 0.1;

// Items in doubly linked lists, one list for each count.
class Buckets {
 public:
  static constexpr std::uint32_t end = UINT32_MAX;

  Buckets(std::size_t items, std::size_t largest_count)
      : heads_(largest_count + 1, end), links_(items) {}

  [[nodiscard]] std::uint32_t first(std::size_t count) const noexcept { return heads_[count]; }
  [[nodiscard]] std::uint32_t next(std::uint32_t item) const noexcept { return links_[item].next; }
  void insert(std::uint32_t item, std::size_t count) noexcept {
    links_[item] = {end, heads_[count], static_cast<std::uint32_t>(count)};
    if (heads_[count] != end) links_[heads_[count]].previous = item;
    heads_[count] = item;
  }
  void erase(std::uint32_t item) noexcept {
    const auto [previous, next, count] = links_[item];
    (previous == end ? heads_[count] : links_[previous].next) = next;
    if (next != end) links_[next].previous = previous;
  }

 private:
  struct Link {
    std::uint32_t previous;
    std::uint32_t next;
    std::uint32_t count;
  };

  std::vector<std::uint32_t> heads_;
  std::vector<Link> links_;
};

}  // namespace

// Eliminates what is left of the matrix after the singletons. Its rows and columns have numbers of
// their own. An element that cancels stays in place as a zero.
template <class Field>
class SparseLu<Field>::Kernel {
 public:
  Kernel(SparseLu& lu, const Matrix& columns) : lu_(lu) {
    std::vector<std::uint32_t> local_rows(lu.row_steps_.size(), none);
    for (std::uint32_t column = 0; column < columns.size(); ++column) {
      if (lu.is_pivotal_column(column)) continue;
      const auto own = static_cast<std::uint32_t>(columns_.size());
      columns_.push_back({column});
      for (const auto& [value, row] : columns[column]) {
        if (lu.is_pivotal_row(row)) continue;
        if (local_rows[row] == none) {
          local_rows[row] = static_cast<std::uint32_t>(rows_.size());
          rows_.push_back({row});
        }
        rows_[local_rows[row]].elements.push_back({value, own});
        columns_.back().rows.push_back(local_rows[row]);
      }
    }
  }

  void eliminate(Monitor& monitor) {
    Buckets by_count(columns_.size(), rows_.size());
    for (std::uint32_t j = 0; j < columns_.size(); ++j) by_count.insert(j, columns_[j].rows.size());
    for (std::size_t left = rows_.size(); left > 0; --left) {
      const std::optional<Choice> choice =
          choose(by_count, left, policy_of(monitor).lu_columns_searched);
      if (!choice) return;
      const std::size_t height = columns_[choice->column].rows.size();
      count_operations(monitor, 40 + (4 + height) * (8 + rows_[choice->row].elements.size()));
      pivot(*choice, by_count);
    }
  }

 private:
  using Element = typename Matrix::Element;

  struct KernelRow {
    std::uint32_t origin;
    SmallVector<Element, 8> elements{};
    double largest = -1;  // Negative when it must be computed again.
  };
  struct KernelColumn {
    std::uint32_t origin;
    SmallVector<std::uint32_t, 8> rows{};
    std::uint32_t place = none;  // Its position in the present pivot row.
  };
  struct Choice {
    std::uint32_t row;
    std::uint32_t column;
  };

  static Element* find(KernelRow& row, std::uint32_t column) noexcept {
    return std::ranges::find(row.elements, column, &Element::index);
  }
  static Number take(KernelRow& row, std::uint32_t column) noexcept {
    Element* const element = find(row, column);
    const Number value = element->value;
    *element = row.elements.back();
    row.elements.pop_back();
    return value;
  }
  static bool is_stable(KernelRow& row, std::uint32_t column) noexcept {
    if (row.largest < 0) {
      for (const Element& each : row.elements)
        row.largest = std::max(row.largest, Field::size(each.value));
    }
    const Number value = find(row, column)->value;
    return Field::may_pivot(value) && Field::size(value) >= pivot_threshold * row.largest;
  }

  // Markowitz's rule: the stable element for which the fill that it can cause is least. Only
  // the shortest few columns are searched (Zlatev, 1980).
  std::optional<Choice> choose(const Buckets& by_count, std::size_t largest_count,
                               std::size_t columns_searched) {
    std::optional<Choice> best;
    std::size_t least_fill = SIZE_MAX;
    std::uint32_t searched = 0;
    for (std::size_t count = 1; count <= largest_count; ++count) {
      for (std::uint32_t j = by_count.first(count); j != Buckets::end; j = by_count.next(j)) {
        for (const std::uint32_t i : columns_[j].rows) {
          const std::size_t fill = (count - 1) * (rows_[i].elements.size() - 1);
          if (fill >= least_fill) continue;
          // A column with one element changes no other row, so it cannot make elements grow.
          if (count == 1 ? !Field::may_pivot(find(rows_[i], j)->value) : !is_stable(rows_[i], j))
            continue;
          least_fill = fill;
          best = {i, j};
        }
        if (best && (++searched == columns_searched || least_fill <= (count - 1) * (count - 1)))
          return best;
      }
    }
    return best;
  }

  void pivot(Choice choice, Buckets& by_count) {
    const Field& field = lu_.field_;
    KernelRow& source = rows_[choice.row];
    const Number inverse = field.inverse(take(source, choice.column));
    by_count.erase(choice.column);
    for (std::uint32_t place = 0; place < source.elements.size(); ++place) {
      const auto [value, j] = source.elements[place];
      KernelColumn& column = columns_[j];
      *std::ranges::find(column.rows, choice.row) = column.rows.back();
      column.rows.pop_back();
      column.place = place;
      if (!Field::is_zero(value)) lu_.upper_.add(column.origin, value);
    }
    for (const std::uint32_t i : columns_[choice.column].rows) {
      if (i == choice.row) continue;
      const Number multiplier = field.product(take(rows_[i], choice.column), inverse);
      rows_[i].largest = -1;
      if (Field::is_zero(multiplier)) continue;
      lu_.lower_.add(rows_[i].origin, multiplier);
      subtract_row(i, multiplier, source);
    }
    for (const Element& element : source.elements) {
      columns_[element.index].place = none;
      by_count.erase(element.index);
      by_count.insert(element.index, columns_[element.index].rows.size());
    }
    lu_.end_step(source.origin, columns_[choice.column].origin, inverse);
    source.elements = {};
  }

  void subtract_row(std::uint32_t i, Number multiplier, const KernelRow& source) {
    const Field& field = lu_.field_;
    const Element* const terms = source.elements.data();
    met_.assign(source.elements.size(), 0);
    for (Element& element : rows_[i].elements) {
      const std::uint32_t place = columns_[element.index].place;
      if (place == none) continue;
      element.value =
          field.difference(element.value, field.product(multiplier, terms[place].value));
      met_[place] = 1;
    }
    for (std::size_t place = 0; place < met_.size(); ++place) {
      const auto [value, j] = terms[place];
      if (met_[place] != 0 || Field::is_zero(value)) continue;
      rows_[i].elements.push_back({field.difference({}, field.product(multiplier, value)), j});
      columns_[j].rows.push_back(i);
    }
  }

  SparseLu& lu_;
  std::vector<KernelRow> rows_;
  std::vector<KernelColumn> columns_;
  std::vector<std::uint8_t> met_;
};

template <class Field>
void SparseLu<Field>::factor(const Matrix& columns, std::uint32_t rows, Monitor& monitor) {
  count(monitor, &Counters::factorisations);
  pivots_.clear();
  lower_.clear();
  upper_.clear();
  row_steps_.assign(rows, none);
  column_steps_.assign(columns.size(), none);
  upper_transposed_.transpose(columns, rows);  // Its memory serves for the rows meanwhile.
  pivot_singletons(columns, upper_transposed_);
  if (rank() < std::min(rows, columns.size())) Kernel(*this, columns).eliminate(monitor);

  lower_.renumber(row_steps_, rank());
  upper_.renumber(column_steps_, rank());
  lower_transposed_.transpose(lower_, rank());
  upper_transposed_.transpose(upper_, rank());
  first_pass_.reset(rank());
  second_pass_.reset(rank());
  count_operations(monitor, 60 + 8 * rows + 3 * columns.elements() + 2 * elements());
}

template <class Field>
void SparseLu<Field>::end_step(std::uint32_t row, std::uint32_t column, Number inverse) {
  row_steps_[row] = column_steps_[column] = rank();
  pivots_.push_back({row, column, inverse});
  lower_.end_line();
  upper_.end_line();
}

// A singleton's pivot changes no other element, so this needs no working copy of the matrix.
template <class Field>
void SparseLu<Field>::pivot_singletons(const Matrix& columns, const Matrix& rows) {
  std::vector<std::uint32_t> counts;
  std::vector<std::uint32_t> singletons;
  // Pivots on the lines that have one element left. For each element of the crossing line, it
  // calls record(index, value, inverse).
  const auto peel = [&](const Matrix& lines, const Matrix& crossing, bool lines_are_rows,
                        auto record) {
    const auto& line_steps = lines_are_rows ? row_steps_ : column_steps_;
    const auto& crossing_steps = lines_are_rows ? column_steps_ : row_steps_;
    const auto is_left = [&](const auto& element) { return crossing_steps[element.index] == none; };
    counts.assign(lines.size(), 0);
    singletons.clear();
    for (std::uint32_t line = 0; line < lines.size(); ++line) {
      if (line_steps[line] != none) continue;
      counts[line] = static_cast<std::uint32_t>(std::ranges::count_if(lines[line], is_left));
      if (counts[line] == 1) singletons.push_back(line);
    }
    for (std::size_t next = 0; next < singletons.size(); ++next) {
      const std::uint32_t line = singletons[next];
      if (counts[line] != 1) continue;
      const auto [value, across] = *std::ranges::find_if(lines[line], is_left);
      if (!Field::may_pivot(value)) continue;
      const Number inverse = field_.inverse(value);
      for (const auto& [element, other] : crossing[across]) {
        if (other == line || line_steps[other] != none) continue;
        record(other, element, inverse);
        if (--counts[other] == 1) singletons.push_back(other);
      }
      lines_are_rows ? end_step(line, across, inverse) : end_step(across, line, inverse);
    }
  };
  peel(columns, rows, false,
       [&](std::uint32_t column, Number value, Number) { upper_.add(column, value); });
  if (rank() == rows.size()) return;
  peel(rows, columns, true, [&](std::uint32_t row, Number value, Number inverse) {
    lower_.add(row, field_.product(value, inverse));
  });
}

template <class Field>
std::size_t SparseLu<Field>::subtract(std::span<const typename Matrix::Element> line, Number factor,
                                      Vector& vector) const noexcept {
  const Field field = field_;  // A copy, which the stores below cannot alias.
  for (const auto& [value, step] : line) {
    Number& target = vector.at(step);
    target = field.difference(target, field.product(factor, value));
  }
  return 4 + line.size();
}

template <class Field>
std::size_t SparseLu<Field>::solve(Vector& vector) {
  std::size_t operations = 4 + rank() / 64;
  vector.drain([&](std::uint32_t row, Number value) {
    if (is_pivotal_row(row)) first_pass_.at(row_steps_[row]) = value;
  });
  first_pass_.drain([&](std::uint32_t step, Number value) {
    if (Field::is_zero(value)) return;
    second_pass_.at(step) = value;
    operations += subtract(lower_[step], value, first_pass_);
  });
  second_pass_.drain_backward([&](std::uint32_t step, Number value) {
    if (Field::is_zero(value)) return;
    const Number x = field_.product(value, pivots_[step].inverse);
    vector.at(pivots_[step].column) = x;
    operations += subtract(upper_transposed_[step], x, second_pass_);
  });
  return operations;
}

template <class Field>
std::size_t SparseLu<Field>::solve_transposed(Vector& vector) {
  std::size_t operations = 4 + rank() / 64;
  vector.drain([&](std::uint32_t column, Number value) {
    if (is_pivotal_column(column)) first_pass_.at(column_steps_[column]) = value;
  });
  first_pass_.drain([&](std::uint32_t step, Number value) {
    if (Field::is_zero(value)) return;
    const Number y = field_.product(value, pivots_[step].inverse);
    second_pass_.at(step) = y;
    operations += subtract(upper_[step], y, first_pass_);
  });
  second_pass_.drain_backward([&](std::uint32_t step, Number value) {
    if (Field::is_zero(value)) return;
    vector.at(pivots_[step].row) = value;
    operations += subtract(lower_transposed_[step], value, second_pass_);
  });
  return operations;
}

template class SparseLu<Doubles>;
template class SparseLu<PrimeField>;

}  // namespace clpq::detail
