#include "conversion.hpp"

#include <algorithm>

#include "../policy/policy.hpp"
#include "facet_test.hpp"

namespace clpq::detail {
namespace {

// Writes a generator, cut short to `width` columns.
void write_vector(std::span<const Integer> vector, std::size_t width, Rows& rows,
                  Monitor& monitor) {
  monitor.step();
  fill_from(rows.emplace_back(), vector.first(std::min(vector.size(), 1 + width)));
  if (1 + width < vector.size()) normalise(rows.back());
}

double yield_of(const Insertion& insertion) noexcept {
  return static_cast<double>(1 + insertion.rays()) / static_cast<double>(1 + insertion.work());
}

}  // namespace

Conversion::Conversion(std::span<const Row> rows, std::size_t dimension, Monitor& monitor)
    : favourite_(std::in_place, dimension) {
  add(rows, monitor);
}

Conversion::Conversion(std::span<const Row> rows, Cone&& start, Monitor& monitor)
    : fixed_first_(start.cuts()), favourite_(std::in_place, std::move(start)) {
  add(rows, monitor);
}

// Bounds come first, as they make the fewest rays. The row 1 >= 0 comes last: in a lifted hull it
// would tie the two operands together, and by then it is redundant.
Conversion::Conversion(const System& system, bool needs_cone, Monitor& monitor)
    : fixed_last_(1), needs_cone_(needs_cone), favourite_(std::in_place, 1 + system.width) {
  static const Row positivity{{}, 1};
  RowList& rows = favourite_->rows;
  for (const Row& row : system.rows) {
    if (row.entries.size() == 1) rows.push_back(&row);
  }
  fixed_first_ = rows.size();
  for (const Row& row : system.rows) {
    if (row.entries.size() > 1) rows.push_back(&row);
  }
  rows.push_back(&positivity);
  choose_favourite(monitor);
}

void Conversion::add(std::span<const Row> rows, Monitor& monitor) {
  given_ = rows;
  for (const Row& row : rows) {
    row.sense == Sense::zero ? favourite_->cone.add_equation(row, monitor)
                             : favourite_->rows.push_back(&row);
  }
  choose_favourite(monitor);
}

// On few rows most rays are neighbours, and keeping their graph costs more than it saves.
void Conversion::choose_favourite(Monitor& monitor) {
  const Policy& policy = policy_of(monitor);
  const std::size_t dimension = favourite_->cone.lines().size() + favourite_->cone.rank();
  if (!needs_cone_ && rows() >= policy.quickhull_rows &&
      rows() > policy.quickhull_row_factor << std::min<std::size_t>(dimension, 32)) {
    favourite_order_ = Order::furthest;
  } else if (rows() < policy.lexical_order_rows) {
    return;
  }
  arrange(*favourite_, favourite_order_, monitor);
}

void Conversion::arrange(Insertion& insertion, Order order, Monitor& monitor) const {
  if (order == Order::furthest) return insertion.start_quickhull(monitor);
  count(monitor, &Counters::lexical_orders);
  sort_rows({insertion.rows.begin() + fixed_first_, insertion.rows.end() - fixed_last_}, order);
}

bool Conversion::advance(Monitor& monitor, std::size_t most_rays) {
  const Policy& policy = policy_of(monitor);
  if (!rivals_) {
    if (leader_->advance(monitor, most_rays, policy.rival_orders_work)) return true;
    if (leader_->done() == rows() || leader_->work() <= policy.rival_orders_work) return false;
    start_rivals(monitor);
  }
  rivals_->most_rays = most_rays;
  while (rays() <= most_rays && !monitor.is_turn_over()) {
    if (!rivals_->race.take_turn()) {
      share_out(policy);
      continue;
    }
    const std::size_t winner = rivals_->race.winner();
    leader_ = rivals_->running[winner];
    choose(monitor, &Counters::raced_orders, std::array{"signs", "numbers", "furthest"}[winner],
           " is the first order to finish ", rows(), " rows");
    for (auto& each : rivals_->owned) {
      if (each.get() != leader_) each.reset();
    }
    if (favourite_ && leader_ != &*favourite_) favourite_.reset();
    return true;
  }
  return false;
}

void Conversion::start_rivals(Monitor& monitor) {
  inequalities_ = favourite_->rows;
  rivals_ = std::make_unique<Rivals>(monitor);
  for (const Order order : {Order::signs, Order::numbers, Order::furthest})
    rivals_->race.enter([this, order, &monitor] { return run(order, monitor); }, {});
  share_out(policy_of(monitor));
}

// An order that the race has stopped in the middle of a cut starts again from nothing.
Job Conversion::run(Order order, Monitor& monitor) {
  Insertion*& own = rivals_->running[static_cast<std::size_t>(order)];
  if (own == nullptr && order == favourite_order_) {
    own = &*favourite_;
  } else {
    auto fresh = std::make_unique<Insertion>(leader_->cone.lines().dimension());
    for (const Row& row : given_) {
      if (row.sense == Sense::zero) fresh->cone.add_equation(row, monitor);
    }
    fresh->rows = inequalities_;
    arrange(*fresh, order, monitor);
    if (leader_ == own) leader_ = fresh.get();
    own = fresh.get();
    rivals_->owned[static_cast<std::size_t>(order)] = std::move(fresh);
  }
  while (!own->advance(monitor, own == leader_ ? rivals_->most_rays : SIZE_MAX, UINT64_MAX))
    co_yield 0;
}

// An order that keeps pace with the leader would only double the cost, so it gets a small share.
// The share grows with the square of its advantage, and is never zero, since a good start can
// mislead.
void Conversion::share_out(const Policy& policy) {
  constexpr double least_share = 3;
  constexpr double most_share = 400;
  for (Insertion* const each : rivals_->running) {
    if (each != nullptr && each->done() > leader_->done()) leader_ = each;
  }
  for (std::size_t i = 0; i < rivals_->running.size(); ++i) {
    const Insertion* const each = rivals_->running[i];
    const auto order = static_cast<Order>(i);
    auto share = static_cast<double>(policy.rival_order_share);
    if (each == nullptr ? order == favourite_order_ : each == leader_) {
      share = 100;
    } else if (each != nullptr) {
      const double advantage = static_cast<double>(1 + leader_->work_past(each->done())) /
                               static_cast<double>(1 + each->work());
      double factor = advantage * advantage;
      // Quickhull's first rows make the most rays, so it is also judged by its work for each ray.
      if (order == Order::furthest)
        factor = std::max(factor, yield_of(*each) / yield_of(*leader_) / 2);
      share = std::clamp(share * factor, least_share, most_share);
    }
    const bool may_run = order != Order::furthest || !needs_cone_;
    rivals_->race.set_priority(i, {may_run ? static_cast<std::size_t>(share) : 0});
  }
}

void Conversion::write_lines(Rows& rows, Monitor& monitor, std::size_t width) const {
  const RayTable& lines = leader_->cone.lines();
  rows.reserve(rows.size() + lines.size() + rays());
  for (std::size_t i = 0; i < lines.size(); ++i) {
    write_vector(lines[i], width, rows, monitor);
    rows.back().sense = Sense::zero;
  }
}

void Conversion::write_generators(Rows& rows, Monitor& monitor, std::size_t width) const {
  write_lines(rows, monitor, width);
  for (std::size_t i = 0; i < rays(); ++i) write_vector(leader_->ray(i), width, rows, monitor);
}

void Conversion::take_generators(Rows& rows, Monitor& monitor) {
  write_lines(rows, monitor, UINT32_MAX);
  for (std::size_t i = 0; i < rays(); ++i) {
    write_vector(leader_->ray(i), UINT32_MAX, rows, monitor);
    std::ranges::fill(leader_->ray(i), Integer());
  }
}

RayTable::Positions Conversion::facets(Monitor& monitor) const {
  return leader_->quickhull ? find_facets(*leader_->quickhull, rows(), monitor)
                            : find_facets(leader_->cone.rays(), leader_->cone.cuts(), monitor);
}

void Conversion::write_facets(Rows& rows, Monitor& monitor) const {
  for (const std::uint32_t facet : facets(monitor)) rows.push_back(*leader_->numbered()[facet]);
}

RayTable Conversion::dual(std::span<const std::uint32_t> facets) const {
  constexpr std::uint32_t no_facet = UINT32_MAX;
  RayTable::Positions places(leader_->numbered().size(), no_facet);
  RowList rows;
  for (const std::uint32_t facet : facets) {
    places[facet] = static_cast<std::uint32_t>(rows.size());
    rows.push_back(leader_->numbered()[facet]);
  }
  RayTable table(rows, leader_->cone.lines().dimension(), rays());
  for (std::size_t ray = 0; ray < rays(); ++ray) {
    const auto mark = [&, place_of = places.data()](std::size_t row) {
      if (place_of[row] != no_facet) table.set_tight(place_of[row], ray);
    };
    leader_->quickhull ? leader_->quickhull->for_each_tight(ray, mark)
                       : leader_->cone.rays().for_each_tight(ray, mark);
  }
  return table;
}

bool convert(std::span<const Row> rows, std::size_t dimension, Rows& converted, Monitor& monitor,
             std::uint64_t most_work) {
  const std::uint64_t start = monitor.work();
  Conversion conversion(rows, dimension, monitor);
  for (bool is_done = false; !is_done;) {
    const std::uint64_t spent = monitor.work() - start;
    if (spent >= most_work) return false;
    const Monitor::Turn turn(monitor, monitor.work(), most_work - spent);
    is_done = conversion.advance(monitor);
  }
  conversion.take_generators(converted, monitor);
  return true;
}

}  // namespace clpq::detail
