#pragma once

#include <memory>
#include <span>
#include <vector>

namespace clpq::detail {

/// What an accessor returns in place of a span when it is called on a temporary. It keeps its
/// elements alive, so it may be stored with `auto` or stand in a range-based for.
template <class T>
class OwningSpan : public std::span<const T> {
  using View = std::span<const T>;

 public:
  OwningSpan(View view, std::shared_ptr<const void> owner) noexcept
      : View(view), owner_(std::move(owner)) {}
  [[nodiscard]] static OwningSpan copy_of(View view) {
    const auto copy = std::make_shared<const std::vector<T>>(view.begin(), view.end());
    return {*copy, copy};
  }

  const T& operator[](std::size_t i) const& noexcept { return this->data()[i]; }
  T operator[](std::size_t i) const&& { return this->data()[i]; }
  [[nodiscard]] const T& front() const& noexcept { return View::front(); }
  [[nodiscard]] T front() const&& { return View::front(); }
  [[nodiscard]] const T& back() const& noexcept { return View::back(); }
  [[nodiscard]] T back() const&& { return View::back(); }

  using View::first, View::last, View::subspan;
  [[nodiscard]] OwningSpan first(std::size_t count) const { return {View::first(count), owner_}; }
  [[nodiscard]] OwningSpan last(std::size_t count) const { return {View::last(count), owner_}; }
  [[nodiscard]] OwningSpan subspan(std::size_t offset,
                                   std::size_t count = std::dynamic_extent) const {
    return {View::subspan(offset, count), owner_};
  }

 private:
  std::shared_ptr<const void> owner_;
};

}  // namespace clpq::detail

// As for a span, a range algorithm may return an iterator. It is valid to the end of the statement.
template <class T>
inline constexpr bool std::ranges::enable_borrowed_range<clpq::detail::OwningSpan<T>> = true;
template <class T>
inline constexpr bool std::ranges::enable_view<clpq::detail::OwningSpan<T>> = true;
