#pragma once

#include "row.hpp"

namespace clpq::detail {

/// The 128-bit tier of row arithmetic: sums of two products of words, which mostly fit one word
/// again once their content is divided out.
class DoubleWordSums {
 public:
  /// Appends a*x + b*y, where a null pointer stands for zero. Returns whether the sum is nonzero.
  bool add(const Integer& a, const Integer* x, const Integer& b, const Integer* y) {
    return sums_.emplace_back(product(a, x) + product(b, y)) != 0;
  }
  void drop_last() noexcept { sums_.pop_back(); }

  /// Divides the sums and the scalars by their content, and calls store(i, sum) for each sum.
  template <class Store>
  void finish(Scalars scalars, Store store) const {
    UInt128 content = 0;
    for (std::size_t i = 0; i < sums_.size() && content != 1; ++i)
      content = double_word_gcd(magnitude128(sums_[i]), content);
    if (scalars.size() > 0 && content != 1) {
      Integer shared = from_int128(static_cast<Int128>(content));
      for (const Integer* const scalar : scalars) shared = fast_gcd(shared, *scalar);
      for (Integer* const scalar : scalars) {
        if (shared > 1) divide_exactly(*scalar, shared);
      }
      if (content != 0) content = static_cast<UInt128>(to_int128(shared));
    }
    // An exact division is a product with the inverse of the divisor's odd part.
    const int twos = content == 0 ? 0 : twos_in(content);
    const UInt128 odd = content >> twos;
    UInt128 inverse = odd <= 1 ? 1 : inverse_modulo_word(static_cast<std::uint64_t>(odd));
    inverse *= 2 - odd * inverse;
    for (std::size_t i = 0; i < sums_.size(); ++i)
      store(i, from_int128(static_cast<Int128>(static_cast<UInt128>(sums_[i] >> twos) * inverse)));
  }

 private:
  static Int128 product(const Integer& a, const Integer* x) noexcept {
    return x == nullptr ? 0 : Int128{Word::of(a)} * Word::of(*x);
  }

  SmallVector<Int128, 64> sums_;
};

}  // namespace clpq::detail
