// The input chooses a sequence of store operations, each of which is checked against an oracle.
#include "support/session.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  model::Random choices({data, size});
  const model::Flavour flavour{choices.one_in(2), choices.one_in(2), choices.one_in(2)};
  const model::BruteForce oracle;
  model::Session session(choices, flavour, oracle);
  while (!choices.script_ended()) session.step();
  return 0;
}
