// The input chooses a sequence of store operations, each of which is checked against an oracle. It
// runs under the default policy, and again under one that its last byte draws.
#include "support/random_policy.hpp"
#include "support/session.hpp"

namespace {

void run_session(std::span<const std::uint8_t> script, const clpq::detail::Policy& policy) {
  model::Random choices(script);
  const model::Flavour flavour{choices.one_in(2), choices.one_in(2), choices.one_in(2)};
  const model::BruteForce oracle;
  model::Session session(choices, flavour, oracle);
  session.store().control().policy = &policy;
  try {
    while (!choices.script_ended()) session.step();
  } catch (const std::logic_error& error) {
    throw std::logic_error(error.what() + ("policy: " + model::to_string(policy)));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  run_session({data, size}, {});
  model::Random seed(size == 0 ? 0U : data[size - 1]);
  run_session({data, size}, model::random_policy(seed));
  return 0;
}
