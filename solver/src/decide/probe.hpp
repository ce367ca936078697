#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "../linear/row.hpp"

namespace clpq::detail {

class Simplex;

/// The questions that a projection method may ask the simplex about a polyhedron.
///
/// Some point must satisfy all the rows that were added, each inequality strictly. After an
/// exception, a Probe may only be destroyed.
class Probe {
 public:
  /// Names a row that was added by add().
  enum class RowId : std::uint32_t {};

  /// A point of the polyhedron's closure, or the direction of one of its rays.
  struct Generator {
    std::vector<Rational> coordinates;
    bool is_point = true;
  };

  /// Starts with the whole space of `width` columns.
  explicit Probe(std::size_t width);
  /// Starts with the rows of `system`. They get no RowId, which makes bounds cheaper.
  Probe(const System& system, Monitor& monitor);
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;
  ~Probe();

  /// Adds an inequality.
  RowId add(const Row& row, Monitor& monitor);

  /// Calls visit(i) for each candidates[i] that meets `facet` in a ridge. No row may be redundant.
  void for_each_adjacent(RowId facet, std::span<const RowId> candidates,
                         const std::function<void(std::size_t)>& visit, Monitor& monitor);

  /// Returns the first `width` coordinates of the point that violates the weak inequality `row`
  /// most, or of a ray along which it is violated without end. Returns nothing if the row holds.
  [[nodiscard]] std::optional<Generator> furthest_beyond(const Row& row, std::size_t width,
                                                         Monitor& monitor);

 private:
  [[nodiscard]] Simplex& settled(Monitor& monitor);

  std::unique_ptr<Simplex> simplex_;
};

}  // namespace clpq::detail
