#pragma once

#include <clpq/hull.hpp>

namespace clpq {

namespace detail {
class Description;
struct PolyhedronParts;
}  // namespace detail

/// A point or a direction, with one number for each dimension.
using Coordinates = std::vector<Rational>;

/// The set of all sums of a convex combination of the vertices, a nonnegative combination of the
/// rays, and any combination of the lines.
struct Generators {
  std::vector<Coordinates> vertices{};
  std::vector<Coordinates> rays{};
  std::vector<Coordinates> lines{};

  friend bool operator==(const Generators& a, const Generators& b) = default;
};

/// A convex polyhedron, not necessarily closed, as an immutable value for program analysis.
/// Copies are cheap, and share what has been worked out, such as the vertices. Any number of
/// threads may read one at the same time.
///
/// Dimension i is Var(i), and any other variable in an argument throws UnknownVariable. An
/// expression or a constraint that is not linear throws NotLinear. Polyhedra and lists throw
/// DimensionMismatch where their dimensions or lengths must agree and do not.
class Polyhedron {
 public:
  [[nodiscard]] static Polyhedron universe(std::size_t dimension);
  [[nodiscard]] static Polyhedron empty(std::size_t dimension);
  /// The points that satisfy `constraints`, with xs[i] as dimension i; other variables are
  /// existential. Throws RepeatedTarget or NotLinear.
  Polyhedron(const Vars& xs, const Constraints& constraints, const Control& control = {});
  /// The generators may be redundant. Rays or lines without a vertex start at the origin, and no
  /// generators at all give the empty polyhedron. The constraints are found only when a call needs
  /// them, unless `control` can stop the work or lowers a limit: then this call finds them, if they
  /// may be many.
  [[nodiscard]] static Polyhedron from_generators(std::size_t dimension,
                                                  const Generators& generators,
                                                  const Control& control = {});

  // Parts

  [[nodiscard]] std::size_t dimension() const noexcept { return dimension_; }
  [[nodiscard]] bool is_empty() const noexcept { return !description_; }
  /// In the form that Store::dump gives. The empty polyhedron has the one constraint 0 = 1.
  /// The first call may have to work them out, and ends the program if memory runs out meanwhile.
  /// A host that must survive that calls prepare() first.
  [[nodiscard]] const Constraints& constraints() const& noexcept;
  [[nodiscard]] Constraints constraints() const&& { return listed({}); }
  /// The same with xs[i] for dimension i.
  [[nodiscard]] Constraints constraints(const Vars& xs) const;
  /// Works out the constraints now, under `control`, for this polyhedron and its copies. After
  /// that, constraints(), printing and hashing only read them.
  void prepare(const Control& control = {}) const;
  /// The fewest generators of the closure. They depend on the set alone: each list is in
  /// lexicographic order, rays and lines are integers without a common factor, and a line's last
  /// nonzero coordinate is positive in that line and zero in every other generator.
  [[nodiscard]] Generators generators(const Control& control = {}) const;

  // Questions

  /// Whether every point of `other` is in this one.
  [[nodiscard]] bool includes(const Polyhedron& other, const Control& control = {}) const;
  /// Whether the two are the same set. Polyhedra of different dimensions are not.
  [[nodiscard]] bool equals(const Polyhedron& other, const Control& control = {}) const;
  friend bool operator==(const Polyhedron& a, const Polyhedron& b) { return a.equals(b); }
  /// Whether every point satisfies `constraint`, which may be a disequation.
  [[nodiscard]] bool entails(const Constraint& constraint, const Control& control = {}) const;
  [[nodiscard]] bool contains(const Coordinates& point, const Control& control = {}) const;
  /// The bounds of `expr`, with no Optimum::vertex. The kind is infeasible if this one is empty.
  [[nodiscard]] Optimum inf(const Expr& expr, const Control& control = {}) const;
  [[nodiscard]] Optimum sup(const Expr& expr, const Control& control = {}) const;
  /// The empty polyhedron is bounded.
  [[nodiscard]] bool is_bounded(const Control& control = {}) const;
  /// The dimension of the affine hull: 0 for a point, and also for the empty polyhedron.
  [[nodiscard]] std::size_t affine_dimension(const Control& control = {}) const;

  // Faces of the closure. A generator's number is its position among the vertices and then the rays
  // of generators(). The lines lie on every constraint, and have no number.

  /// The volume in the whole space, which is 0 for an empty or flat polyhedron. Any other that is
  /// unbounded gives nothing.
  [[nodiscard]] std::optional<Rational> volume(const Control& control = {}) const;
  /// For each of constraints(), the generators that lie on its hyperplane, in ascending order.
  [[nodiscard]] std::vector<std::vector<std::size_t>> incidence(const Control& control = {}) const;
  /// For each generator, those that are adjacent to it, in ascending order. A vertex is adjacent to
  /// the ends and the rays of its edges. Two rays are adjacent if they span a face of the cone of
  /// all rays.
  [[nodiscard]] std::vector<std::vector<std::size_t>> adjacency(const Control& control = {}) const;

  // Combinations

  /// The intersection.
  [[nodiscard]] Polyhedron meet(const Polyhedron& other, const Control& control = {}) const;
  /// The points that also satisfy `more`. A disequation throws NotLinear.
  [[nodiscard]] Polyhedron constrain(const Constraints& more, const Control& control = {}) const;
  /// The closure of the convex hull.
  [[nodiscard]] Polyhedron join(const Polyhedron& other, const Control& control = {}) const;
  /// The same for any number of polyhedra.
  [[nodiscard]] static Polyhedron join_all(std::size_t dimension,
                                           const std::vector<Polyhedron>& polyhedra,
                                           const Control& control = {});
  /// The sums of a point of this one and a point of `other`.
  [[nodiscard]] Polyhedron minkowski_sum(const Polyhedron& other,
                                         const Control& control = {}) const;
  /// The standard widening of this one's closure by its join with `next`.
  [[nodiscard]] Polyhedron widen(const Polyhedron& next, const Control& control = {}) const;
  /// widen(next), cut by each threshold that both this one and `next` entail.
  /// A disequation throws NotLinear.
  [[nodiscard]] Polyhedron widen_up_to(const Polyhedron& next, const Constraints& thresholds,
                                       const Control& control = {}) const;

  // Assignments. A list of dimensions that names one twice throws RepeatedTarget.

  /// The image under var := value.
  [[nodiscard]] Polyhedron assign(Var var, const Expr& value, const Control& control = {}) const;
  /// The image under vars[i] := values[i], all at once.
  [[nodiscard]] Polyhedron assign(const Vars& vars, const std::vector<Expr>& values,
                                  const Control& control = {}) const;
  /// The points that the same assignment takes into this polyhedron.
  [[nodiscard]] Polyhedron preimage(Var var, const Expr& value, const Control& control = {}) const;
  [[nodiscard]] Polyhedron preimage(const Vars& vars, const std::vector<Expr>& values,
                                    const Control& control = {}) const;
  /// Lets `vars` take any values. The dimension stays.
  [[nodiscard]] Polyhedron forget(const Vars& vars, const Control& control = {}) const;

  // Changes of space. A list of dimensions that names one twice throws RepeatedTarget.

  /// The shadow on the dimensions `kept`: kept[i] becomes dimension i.
  [[nodiscard]] Polyhedron project(const Vars& kept, const Control& control = {}) const;
  /// The shadow on the other dimensions, which keep their order.
  [[nodiscard]] Polyhedron remove_dimensions(const Vars& vars, const Control& control = {}) const;
  /// Appends `count` free dimensions.
  [[nodiscard]] Polyhedron add_dimensions(std::size_t count, const Control& control = {}) const;
  /// Moves dimension i to images[i], in a space of `dimension` whose other dimensions are free.
  [[nodiscard]] Polyhedron rename(const Vars& images, std::size_t dimension,
                                  const Control& control = {}) const;
  /// The Cartesian product: the dimensions of this one, followed by those of `other`.
  [[nodiscard]] Polyhedron product(const Polyhedron& other, const Control& control = {}) const;

 private:
  friend struct detail::PolyhedronParts;

  Polyhedron(std::size_t dimension, std::optional<Constraints> answer);

  Polyhedron(std::size_t dimension, std::shared_ptr<const detail::Description> description) noexcept
      : dimension_(dimension), description_(std::move(description)) {}

  // As constraints(), under a Control.
  [[nodiscard]] const Constraints& listed(const Control& control) const;
  [[nodiscard]] Constraints listed(const Vars& xs, const Control& control) const;

  std::size_t dimension_;
  std::shared_ptr<const detail::Description> description_;  // Null if it is empty.
};

/// Such as "{X0>=0, X0-X1=<0}".
[[nodiscard]] std::string to_string(const Polyhedron& polyhedron);
std::ostream& operator<<(std::ostream& out, const Polyhedron& polyhedron);

}  // namespace clpq

/// Equal polyhedra have equal hashes, however they were made.
template <>
struct std::hash<clpq::Polyhedron> {
  std::size_t operator()(const clpq::Polyhedron& polyhedron) const;
};
