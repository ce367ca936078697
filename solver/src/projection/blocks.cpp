// The system is homogenised: a last column, the scale, takes the place of the constants. Equations
// then define the targets, and if they can the scale too, as the sum of the weights does in a point
// set. The rows that are left describe a product of cones.

#include "blocks.hpp"

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "parts.hpp"

namespace clpq::detail {
namespace {

// A conversion is dense, so it has no chance on more targets.
constexpr std::size_t most_block_targets = 128;

// The more rows a block has for each column, the larger the projections that eliminating goes
// through. With more generators than this, eliminating is usually quicker all the same.
std::size_t most_generators(std::size_t rows, std::size_t columns) noexcept {
  return rows * (rows < 4 * columns ? 2 : rows * rows / (columns * columns));
}

// Whether the hidden variables are bounded on both sides and tied by short equations only. Their
// vertices are then too many to enumerate.
bool is_box_like(const System& system) noexcept {
  constexpr std::size_t short_equation = 4;
  std::size_t bounds = 0;
  for (const Row& row : system.rows) {
    if (row.sense == Sense::zero && row.entries.size() > short_equation) return false;
    if (row.sense != Sense::zero && row.entries.size() <= 2) ++bounds;
  }
  return 2 * bounds > 3 * (system.width - system.targets);
}

const Integer& coordinate(const Row& vector, std::size_t place) {
  static const Integer zero;
  const Integer* const found =
      place == 0 ? &vector.constant : find(vector.entries, col_at(place - 1));
  return found != nullptr ? *found : zero;
}

}  // namespace

std::optional<Blocks> Blocks::of(const System& system, Monitor& monitor) {
  const auto ties = [&](const Row& row) {
    return row.sense == Sense::zero && system.has_hidden(row);
  };
  if (system.targets > most_block_targets || std::ranges::none_of(system.rows, ties) ||
      is_box_like(system) || std::ranges::any_of(system.rows, [](const Row& row) {
        return row.sense == Sense::positive;
      })) {
    return std::nullopt;
  }
  Blocks blocks;
  blocks.targets_ = system.targets;
  Rows rows;
  rows.reserve(system.rows.size() + 1);
  for (const Row& row : system.rows) {
    monitor.step();
    if (row.entries.empty()) continue;
    if (row.sense != Sense::zero && !system.has_hidden(row)) {
      blocks.on_targets_.push_back(row);
      continue;
    }
    Row& copy = rows.emplace_back(row);
    if (!copy.constant.is_zero())
      copy.entries.emplace_back(std::exchange(copy.constant, 0), col_at(system.width));
  }
  if (!blocks.read_map(rows, system.width + 1, monitor) ||
      !blocks.split(rows, system.width + 1, monitor))
    return std::nullopt;
  return blocks;
}

// Takes the defining equations out of `rows`. Returns false if an inequality needs a defined
// column.
bool Blocks::read_map(Rows& rows, std::size_t width, Monitor& monitor) {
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
  const auto map = [&](Col from, Col to, Integer factor) {
    Row& image = images_[index(from)];
    if (to == scale) {
      image.constant = std::move(factor);
    } else {
      image.entries.emplace_back(std::move(factor), to);
    }
  };
  for (std::size_t i = 0; i < width; ++i) {
    if (!is_defined[i] && (i < targets_ || i + 1 == width)) map(col_at(i), col_at(i), multiple_);
  }
  for (const auto& [col, row] : definitions) {
    const Integer factor = exact_quotient(-multiple_, *find(row->entries, col));
    monitor.step(row->entries.size());
    for (const Entry& entry : row->entries) {
      if (entry.col != col) map(entry.col, col, factor * entry.coefficient);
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

// Returns false unless there are several blocks, and each row that was set aside lies in one.
bool Blocks::split(Rows& rows, std::size_t width, Monitor& monitor) {
  Parts parts(rows, width);
  std::vector<std::uint32_t> block_of(width);
  places_.resize(width);
  for (std::size_t i = 0; i < width; ++i) {
    const std::uint32_t first = parts.of(col_at(i));
    if (first == i) blocks_.emplace_back();
    block_of[i] = first == i ? static_cast<std::uint32_t>(blocks_.size() - 1) : block_of[first];
    places_[i] = static_cast<std::uint32_t>(blocks_[block_of[i]].cols.size());
    blocks_[block_of[i]].cols.push_back(col_at(i));
  }
  for (const Row& row : set_aside_) {
    const std::uint32_t block = block_of[index(row.entries[0].col)];
    if (std::ranges::any_of(row.entries,
                            [&](const Entry& e) { return block_of[index(e.col)] != block; }))
      return false;
    blocks_[block].set_aside.push_back(&row);
  }
  for (Row& row : rows) {
    monitor.step();
    if (row.entries.empty()) continue;
    Row& local = blocks_[block_of[index(row.entries[0].col)]].rows.emplace_back(std::move(row));
    if (places_[index(local.entries[0].col)] == 0) {
      local.constant = std::move(local.entries[0].coefficient);
      local.entries.erase(local.entries.begin());
    }
    for (Entry& entry : local.entries) entry.col = col_at(places_[index(entry.col)] - 1);
  }
  constexpr std::size_t most_simple_columns =
      4;  // A polytope in space has under 2 vertices a facet.
  for (const Block& block : blocks_)
    are_simple_ &=
        block.cols.size() <= most_simple_columns || block.rows.size() <= block.cols.size() + 1;
  return std::ranges::count_if(blocks_, [](const Block& block) { return !block.rows.empty(); }) > 1;
}

// Returns false if the generator may violate a row that was set aside.
bool Blocks::add_image(const Block& block, const Row& generator, Monitor& monitor) {
  Row image{{}, 0, generator.sense};
  for (std::size_t place = 0; place < block.cols.size(); ++place) {
    const Integer& weight = coordinate(generator, place);
    if (weight.is_zero()) continue;
    const Row& part = images_[index(block.cols[place])];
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
  for (const Row* const row : block.set_aside) {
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

Job Blocks::start(Monitor& monitor) {
  Rows own;
  Rows rows;
  for (Block& block : blocks_) {
    crowding_.most_rays = most_generators(block.rows.size(), block.cols.size());
    own.clear();
    if (block.cols.size() == 1 &&
        block.rows.size() <= 1) {  // A weight, which is its own generator.
      const Row* const bound = block.rows.empty() ? nullptr : block.rows.data();
      if (bound == nullptr) own.push_back({{}, 1, Sense::zero});
      if (bound != nullptr && bound->sense != Sense::zero)
        own.push_back({{}, bound->constant.sign()});
    } else {
      for (Job job = convert(block.rows, block.cols.size(), own, monitor, &crowding_);
           !job.advance();)
        co_yield job.work_left();
    }
    for (const Row& generator : own) {
      if (!add_image(block, generator, monitor)) co_return;
    }
    if (monitor.is_turn_over()) co_yield 0;
  }
  blocks_ = {};
  if (crowding_.has_happened) co_yield generators_.size() * generators_.size() * targets_;
  images_ = {};
  for (Job job = convert(generators_, 1 + targets_, rows, monitor); !job.advance();)
    co_yield job.work_left();
  is_minimal_ = is_minimal_ && on_targets_.empty();
  rows.append(on_targets_);
  answer_ = std::move(rows);
}

}  // namespace clpq::detail
