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

// Whether the hidden variables are bounded on both sides, by most of the rows, and tied by short
// equations only. Their vertices are then too many to enumerate.
bool is_box_like(const System& system) noexcept {
  constexpr std::size_t short_equation = 4;
  std::size_t bounds = 0;
  for (const Row& row : system.rows) {
    if (row.sense == Sense::zero && row.entries.size() > short_equation) return false;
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
  blocks_.reserve(parts.count());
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
    Block& block = blocks_[block_of[index(row.entries[0].col)]];
    if (block.is_weight()) {
      const int sign = row.entries[0].coefficient.sign();
      block.may_rise &= holds(sign, row.sense);
      block.may_fall &= holds(-sign, row.sense);
      continue;
    }
    Row& local = block.rows.emplace_back(std::move(row));
    if (places_[index(local.entries[0].col)] == 0) {
      local.constant = std::move(local.entries[0].coefficient);
      local.entries.erase(local.entries.begin());
    }
    for (Entry& entry : local.entries) entry.col = col_at(places_[index(entry.col)] - 1);
  }
  return std::ranges::count_if(blocks_, &Block::is_constrained) > 1;
}

// If the block is a copy of the space of the targets, and has only inequalities, this writes its
// rows over the targets. They are then the facets of its own image.
bool Blocks::move_to_targets(Block& block) const {
  if (block.cols.size() != 1 + targets_ || !set_aside_.empty() ||
      std::ranges::any_of(block.rows, [](const Row& row) { return row.sense == Sense::zero; }))
    return false;
  const Col scale = col_at(targets_);
  Entries moves;  // For each column, the sign and the place of its image.
  SmallVector<bool, 64> is_taken(1 + targets_);
  for (const Col col : block.cols) {
    const Row& image = images_[index(col)];
    if (image.entries.size() != (image.constant.is_zero() ? 1 : 0)) return false;
    const Entry only = image.entries.empty() ? Entry{image.constant, scale} : image.entries[0];
    if (abs(only.coefficient) != multiple_ || std::exchange(is_taken[index(only.col)], true))
      return false;
    moves.emplace_back(only.coefficient.sign(), only.col);
  }
  for (Row& row : block.rows) {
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

bool Blocks::starts_first() const noexcept { return !has_generators_ || !findings_.is_crowded; }

// With few generators, only a system that falls to cheap eliminations can be done sooner. With
// many, they may well be too many. Eliminating by incidence is a close rival to converting either
// way.
double Blocks::share() const noexcept {
  constexpr double likely = 8;
  constexpr double unlikely = 0.5;
  constexpr double ahead = 2;
  constexpr double behind = 0.8;
  if (has_generators_ && !are_weights()) return findings_.is_crowded ? behind : ahead;
  return findings_.is_crowded ? unlikely : likely;
}

// Takes the generators of a block that was moved to the targets. The conversion starts from the
// block that has the most, so those come first.
void Blocks::add_moved(Rows& own) {
  for (const Row& generator : own) is_minimal_ &= holds(generator.constant.sign(), generator.sense);
  if (findings_.dual && (!start_ || own.size() > start_->cuts())) {
    start_ = std::move(findings_.dual);
    std::swap(own, generators_);
  }
  findings_.dual.reset();
  for (Row& generator : own) generators_.push_back(std::move(generator));
}

Job Blocks::enumerate(Monitor& monitor) {
  Rows own;
  for (Block& block : blocks_) {
    findings_.most_rays = most_generators(block.rows.size(), block.cols.size());
    own.clear();
    const bool is_moved = !block.is_weight() && move_to_targets(block);
    findings_.wants_dual = is_moved;
    if (block.is_weight()) {
      const Sense sense = block.may_rise && block.may_fall ? Sense::zero : Sense::nonnegative;
      if (block.may_rise || block.may_fall) own.push_back({{}, block.may_rise ? 1 : -1, sense});
    } else {
      for (Job job = convert(block.rows, block.cols.size(), own, monitor, &findings_);
           !job.advance();)
        co_yield job.work_left();
    }
    const auto add = [&](const Row& generator) { return add_image(block, generator, monitor); };
    if (is_moved) {
      add_moved(own);
    } else if (!std::ranges::all_of(own, add)) {
      co_return;
    }
    block.rows = std::vector<Row>();
    if (monitor.is_turn_over()) co_yield 0;
  }
  // Assigning {} would keep the memory.
  blocks_ = std::vector<Block>();
  images_ = std::vector<Row>();
  has_generators_ = true;
}

Job Blocks::convert_images(Monitor& monitor) {
  if (findings_.is_crowded) co_yield generators_.size() * generators_.size() * targets_;
  const auto is_line = [](const Row& generator) { return generator.sense == Sense::zero; };
  std::optional<Cone> cone = std::exchange(start_, std::nullopt);
  if (!cone || std::ranges::any_of(generators_, is_line)) cone.emplace(1 + targets_);
  for (Job job = convert(generators_, *cone, answer_, monitor); !job.advance();)
    co_yield job.work_left();
  is_minimal_ = is_minimal_ && on_targets_.empty();
  answer_.append(on_targets_);
}

}  // namespace clpq::detail
