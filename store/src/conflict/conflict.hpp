#pragma once

#include <clpq/store.hpp>

namespace clpq::detail {

/// The constraints of one labelled tell.
struct Labelled {
  Label label;
  Constraints constraints;
};

/// Constraints that are inconsistent together. They outlive their store's variables.
struct Conflict {
  std::vector<std::shared_ptr<const Labelled>> labelled;  ///< May repeat a tell.
  Constraints unlabelled;

  /// Ascending and distinct.
  [[nodiscard]] std::vector<Label> labels() const;
  /// Those of labels() that are still needed after dropping as many as possible.
  [[nodiscard]] std::vector<Label> minimal_labels(const Control& control) const;
};

/// Returns the ascending positions of some `groups` that are inconsistent with `store`, and are
/// consistent with it without any one of them. Returns nothing if the store accepts them all.
std::optional<std::vector<std::size_t>> minimal_groups(Store& store,
                                                       std::span<const Constraints> groups);

}  // namespace clpq::detail
