#include "history.hpp"

namespace clpq::detail {

std::size_t History::frozen(std::size_t last_derivation) const noexcept {
  std::size_t frozen = 0;
  if (last_derivation != 0) {
    while (frozen < size() && marks_[frozen].state.constraints.origins < last_derivation) ++frozen;
    ++frozen;
  }
  std::size_t before = 0;  // The marks that are older than the residuation.
  std::size_t held = 0;    // The marks up to the last held one among them.
  for (std::size_t i = 0; i < residuations_.size(); ++i) {
    while (before < size() && marks_[before].state.residuations <= i) {
      if (is_held(before++)) held = before;
    }
    if (frozen <= before && std::max(held, frozen) > residuations_[i] + 1) frozen = before + 1;
  }
  return frozen;
}

// A later residuation changes nothing for a kept mark, or that mark would be frozen.
void History::keep_held(std::size_t frozen, std::span<const Propagator::Point> points) {
  residuations_.truncate(frozen == 0 ? 0 : marks_[frozen - 1].state.residuations);
  while (slots_.size() < size()) slots_.push_back(static_cast<std::uint32_t>(slots_.size()));
  std::size_t kept = frozen;
  for (std::size_t depth = frozen; depth < size(); ++depth) {
    if (!is_held(depth)) continue;
    marks_[kept] = marks_[depth];
    marks_[kept].state.constraints = points[kept - frozen];
    marks_[kept].state.residuations = residuations_.size();
    std::swap(slots_[kept++], slots_[depth]);
  }
  released_ -= size() - kept;
  marks_.truncate(kept);
  depths_.resize(slots_.size());
  for (std::uint32_t depth = 0; depth < slots_.size(); ++depth) depths_[slots_[depth]] = depth;
}

}  // namespace clpq::detail
