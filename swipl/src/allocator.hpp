#pragma once

// While is/2 evaluates, SWI-Prolog's allocators for GMP hand out memory that it frees afterwards. A
// signal handler may call the store at such a time. So the store's numbers bypass those allocators.

namespace swipl {

/// Puts a switch in front of the allocators that GMP has now.
void install_allocator_switch();

/// Says whose numbers this thread works on, until the end of the scope.
class NumbersOf {
 public:
  enum class Owner : bool { prolog, store };

  explicit NumbersOf(Owner owner) noexcept;
  NumbersOf(const NumbersOf&) = delete;
  NumbersOf& operator=(const NumbersOf&) = delete;
  ~NumbersOf();

 private:
  Owner outer_;
};

}  // namespace swipl
