#include "cuts.hpp"

#include <algorithm>
#include <cmath>

#include "paths.hpp"

namespace clpq::detail {
namespace {

constexpr double tolerance = 1e-6;
// A cut must lie this far from the optimum, and differ this much in direction from a better one.
constexpr double least_depth = 1e-4;
constexpr double greatest_cosine = 0.98;

double distance_to_whole(double value) noexcept { return std::abs(value - std::round(value)); }

class Separator {
 public:
  Separator(NodeLp& node, Monitor& monitor)
      : node_(node), model_(node.model()), monitor_(monitor), rounder_(node, monitor) {
    users_.transpose(node.matrix(), model_.width());
  }

  std::vector<Row> run() {
    PathFinder paths(node_, rounder_, users_, monitor_);
    for (std::uint32_t row = 0; row < node_.own_rows(); ++row) {
      for (const int sign : {1, -1}) {
        offer(paths.cut_from(row, sign), &Counters::path_cuts);
        add_roundings({{static_cast<double>(sign), row}});
      }
    }
    add_gomory_cuts();
    return best_cuts();
  }

 private:
  struct Cut {
    Row row;
    std::vector<double> normal;  // One for each entry, of length 1.
    double depth;
  };

  bool offer(std::optional<Row> row, CounterId kind) {
    if (!row || row->entries.empty()) return false;
    Cut cut{std::move(*row), {}, 0};
    double value = ratio(cut.row.constant, Integer(1));
    double length = 0;
    for (const auto& [coefficient, col] : cut.row.entries) {
      const double each = cut.normal.emplace_back(ratio(coefficient, Integer(1)));
      value += each * node_.value(col);
      length += each * each;
    }
    length = std::sqrt(length);
    for (double& each : cut.normal) each /= length;
    cut.depth = -value / length;
    if (!(cut.depth > least_depth)) return false;
    count(monitor_, kind);
    cuts_.push_back(std::move(cut));
    return true;
  }

  void add_gomory_cuts() {
    constexpr double least_fraction = 0.01;
    const std::size_t longest = cuts_.size() < policy_.plenty_of_cuts
                                    ? SIZE_MAX
                                    : policy_.gomory_entries + model_.width() / 10;
    Cols fractional = model_.integers();
    const auto distance = [&](Col col) { return distance_to_whole(node_.value(col)); };
    fractional.erase_if([&](Col col) { return distance(col) < least_fraction; });
    std::ranges::stable_sort(fractional, std::greater(), distance);
    fractional.truncate(std::min(fractional.size(), policy_.gomory_rows.value));
    for (const Col col : fractional) {
      const FloatLp::Variable basic = FloatLp::variable_at(index(col));
      if (node_.lp().status(basic) != FloatLp::Status::basic) continue;
      RowSum sum;
      for (const auto& [coefficient, variable] : node_.lp().tableau_row(basic)) {
        const std::uint32_t position = FloatLp::position(variable);
        if (position >= model_.width())
          sum.push_back({-coefficient, static_cast<std::uint32_t>(position - model_.width())});
      }
      std::optional<Row> cut = rounder_.cut(sum);
      if (cut && cut->entries.size() <= longest) offer(std::move(cut), &Counters::gomory_cuts);
    }
  }

  [[nodiscard]] double slack_of(std::uint32_t row) const {
    return rounder_.distance_to_bound(model_.width() + row);
  }

  // Rounds a sum of rows. While that gives no cut, it cancels the continuous column that weakens
  // the rounding most (Marchand and Wolsey, 2001). Such a column's distance from its bound has a
  // negative coefficient. A row of two entries is a variable bound, and replaces the column's own
  // bound where it is nearer.
  void add_roundings(RowSum sum) {
    for (std::size_t length = 0; length < policy_.rounding_cut_rows; ++length) {
      RowSum bounded = sum;
      std::optional<RowShare> next;
      double worst = tolerance;
      for (const auto& [coefficient, column] : rounder_.form_of(sum)) {
        if (column >= model_.width() || model_.is_integer[column]) continue;
        const double depth = rounder_.distance_to_bound(column);
        const int side = rounder_.side_of(column);
        double loss = side == 0 ? FloatLp::infinity : -coefficient * side * depth;
        const auto bound = tightest_row(column, sum, true);
        if (bound && slack_of(bound->index) <= depth * std::abs(bound->value) + tolerance) {
          bounded.push_back({-coefficient / bound->value, bound->index});
          loss = -coefficient / bound->value * slack_of(bound->index);
        }
        const auto other = loss > worst ? tightest_row(column, sum, false) : std::nullopt;
        if (!other) continue;
        worst = loss;
        next = {-coefficient / other->value, other->index};
      }
      if (offer(rounder_.best_cut(bounded), &Counters::rounding_cuts) || !next) return;
      sum.push_back(*next);
    }
  }

  // Of the unused rows that mention the column, finds the one with the least slack, and returns the
  // column's coefficient there. `is_bound` asks for variable bounds, or else for all other rows.
  [[nodiscard]] std::optional<RowShare> tightest_row(std::uint32_t column, const RowSum& used,
                                                     bool is_bound) const {
    std::optional<RowShare> best;
    const auto room = [&](const RowShare& share) {
      return slack_of(share.index) / std::abs(share.value);
    };
    for (const RowShare& share : users_[column]) {
      if (share.index >= node_.own_rows()) break;
      const auto elements = node_.matrix()[share.index];
      const bool bounds = elements.size() == 2 && (model_.is_integer[elements[0].index] ||
                                                   model_.is_integer[elements[1].index]);
      if (bounds != is_bound || std::ranges::count(used, share.index, &RowShare::index) > 0)
        continue;
      if (!best || room(share) < room(*best)) best = share;
    }
    return best;
  }

  // Long cuts slow every node, so they share a budget of entries.
  std::vector<Row> best_cuts() {
    std::ranges::stable_sort(cuts_, std::greater(), [](const Cut& cut) {
      return cut.depth / std::log(static_cast<double>(2 + cut.normal.size()));
    });
    std::size_t budget = policy_.cut_entries + 4 * model_.width();
    std::vector<Cut*> chosen;
    std::vector<double> dense(model_.width());
    for (Cut& cut : cuts_) {
      const Entries& entries = cut.row.entries;
      if (entries.size() > budget) continue;
      monitor_.step(chosen.size());
      for (std::size_t i = 0; i < entries.size(); ++i) dense[index(entries[i].col)] = cut.normal[i];
      const bool is_new = std::ranges::none_of(chosen, [&](const Cut* other) {
        double cosine = 0;
        for (std::size_t i = 0; i < other->normal.size(); ++i)
          cosine += other->normal[i] * dense[index(other->row.entries[i].col)];
        return cosine > greatest_cosine;
      });
      for (const Entry& entry : entries) dense[index(entry.col)] = 0;
      if (!is_new) continue;
      budget -= entries.size();
      chosen.push_back(&cut);
    }
    std::vector<Row> rows;
    rows.reserve(chosen.size());
    for (Cut* const cut : chosen) rows.push_back(std::move(cut->row));
    return rows;
  }

  NodeLp& node_;
  const Model& model_;
  Monitor& monitor_;
  const Policy& policy_ = policy_of(monitor_);
  Rounder rounder_;
  SparseMatrix<double> users_;
  std::vector<Cut> cuts_;
};

}  // namespace

std::vector<Row> find_cuts(NodeLp& node, Monitor& monitor) {
  return Separator(node, monitor).run();
}

}  // namespace clpq::detail
