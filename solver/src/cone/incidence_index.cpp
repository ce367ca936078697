#include "incidence_index.hpp"

namespace clpq::detail {
namespace {

using Bits = IncidenceIndex::Bits;

// The words that are counted together, so that the compiler can use vector instructions.
constexpr std::size_t lanes = 4;
using Lanes = std::array<Bits, lanes>;

// Each set has a counter of `Planes` bits, one in each plane. It starts so high that it overflows
// after `most`. `Planes` is 0 if only `planes` gives their number.
template <std::size_t Planes>
void count_up_to(std::size_t most, std::size_t planes, std::span<const Bits* const> columns,
                 Bits flip, std::span<Bits> found) noexcept {
  if (Planes != 0) planes = Planes;
  for (std::size_t first = 0; first < found.size(); first += lanes) {
    std::array<Lanes, Planes != 0 ? Planes : 32> counters;
    for (std::size_t k = 0; k < planes; ++k) counters[k].fill((most >> k & 1) - 1);
    Lanes overflow{};
    for (const Bits* const column : columns) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        Bits carry = column[first + lane] ^ flip;
        for (std::size_t k = 0; k < planes; ++k)
          carry &= std::exchange(counters[k][lane], counters[k][lane] ^ carry);
        overflow[lane] |= carry;
      }
    }
    for (std::size_t lane = 0; lane < lanes; ++lane) found[first + lane] = ~overflow[lane];
  }
}

}  // namespace

IncidenceIndex::IncidenceIndex(std::span<const Bits> sets, std::size_t words)
    : count_(sets.size() / words),
      stride_((count_ + 64 * lanes - 1) / (64 * lanes) * lanes),
      owners_(64 * words * stride_),
      found_(stride_) {
  for (std::size_t set = 0; set < count_; ++set) {
    for_each_bit(sets.subspan(set * words, words), [&](std::size_t element) {
      owners_[element * stride_ + set / 64] |= Bits{1} << set % 64;
    });
  }
}

std::span<const Bits> IncidenceIndex::with_few(std::span<const Bits> elements, Bits flip,
                                               std::size_t most) {
  chosen_.clear();
  for_each_bit(elements, [&](std::size_t each) { chosen_.push_back(&owners_[each * stride_]); });
  const std::size_t planes = std::bit_width(most | 1);
  const auto count = planes == 1   ? count_up_to<1>
                     : planes == 2 ? count_up_to<2>
                     : planes == 3 ? count_up_to<3>
                                   : count_up_to<0>;
  count(most, planes, chosen_, flip, found_);
  const std::span<Bits> found(found_.data(), (count_ + 63) / 64);
  found.back() &= ~Bits{0} >> (64 * found.size() - count_);
  return found;
}

}  // namespace clpq::detail
