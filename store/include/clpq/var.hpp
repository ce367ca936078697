#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include <clpq/refusals.hpp>

namespace clpq {

namespace detail {
class StoreState;
}

/// A variable over the rationals: a name, cheap to copy.
///
/// `x == y` and `x < y` build constraints. To compare the names use identical(); the standard
/// containers work as they are.
class Var : detail::refusals::Symbolic {
 public:
  /// A variable that no store knows: a name for project, convex_hull and unsat_core, and dimension
  /// `index` of a Polyhedron.
  constexpr explicit Var(std::uint32_t index) noexcept : Var(index, 0) {}

  /// Distinct among a store's live variables, and small enough to index a host's table.
  /// Later variables have larger indices, with gaps; undo frees them for reuse.
  [[nodiscard]] constexpr std::uint32_t index() const noexcept {
    return static_cast<std::uint32_t>(id_ >> 32);
  }
  /// The whole name. It orders variables by index first.
  [[nodiscard]] constexpr std::uint64_t id() const noexcept { return id_; }

 private:
  friend class detail::StoreState;

  // The stamp tells a variable from others that had or have its index.
  constexpr Var(std::uint32_t index, std::uint32_t stamp) noexcept
      : id_(std::uint64_t{index} << 32 | stamp) {}

  std::uint64_t id_;
};

using Vars = std::vector<Var>;

[[nodiscard]] constexpr bool identical(Var a, Var b) noexcept { return a.id() == b.id(); }

}  // namespace clpq

template <>
struct std::hash<clpq::Var> {
  std::size_t operator()(clpq::Var var) const noexcept { return var.id() ^ var.index(); }
};

template <>
struct std::equal_to<clpq::Var> {
  constexpr bool operator()(clpq::Var a, clpq::Var b) const noexcept { return a.id() == b.id(); }
};

template <>
struct std::less<clpq::Var> {
  constexpr bool operator()(clpq::Var a, clpq::Var b) const noexcept { return a.id() < b.id(); }
};
