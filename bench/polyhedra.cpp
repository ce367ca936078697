#include <algorithm>
#include <iterator>
#include <memory>

#include "lrs_command.hpp"
#include "lrs_peer.hpp"
#include "suites.hpp"
#include "support/answer_check.hpp"
#include "support/library.hpp"
#include "support/ppl_peer.hpp"

namespace bench {
namespace {

template <class Call>
Contender contender(const std::string& solver, const model::PolyhedronCase& input) {
  const auto call = std::make_shared<const Call>(input);
  return {solver, [call] { call->run(); },
          [call, &input] { return model::answer_fault(call->answer(), input.expected); }};
}

}  // namespace

void race_polyhedra(const std::string& family, const std::vector<model::PolyhedronCase>& cases,
                    const Settings& settings) {
  if (!CLPQ_HAVE_PPL && !cases.empty()) note_absent("PPL (libppl-dev)");
  const bool with_lrs = settings.with_lrs && !cases.empty() && lrs_peer::is_installed();
  if (settings.with_lrs && !cases.empty() && !with_lrs) note_absent("lrs (lrslib)");
  race(family, cases, settings, [&](const model::PolyhedronCase& input) {
    std::vector contenders{contender<model::LibraryCall>("clpq", input)};
#if CLPQ_HAVE_PPL
    contenders.push_back(contender<ppl_peer::Call>("PPL", input));
#endif
    if (with_lrs) {
      std::ranges::move(lrs_peer::contenders(input, settings.limit),
                        std::back_inserter(contenders));
    }
    return contenders;
  });
}

}  // namespace bench
