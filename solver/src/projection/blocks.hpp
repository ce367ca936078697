#pragma once

#include "conversion.hpp"
#include "finishing.hpp"
#include "race.hpp"

namespace clpq::detail {

/// The projection of a closed system whose targets are a linear image of independent blocks.
///
/// Point sets, sums of cones and the paper's lifted hull have that form until their equations are
/// substituted. Each block's generators are enumerated apart, and their images converted once. In
/// the lifted hull, one operand's facets give half of that conversion.
class Blocks final : public Rival {
 public:
  /// Returns nothing if the system, which is as project() takes it, does not have that form.
  [[nodiscard]] static std::optional<Blocks> of(const System& system, Monitor& monitor);

  /// The first job enumerates the generators. It gives up if a row that it set aside turns out to
  /// tie the blocks together. If it has succeeded, a second job converts them to the answer.
  Job start(Monitor& monitor) override {
    return has_generators_ ? convert_images(monitor) : enumerate(monitor);
  }
  [[nodiscard]] bool starts_first() const noexcept override;
  [[nodiscard]] double share() const noexcept override;
  [[nodiscard]] bool has_succeeded() const noexcept override { return has_generators_; }

  /// Whether the hidden columns are as many as the weights of a point set.
  [[nodiscard]] bool are_weights() const noexcept {
    return are_mostly_hidden(places_.size(), targets_);
  }
  /// Equations and inequalities on the targets that describe the projection.
  [[nodiscard]] Rows& answer() noexcept { return answer_; }
  /// Whether all inequalities of the answer are known to be facets.
  [[nodiscard]] bool is_minimal() const noexcept { return is_minimal_; }

 private:
  // A Row of a block is a vector over the block's columns: the constant stands for the first.
  struct Block {
    [[nodiscard]] bool is_weight() const noexcept { return cols.size() == 1; }
    [[nodiscard]] bool is_constrained() const noexcept {
      return !rows.empty() || !may_rise || !may_fall;
    }

    SmallVector<Col, 1> cols;
    std::vector<Row> rows{};
    std::vector<const Row*> set_aside{};  // These have a positive constant.
    // A weight keeps no rows, only the signs that they allow it.
    bool may_rise = true;
    bool may_fall = true;
  };

  Job enumerate(Monitor& monitor);
  Job convert_images(Monitor& monitor);
  [[nodiscard]] bool read_map(Rows& rows, std::size_t width, Monitor& monitor);
  [[nodiscard]] bool split(Rows& rows, std::size_t width, Monitor& monitor);
  [[nodiscard]] bool move_to_targets(Block& block) const;
  void add_moved(Rows& own);
  [[nodiscard]] bool add_image(const Block& block, const Row& generator, Monitor& monitor);

  std::size_t targets_ = 0;
  // For each column, the point or direction that its unit vector maps to.
  std::vector<Row> images_;
  Integer multiple_ = 1;               // The images are scaled by this, to be whole.
  std::vector<std::uint32_t> places_;  // Each column's position in its block.
  std::vector<Block> blocks_;
  std::vector<Row> set_aside_;
  Rows on_targets_;  // The inequalities without a hidden variable.
  Rows generators_;
  Rows answer_;
  Findings findings_;
  std::optional<Cone> start_;  // The conversion of the first generators, if a block's rows give it.
  bool has_generators_ = false;
  bool is_minimal_ = true;
};

}  // namespace clpq::detail
