// The system is homogenised: a last column, the scale, takes the place of the constants. Equations
// then define the targets, and if they can the scale too, as the sum of the weights does in a point
// set. The rows that are left describe a product of cones.

#include "cone_product.hpp"

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "parts.hpp"

namespace clpq::detail {
namespace {

// With more generators than this, eliminating a factor's variables is usually quicker. But the more
// rows it has for each column, the larger the projections that eliminating goes through.
std::size_t most_generators(std::size_t rows, std::size_t columns, const Policy& policy) noexcept {
  const bool is_tall = rows >= policy.tall_factor_ratio * columns;
  return rows * (is_tall ? rows * rows / (columns * columns) : policy.rays_per_row);
}

// Whether the hidden variables are bounded on both sides, by most of the rows, and tied by short
// equations only. Their vertices are then too many to enumerate.
bool is_box_like(const System& system, const Policy& policy) noexcept {
  std::size_t bounds = 0;
  for (const Row& row : system.rows) {
    if (row.sense == Sense::zero && row.entries.size() > policy.box_equation_entries) return false;
    if (row.sense != Sense::zero && row.entries.size() <= 2) ++bounds;
  }
  return 2 * bounds > std::max(3 * (system.width - system.targets), system.rows.size());
}

const Integer& coordinate(const Row& vector, std::size_t place) {
  static const Integer zero;
  const Integer* const found =
      place == 0 ? &vector.constant : find(vector.entries, col_at(place - 1));
  return found != nullptr ? *found : zero;
}

}  // namespace

std::optional<ConeProduct> ConeProduct::of(const System& system, Monitor& monitor) {
  const auto ties = [&](const Row& row) {
    return row.sense == Sense::zero && system.has_hidden(row);
  };
  const Policy& policy = policy_of(monitor);
  if (system.targets > policy.product_targets || std::ranges::none_of(system.rows, ties) ||
      is_box_like(system, policy) || std::ranges::any_of(system.rows, [](const Row& row) {
        return row.sense == Sense::positive;
      })) {
    return std::nullopt;
  }
  ConeProduct product;
  product.targets_ = system.targets;
  product.entries_ = system.entries();
  Rows rows;
  rows.reserve(system.rows.size() + 1);
  for (const Row& row : system.rows) {
    monitor.step();
    if (row.entries.empty()) continue;
    if (row.sense != Sense::zero && !system.has_hidden(row)) {
      product.on_targets_.push_back(row);
      continue;
    }
    Row& copy = rows.emplace_back(row);
    if (!copy.constant.is_zero())
      copy.entries.emplace_back(std::exchange(copy.constant, 0), col_at(system.width));
  }
  if (!product.read_map(rows, system.width + 1, monitor) ||
      !product.split(rows, system.width + 1, monitor))
    return std::nullopt;
  choose(monitor, &Counters::cone_products, "the system has ", product.factors_.size(), " factors");
  return product;
}

// Takes the equations that define the targets and the scale out of `rows`, and fills `images_` from
// them. Returns false if another row mentions a defined column.
bool ConeProduct::read_map(Rows& rows, std::size_t width, Monitor& monitor) {
  const Col scale = col_at(width - 1);
  std::vector<Row*> equations;
  for (Row& row : rows) {
    if (row.sense == Sense::zero) equations.push_back(&row);
  }
  std::vector<std::pair<Col, Row*>> definitions;
  std::vector<bool> is_defined(width);
  const auto define = [&](Col col, Row*& equation) {
    Row* const own = definitions.emplace_back(col, std::exchange(equation, nullptr)).second;
    is_defined[index(col)] = true;
    const auto substitute = [&](Row* other) {
      monitor.step();
      if (other != nullptr && other != own && find(other->entries, col) != nullptr)
        *other = eliminate(col, *other, *own, monitor);
    };
    std::ranges::for_each(equations, substitute);
    std::ranges::for_each(definitions, substitute, &std::pair<Col, Row*>::second);
  };
  for (Row*& equation : equations) {
    if (!equation->entries.empty() && index(equation->entries[0].col) < targets_)
      define(equation->entries[0].col, equation);
  }
  const auto normalising = std::ranges::find_if(equations, [&](const Row* equation) {
    return equation != nullptr && find(equation->entries, scale) != nullptr;
  });
  if (normalising != equations.end()) define(scale, *normalising);

  for (const auto& [col, row] : definitions)
    multiple_ = lcm(multiple_, abs(*find(row->entries, col)));
  images_.resize(width);
  const auto map = [&](Col from, Col to, Integer multiplier) {
    Row& image = images_[index(from)];
    if (to == scale) {
      image.constant = std::move(multiplier);
    } else {
      image.entries.emplace_back(std::move(multiplier), to);
    }
  };
  for (std::size_t i = 0; i < width; ++i) {
    if (!is_defined[i] && (i < targets_ || i + 1 == width)) map(col_at(i), col_at(i), multiple_);
  }
  for (const auto& [col, row] : definitions) {
    const Integer multiplier = exact_quotient(-multiple_, *find(row->entries, col));
    monitor.step(row->entries.size());
    for (const Entry& entry : row->entries) {
      if (entry.col != col) map(entry.col, col, multiplier * entry.coefficient);
    }
    row->entries.clear();
  }

  if (!is_defined.back()) rows.push_back({{{1, scale}}});
  for (Row& row : rows) {
    if (row.entries.empty()) continue;
    if (is_defined.back() && row.entries.back().col == scale &&
        row.entries.back().coefficient.sign() > 0) {
      row.constant = std::move(row.entries.back().coefficient);
      row.entries.pop_back();
      set_aside_.push_back(std::exchange(row, {}));
    }
    if (std::ranges::any_of(row.entries,
                            [&](const Entry& entry) { return is_defined[index(entry.col)]; }))
      return false;
  }
  return true;
}

// Returns false unless there are several factors, and each row that was set aside lies in one.
bool ConeProduct::split(Rows& rows, std::size_t width, Monitor& monitor) {
  Parts parts(rows, width);
  std::vector<std::uint32_t> factor_of(width);
  places_.resize(width);
  factors_.reserve(parts.count());
  for (std::size_t i = 0; i < width; ++i) {
    const std::uint32_t first = parts.of(col_at(i));
    if (first == i) factors_.emplace_back();
    factor_of[i] = first == i ? static_cast<std::uint32_t>(factors_.size() - 1) : factor_of[first];
    places_[i] = static_cast<std::uint32_t>(factors_[factor_of[i]].cols.size());
    factors_[factor_of[i]].cols.push_back(col_at(i));
  }
  for (const Row& row : set_aside_) {
    const std::uint32_t factor = factor_of[index(row.entries[0].col)];
    if (std::ranges::any_of(row.entries,
                            [&](const Entry& e) { return factor_of[index(e.col)] != factor; }))
      return false;
    factors_[factor].set_aside.push_back(&row);
  }
  for (Row& row : rows) {
    monitor.step();
    if (row.entries.empty()) continue;
    Factor& factor = factors_[factor_of[index(row.entries[0].col)]];
    if (factor.is_weight()) {
      const int sign = row.entries[0].coefficient.sign();
      factor.may_rise &= holds(sign, row.sense);
      factor.may_fall &= holds(-sign, row.sense);
      continue;
    }
    Row& local = factor.rows.emplace_back(std::move(row));
    if (places_[index(local.entries[0].col)] == 0) {
      local.constant = std::move(local.entries[0].coefficient);
      local.entries.erase(local.entries.begin());
    }
    for (Entry& entry : local.entries) entry.col = col_at(places_[index(entry.col)] - 1);
  }
  return std::ranges::count_if(factors_, &Factor::is_constrained) > 1;
}

// If the factor is a copy of the space of the targets, and has only inequalities, this writes its
// rows over the targets. They are then the facets of its own image.
bool ConeProduct::move_to_targets(Factor& factor) const {
  if (factor.cols.size() != 1 + targets_ || !set_aside_.empty() ||
      std::ranges::any_of(factor.rows, [](const Row& row) { return row.sense == Sense::zero; }))
    return false;
  const Col scale = col_at(targets_);
  Entries moves;  // For each column, the sign and the place of its image.
  SmallVector<bool, 64> is_taken(1 + targets_);
  for (const Col col : factor.cols) {
    const Row& image = images_[index(col)];
    if (image.entries.size() != (image.constant.is_zero() ? 1 : 0)) return false;
    const Entry only = image.entries.empty() ? Entry{image.constant, scale} : image.entries[0];
    if (abs(only.coefficient) != multiple_ || std::exchange(is_taken[index(only.col)], true))
      return false;
    moves.emplace_back(only.coefficient.sign(), only.col);
  }
  for (Row& row : factor.rows) {
    for (Entry& entry : row.entries) entry.col = col_at(index(entry.col) + 1);
    if (!row.constant.is_zero()) row.entries.emplace_back(std::exchange(row.constant, 0), Col{});
    for (Entry& entry : row.entries) {
      const Entry& move = moves[index(entry.col)];
      if (move.coefficient.sign() < 0) negate(entry.coefficient);
      entry.col = move.col;
    }
    sort_by(row.entries, column_of);
    if (row.entries.back().col != scale) continue;
    row.constant = std::move(row.entries.back().coefficient);
    row.entries.pop_back();
  }
  return true;
}

// Returns false if the generator may violate a row that was set aside.
bool ConeProduct::add_image(const Factor& factor, const Row& generator, Monitor& monitor) {
  Row image{{}, 0, generator.sense};
  for (std::size_t place = 0; place < factor.cols.size(); ++place) {
    const Integer& weight = coordinate(generator, place);
    if (weight.is_zero()) continue;
    const Row& part = images_[index(factor.cols[place])];
    monitor.step(1 + part.entries.size() / 4);
    add_product(image.constant, weight, part.constant);
    for (const auto& [coefficient, col] : part.entries)
      image.entries.emplace_back(weight * coefficient, col);
  }
  sort_and_merge(image.entries);
  const auto admits = [&](const Integer& value) { return holds(value.sign(), image.sense); };
  if (!admits(image.constant)) {
    is_minimal_ = false;  // A facet of the cone may then miss the points of scale 1.
    if (!set_aside_.empty()) return false;
  }
  for (const Row* const row : factor.set_aside) {
    Integer value = row->constant * image.constant;
    for (const auto& [coefficient, col] : row->entries)
      add_product(value, coefficient * multiple_, coordinate(generator, places_[index(col)]));
    if (!admits(value)) return false;
  }
  if (image.entries.empty() && image.constant.is_zero()) return true;
  divide_content(image.entries, {&image.constant});
  generators_.push_back(std::move(image));
  return true;
}

// With few generators, only a system that falls to cheap eliminations can be done sooner, so the
// product gets most of the work. With many, enumerating them all may never end, so it gets little.
Race::Priority ConeProduct::priority(const Monitor& monitor) const noexcept {
  const Policy& policy = policy_of(monitor);
  if (method_of(monitor) == Method::cone_product) return {100, Monitor::Turn::endless};
  if (has_many_generators_) return {policy.product_share_many};
  return {policy.product_share, policy.head_start + policy.product_head_start_per_entry * entries_};
}

// Takes the generators of a factor that was moved to the targets. Its facets are what converting
// those generators back would give. So the second stage starts from the facets of the factor that
// has the most generators, and those come first.
void ConeProduct::add_moved(Rows& own, const Conversion& conversion, Monitor& monitor) {
  for (const Row& generator : own) is_minimal_ &= holds(generator.constant.sign(), generator.sense);
  if (!conversion.has_lines() && (!start_ || own.size() > start_->cuts()) &&
      own.size() * conversion.rows() <= policy_of(monitor).dual_incidences) {
    count(monitor, &Counters::dual_starts);
    start_.emplace(conversion.dual(conversion.facets(monitor)), own.size());
    std::swap(own, generators_);
  }
  for (Row& generator : own) generators_.push_back(std::move(generator));
}

Job ConeProduct::enumerate(Monitor& monitor) {
  Rows own;
  for (Factor& factor : factors_) {
    own.clear();
    if (factor.is_weight()) {
      const Sense sense = factor.may_rise && factor.may_fall ? Sense::zero : Sense::nonnegative;
      if (factor.may_rise || factor.may_fall) own.push_back({{}, factor.may_rise ? 1 : -1, sense});
    } else {
      const bool is_moved = move_to_targets(factor);
      const std::size_t most =
          most_generators(factor.rows.size(), factor.cols.size(), policy_of(monitor));
      Conversion conversion(factor.rows, factor.cols.size(), monitor);
      while (!conversion.advance(monitor, has_many_generators_ ? SIZE_MAX : most)) {
        has_many_generators_ |= conversion.rays() > most;
        co_yield conversion.work_left();
      }
      conversion.write_generators(own, monitor);
      if (is_moved) {
        add_moved(own, conversion, monitor);
        own.clear();
      }
    }
    for (const Row& generator : own) {
      if (!add_image(factor, generator, monitor)) co_yield Job::gives_up;
    }
    factor.rows = std::vector<Row>();
    if (monitor.is_turn_over()) co_yield 0;
  }
  // Assigning {} would keep the memory.
  factors_ = std::vector<Factor>();
  images_ = std::vector<Row>();
  has_generators_ = true;
}

Job ConeProduct::convert_images(Monitor& monitor) {
  if (has_many_generators_) co_yield generators_.size() * generators_.size() * targets_ / 6;
  const auto is_line = [](const Row& generator) { return generator.sense == Sense::zero; };
  if (!start_ || std::ranges::any_of(generators_, is_line)) start_.emplace(1 + targets_);
  Conversion conversion(generators_, std::move(*start_), monitor);
  while (!conversion.advance(monitor)) co_yield conversion.work_left();
  conversion.take_generators(answer_, monitor);
  is_minimal_ = is_minimal_ && on_targets_.empty();
  answer_.append(on_targets_);
}

}  // namespace clpq::detail
