// The Parma Polyhedra Library behind the model's types. Its header is large, so only
// ppl_peer.cpp reads it.
#pragma once

#include <memory>
#include <optional>

#include "support/case_file.hpp"

namespace ppl_peer {

// A case converted once to PPL's types, so that run() holds PPL's own work alone: constraints in,
// minimal constraints out, on C_Polyhedron unless the input is strict. A case that states a
// generator set goes in as generators.
class Call {
 public:
  explicit Call(const model::PolyhedronCase& input);
  ~Call();

  void run() const;
  std::optional<model::System> answer() const;

 private:
  struct Operands;
  std::unique_ptr<const Operands> operands_;
};

bool includes(const model::System& outer, const model::System& inner, std::size_t dimension);

// The standard widening of closed `older` by closed `newer`, which must include it.
std::optional<model::System> widen(const model::System& older, const model::System& newer,
                                   std::size_t dimension);

}  // namespace ppl_peer
