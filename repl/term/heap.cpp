#include "term/heap.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <new>

namespace repl {
namespace {

/// Under a cap on address space, most of it is left to the store.
std::size_t share_of_cap() {
  rlimit cap{};
  getrlimit(RLIMIT_AS, &cap);
  return cap.rlim_cur / 3 / mebibyte * mebibyte;
}

}  // namespace

Heap::Heap(std::size_t reservation) : reserved_(std::min(reservation, share_of_cap())) {
  for (; reserved_ >= mebibyte; reserved_ /= 2) {
    void* const memory = mmap(nullptr, reserved_, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) continue;
#ifdef MADV_HUGEPAGE
    madvise(memory, reserved_, MADV_HUGEPAGE);
#endif
    base_ = top_ = static_cast<Term*>(memory);
    set_limit(default_limit);
    return;
  }
  throw std::bad_alloc();
}

Heap::~Heap() { munmap(base_, reserved_); }

void Heap::set_limit(std::size_t bytes) {
  // The margin leaves room to report the overflow of a limit that is set too low.
  limit_ = std::min(std::max(bytes, bytes_used() + mebibyte), reserved_);
  end_ = base_ + limit_ / sizeof(Term);
}

void Heap::overflow() const {
  throw resource_error("stack_limit", "the memory limit of " + std::to_string(limit_ / mebibyte) +
                                          " MiB is used up; if this is no runaway recursion, "
                                          "raise it with --stack-limit");
}

void Heap::release() {
  const std::size_t kept = (bytes_used() / mebibyte + 16) * mebibyte;
  if (kept < reserved_) madvise(base_ + kept / sizeof(Term), reserved_ - kept, MADV_DONTNEED);
}

Term Heap::list(std::span<const Term> items, Term tail) {
  for (auto item = items.rbegin(); item != items.rend(); ++item) tail = cons(*item, tail);
  return tail;
}

Term Heap::fresh_list(std::size_t length) {
  Term list = nil;
  for (; length > 0; --length) {
    list = cons(nil, list);
    list.cell()[1] = var_for(list.cell() + 1);
  }
  return list;
}

Term Heap::conjunction(std::span<const Term> goals) {
  if (goals.empty()) return "true"_a;
  Term all = goals.back();
  for (auto goal = goals.rbegin() + 1; goal != goals.rend(); ++goal)
    all = make(","_a, {*goal, all});
  return all;
}

Term Heap::indicator(Functor functor) {
  return make("/"_a, {name_of(functor), Term::small(arity_of(functor))});
}

Term Heap::box(Box kind, std::size_t words) {
  Term* const cells = allocate(words + 1);
  cells[0] = Term::box_header(kind, words);
  return Term::pointer(Tag::box, cells);
}

Term Heap::string(std::string_view text) {
  const std::size_t words = 2 + text.size() / sizeof(Term);
  const Term term = box(Box::string, words);
  term.cell()[1] = Term::from_word(text.size());
  term.cell()[words] = Term();  // equal boxes are equal in every byte, padding too
  text.copy(reinterpret_cast<char*>(term.cell() + 2), text.size());
  return term;
}

}  // namespace repl
