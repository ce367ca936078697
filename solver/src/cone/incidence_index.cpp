#include "incidence_index.hpp"

#include <cstring>

// The loader picks the version for the widest vector instructions that the processor has. It does
// so before ThreadSanitizer is ready.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define CLPQ_FOR_EACH_PROCESSOR [[gnu::target_clones("avx512f", "avx2", "default")]]
#else
#define CLPQ_FOR_EACH_PROCESSOR
#endif

namespace clpq::detail {
namespace {

using Bits = IncidenceIndex::Bits;

constexpr std::size_t lanes = 8;
using Block [[gnu::vector_size(lanes * sizeof(Bits))]] = Bits;

// A search of the index for the sets that have at most `most` of the `chosen` elements, after
// `flip`.
struct Query {
  const Bits* owners;
  std::size_t elements;
  std::span<const std::uint32_t> chosen;
  Bits flip;
  std::size_t most;
  std::span<Bits> found;
};

// Each set has a counter of `Planes` bits, one in each plane. It starts so high that it overflows
// after `most`. A block is left as soon as all its counters have. Returns how many elements it
// read.
template <std::size_t Planes>
[[gnu::always_inline]] inline std::size_t count_up_to(const Query& query) noexcept {
  constexpr std::size_t elements_per_test = 4;
  const std::size_t length = query.chosen.size();
  std::size_t read = 0;
  for (std::size_t first = 0; first < query.found.size(); first += lanes) {
    const Bits* const owners = query.owners + first * query.elements;
    Block counters[Planes] = {};  // NOLINT(*-avoid-c-arrays): a template would drop the attribute
    for (std::size_t k = 0; k < Planes; ++k) {
      if ((query.most >> k & 1) == 0) counters[k] = ~Block{};
    }
    Block open = ~Block{};
    std::size_t next = 0;
    for (std::size_t end = query.most + elements_per_test; next < length;
         end += elements_per_test) {
      for (end = std::min(end, length); next < end; ++next) {
        Block carry;
        std::memcpy(&carry, owners + lanes * query.chosen[next], sizeof carry);
        carry ^= query.flip;
#pragma GCC unroll 8
        for (Block& counter : counters) {
          const Block before = counter;
          counter ^= carry;
          carry &= before;
        }
        open &= ~carry;
      }
      Bits any = 0;
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < lanes; ++lane) any |= open[lane];
      if (any == 0) break;
    }
    read += next;
    std::memcpy(&query.found[first], &open, sizeof open);
  }
  return read;
}

CLPQ_FOR_EACH_PROCESSOR std::size_t search_index(const Query& query) noexcept {
  switch (std::bit_width(query.most | 1)) {
    case 1: return count_up_to<1>(query);
    case 2: return count_up_to<2>(query);
    case 3: return count_up_to<3>(query);
    case 4: return count_up_to<4>(query);
    case 5:
    case 6: return count_up_to<6>(query);
    default: return query.most < 1024 ? count_up_to<10>(query) : count_up_to<32>(query);
  }
}

}  // namespace

IncidenceIndex::IncidenceIndex(std::span<const Bits> sets, std::size_t words)
    : count_(sets.size() / words),
      elements_(64 * words),
      sizes_(elements_),
      found_((count_ + 64 * lanes - 1) / (64 * lanes) * lanes) {
  owners_.resize(elements_ * found_.size());
  for (std::size_t set = 0; set < count_; ++set) {
    Bits* const own = &owners_[set / (64 * lanes) * lanes * elements_ + set / 64 % lanes];
    for_each_bit(sets.subspan(set * words, words), [&](std::size_t element) {
      own[element * lanes] |= Bits{1} << set % 64;
      ++sizes_[element];
    });
  }
}

// The elements that count against the most sets come first, so that blocks are left early.
std::span<const Bits> IncidenceIndex::with_few(std::span<const Bits> elements, Bits flip,
                                               std::size_t most, Monitor& monitor) {
  constexpr std::size_t sorted_from_blocks = 8;
  chosen_.clear();
  for_each_bit(elements,
               [&](std::size_t each) { chosen_.push_back(static_cast<std::uint32_t>(each)); });
  if (found_.size() >= sorted_from_blocks * lanes)
    std::ranges::sort(chosen_, {}, [&](std::uint32_t each) { return ~(sizes_[each] ^ flip); });
  const std::size_t read = search_index({owners_.data(), elements_, chosen_, flip, most, found_});
  monitor.step(2 + (read + found_.size()) / 12);
  const std::span<Bits> found(found_.data(), (count_ + 63) / 64);
  found.back() &= ~Bits{0} >> (64 * found.size() - count_);
  return found;
}

}  // namespace clpq::detail
