#pragma once

#include "../policy/race.hpp"
#include "methods.hpp"

namespace clpq::detail {

/// The projection of a closed system that is a linear image of a product of cones.
///
/// Point sets, sums of cones and the lifted hull (Benoy, King and Mesnard, 2005) have that form
/// until their equations are substituted. Take z = x + y, 0 <= x <= s, 2t <= y <= 3t and s + t = 1.
/// The factors are the cones in (x, s) and in (y, t), and the equations map their four rays to the
/// points z = 0, 1, 2 and 3. So each factor's generators are enumerated apart, and their images are
/// converted once, here to 0 <= z <= 3.
class ConeProduct {
 public:
  /// Returns nothing if the system, which is as project() takes it, does not have that form.
  [[nodiscard]] static std::optional<ConeProduct> of(const System& system, Monitor& monitor);

  /// The first stage enumerates the generators. It gives up if a row that it set aside turns out to
  /// tie the factors together. The second stage converts the generators to the answer.
  Job next_stage(Monitor& monitor) {
    return has_generators_ ? convert_images(monitor) : enumerate(monitor);
  }
  /// The present stage's priority beside the rest of the pipeline. It changes as the stage runs.
  [[nodiscard]] Race::Priority priority(const Monitor& monitor) const noexcept;

  /// Whether the hidden columns are as many as the weights of a point set.
  [[nodiscard]] bool are_weights(const Monitor& monitor) const noexcept {
    return are_mostly_hidden(places_.size(), targets_, monitor);
  }
  /// Equations and inequalities on the targets that describe the projection.
  [[nodiscard]] Rows& answer() noexcept { return answer_; }
  /// Whether all inequalities of the answer are known to be facets.
  [[nodiscard]] bool is_minimal() const noexcept { return is_minimal_; }

 private:
  // A Row of a factor is a vector over the factor's columns: the constant stands for the first.
  struct Factor {
    [[nodiscard]] bool is_weight() const noexcept { return cols.size() == 1; }
    [[nodiscard]] bool is_constrained() const noexcept {
      return !rows.empty() || !may_rise || !may_fall;
    }

    SmallVector<Col, 1> cols;
    std::vector<Row> rows{};
    std::vector<const Row*> set_aside{};
    // A weight is a factor of one column. It keeps no rows, only the signs that they allow it.
    bool may_rise = true;
    bool may_fall = true;
  };

  Job enumerate(Monitor& monitor);
  Job convert_images(Monitor& monitor);
  [[nodiscard]] bool read_map(Rows& rows, std::size_t width, Monitor& monitor);
  [[nodiscard]] bool split(Rows& rows, std::size_t width, Monitor& monitor);
  [[nodiscard]] bool move_to_targets(Factor& factor) const;
  void add_moved(Rows& own, const Conversion& conversion, Monitor& monitor);
  [[nodiscard]] bool add_image(const Factor& factor, const Row& generator, Monitor& monitor);

  std::size_t targets_ = 0;
  std::size_t entries_ = 0;  // Of the system.
  // For each column, the point or direction that its unit vector maps to.
  std::vector<Row> images_;
  Integer multiple_ = 1;               // The images are scaled by this, to be whole.
  std::vector<std::uint32_t> places_;  // Each column's position in its factor.
  std::vector<Factor> factors_;
  // Rows with a constant, such as w <= 1 on a weight. They would tie their factor to the scale, and
  // so to all the others, but are often redundant. The generators are tested on them.
  std::vector<Row> set_aside_;
  Rows on_targets_;  // The inequalities without a hidden variable.
  Rows generators_;
  Rows answer_;
  std::optional<Cone>
      start_;  // The conversion of the first generators, if a factor's rows give it.
  bool has_generators_ = false;
  bool has_many_generators_ = false;  // Some factor has had more than most_generators().
  bool is_minimal_ = true;
};

}  // namespace clpq::detail
