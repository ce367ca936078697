#pragma once

#include <algorithm>
#include <vector>

#include <clpq/polyhedron.hpp>

#include "cones.hpp"
#include "lazy.hpp"
#include "rows.hpp"

namespace clpq::detail {

/// Generators as convert() takes them, perhaps redundant. A join shares its operands' lists.
struct GeneratorList {
  using Shared = std::shared_ptr<const GeneratorList>;

  std::vector<Row> own;
  Shared left;
  Shared right;
  std::size_t count;
  std::size_t bits;  ///< The length of the longest number.

  static Shared of(std::vector<Row> rows);
  static Shared joined(Shared a, Shared b);
  [[nodiscard]] std::vector<Row> flat() const;
  /// Whether test(generator) is true for each.
  template <class Test>
  [[nodiscard]] bool all_of(Test test) const {
    for (SmallVector<const GeneratorList*, 16> open{this}; !open.empty();) {
      const GeneratorList& list = *open.back();
      open.pop_back();
      if (!std::ranges::all_of(list.own, test)) return false;
      if (list.left) open.append(std::array{list.left.get(), list.right.get()});
    }
    return true;
  }
};

/// What a Polyhedron and its copies know about their set, which is not empty. It starts with
/// constraints or with generators, and works out the rest when that is asked for. Made from
/// the points 0, 1 and 2, it finds the rows x >= 0 and 2 - x >= 0 at the first call of rows().
class Description {
 public:
  using Shared = std::shared_ptr<const Description>;

  /// Takes an answer of project().
  static Shared of_constraints(std::size_t dimension, Constraints answer);
  /// The list must have a point. If its facets can only be few, or with `may_wait`, they are not
  /// found until they are asked for. So a fold of joins converts once.
  static Shared of_generators(std::size_t dimension, GeneratorList::Shared generators,
                              Monitor& monitor, bool may_wait = false);

  explicit Description(std::size_t dimension) noexcept : dimension_(dimension) {}

  [[nodiscard]] bool is_closed() const noexcept { return is_closed_; }
  [[nodiscard]] const Constraints& constraints(const Control& control) const;
  [[nodiscard]] const std::vector<Row>& rows(Monitor& monitor) const;
  /// The same rows in the order of constraints().
  [[nodiscard]] RowList listed_rows(Monitor& monitor) const;
  /// The generators that it started with, or null.
  [[nodiscard]] const GeneratorList* given() const noexcept { return given_.get(); }
  /// The generators that it started with, if its rows are not known yet, and otherwise null.
  [[nodiscard]] const GeneratorList* only_generators() const noexcept {
    return rows_.known() == nullptr ? given_.get() : nullptr;
  }
  /// The same, but it first tries to find the rows, with as much work as `programs` linear programs
  /// on the generators would take, together with all earlier ones.
  [[nodiscard]] const GeneratorList* generators_if_cheaper(std::size_t programs,
                                                           Monitor& monitor) const;
  /// The fewest generators of the closure, in the form and order of Polyhedron::generators: the
  /// lines, then the vertices, then the rays.
  [[nodiscard]] Rows minimal_generators(Monitor& monitor) const;
  /// Generators of the closure, or null if they are many beside the rows.
  [[nodiscard]] GeneratorList::Shared few_generators(Monitor& monitor) const;

  /// Whether the rows hold on the whole set. Returns nothing if the generators are too many, or if
  /// the closure does not settle it.
  [[nodiscard]] std::optional<bool> satisfies(std::span<const Row> wanted, Monitor& monitor) const;
  /// Whether `other` is closed and includes this set, if that shows without finding any facets.
  [[nodiscard]] bool is_plainly_within(const Description& other, Monitor& monitor) const;
  /// The intersection with weak inequalities: null if that is empty. Returns nothing unless the
  /// vertices make it quick.
  [[nodiscard]] std::optional<Shared> cut(std::span<const Row> more, Monitor& monitor) const;

 private:
  using Both = std::unique_ptr<const DoubleDescription>;

  [[nodiscard]] bool has_few_facets(const Monitor& monitor) const noexcept;
  [[nodiscard]] std::optional<std::vector<Row>> find_rows(std::uint64_t most_work,
                                                          Monitor& monitor) const;
  [[nodiscard]] std::size_t most_rays(std::size_t row_count, const Policy& policy) const noexcept;
  /// The rows together with the generators of their closure. Null if those are too many.
  [[nodiscard]] const DoubleDescription* both_forms(Monitor& monitor) const;

  std::size_t dimension_;
  bool is_closed_ = true;
  GeneratorList::Shared given_;  // Null unless it started with generators.
  Lazy<Constraints> constraints_;
  Lazy<std::vector<Row>> rows_;
  Lazy<Both> both_;
  Lazy<GeneratorList::Shared> enumerated_;
  mutable std::atomic<std::uint64_t> program_work_ =
      0;  // Of all that generators_if_cheaper heard of.
  mutable std::atomic<std::uint64_t> failed_work_ = 0;  // Of its latest attempt.
};

/// The library's way into a Polyhedron.
struct PolyhedronParts {
  static Polyhedron polyhedron(std::size_t dimension, Description::Shared description) noexcept {
    return {dimension, std::move(description)};
  }
  /// Null if the polyhedron is empty.
  static const Description* description(const Polyhedron& polyhedron) noexcept {
    return polyhedron.description_.get();
  }
};

std::vector<Row> rows_of(const Constraints& constraints, Monitor& monitor);

}  // namespace clpq::detail
