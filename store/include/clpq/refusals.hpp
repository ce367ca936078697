#pragma once

// Deleted functions for a host's first mistakes. Their names make the compiler say what to write.

#include <concepts>
#include <cstdint>

namespace clpq::detail::refusals {

/// The base of Var and Expr, through which the compiler finds the operators below.
struct Symbolic {};

/// A floating-point number is not exact.
struct write_a_Rational_such_as_Rational_1_2_for_0_5;
template <class A, class B>
concept MixesFloat = std::floating_point<A> || std::floating_point<B>;

template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator==(const A&, const B&) = delete;
template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator!=(const A&, const B&) = delete;
template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator<=(const A&, const B&) = delete;
template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator<(const A&, const B&) = delete;
template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator>=(const A&, const B&) = delete;
template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator>(const A&, const B&) = delete;
template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator+(const A&, const B&) = delete;
template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator-(const A&, const B&) = delete;
template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator*(const A&, const B&) = delete;
template <class A, class B>
  requires MixesFloat<A, B>
write_a_Rational_such_as_Rational_1_2_for_0_5 operator/(const A&, const B&) = delete;

/// A label is no plain number.
struct write_Label_and_the_number_in_braces {
  write_Label_and_the_number_in_braces(std::uint64_t number);
};

}  // namespace clpq::detail::refusals
