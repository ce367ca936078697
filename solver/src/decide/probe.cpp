#include "probe.hpp"

#include <algorithm>

#include "tableau/simplex.hpp"

namespace clpq::detail {
namespace {

constexpr Col slack_of(Probe::RowId id) noexcept { return static_cast<Col>(id); }

// Makes a slack zero until the end of the scope.
class Face {
 public:
  Face(Simplex& simplex, Col slack, Monitor& monitor) : simplex_(simplex), level_(simplex) {
    is_facet_ = simplex.add_bound(slack, Side::upper, 0, false, RowId::none, monitor) !=
                    Simplex::Outcome::inconsistent &&
                simplex.settle(monitor) == Decision::consistent &&
                std::ranges::none_of(simplex.rewritten(),
                                     [&](Col col) { return col != slack && is_zero_slack(col); });
  }

  // Whether the face is not empty, and no other slack has become zero on it.
  [[nodiscard]] bool is_facet() const noexcept { return is_facet_; }

 private:
  struct Level {
    explicit Level(Simplex& own) : simplex(own) { simplex.open_level(); }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { simplex.abandon_level(); }
    Simplex& simplex;
  };

  [[nodiscard]] bool is_zero_slack(Col col) const noexcept {
    const Tableau::Definition& row = simplex_.tableau()[col];
    return simplex_.owner(col) == Simplex::none && row.is_ground() && row.value.real.is_zero();
  }

  const Simplex& simplex_;
  Level level_;
  bool is_facet_ = false;
};

// How fast `col` changes along the ray.
Rational rate_along(const Tableau& tableau, Col col, Simplex::Ray ray) {
  const int sign = ray.toward == Side::upper ? 1 : -1;
  if (col == ray.col) return sign;
  const Integer* const coefficient = find(tableau[col].entries, ray.col);
  if (coefficient == nullptr) return 0;
  return {sign * *coefficient, tableau[col].value.denominator};
}

}  // namespace

Probe::Probe(std::size_t width) : simplex_(std::make_unique<Simplex>()) {
  for (std::size_t i = 0; i < width; ++i) simplex_->add_variable(col_at(i));
}

Probe::Probe(const System& system, Monitor& monitor) : Probe(system.width) {
  for (const Row& row : system.rows) {
    Col carrier = Simplex::none;
    simplex_->add(row, detail::RowId::none, carrier, monitor);
  }
}

Probe::~Probe() = default;

Simplex& Probe::settled(Monitor& monitor) {
  require_consistent(simplex_->settle(monitor) == Decision::consistent);
  return *simplex_;
}

Probe::RowId Probe::add(const Row& row, Monitor& monitor) {
  return static_cast<RowId>(simplex_->add_slack(row, monitor));
}

void Probe::for_each_adjacent(RowId facet, std::span<const RowId> candidates,
                              const std::function<void(std::size_t)>& visit, Monitor& monitor) {
  Simplex& simplex = settled(monitor);
  const Face on_facet(simplex, slack_of(facet), monitor);
  require_consistent(on_facet.is_facet());
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (simplex.tableau()[slack_of(candidates[i])].is_ground()) continue;
    if (Face(simplex, slack_of(candidates[i]), monitor).is_facet()) visit(i);
  }
}

std::optional<Probe::Generator> Probe::furthest_beyond(const Row& row, std::size_t width,
                                                       Monitor& monitor) {
  const auto [ray, least] = *settled(monitor).minimize(row, monitor);
  if (!ray && least.sign() >= 0) return std::nullopt;
  Generator generator{{}, !ray};
  generator.coordinates.reserve(width);
  const Tableau& tableau = simplex_->tableau();
  for (std::size_t i = 0; i < width; ++i) {
    generator.coordinates.push_back(ray ? rate_along(tableau, col_at(i), *ray)
                                        : tableau[col_at(i)].value.real_part());
  }
  return generator;
}

}  // namespace clpq::detail
