#pragma once

#include "race.hpp"
#include "support/case_file.hpp"

namespace bench {

// Hulls and projections, beside PPL and, if the settings ask for it, lrs.
void race_polyhedra(const std::string& family, const std::vector<model::PolyhedronCase>& cases,
                    const Settings& settings);
// The race of the projection methods beside each method alone, on the cases that are not quick.
void race_methods(const std::string& family, const std::vector<model::PolyhedronCase>& cases,
                  const Settings& settings);
// Gives the slow cases deadlines. A record's solver is the share of the call that lies before the
// deadline, and its seconds are the overrun.
void time_deadlines(const std::string& family, const std::vector<model::PolyhedronCase>& cases,
                    const Settings& settings);
// Tells and inf, beside QSopt_ex and SoPlex.
void race_linear_programs(const std::string& family, const std::vector<model::LpCase>& cases,
                          const Settings& settings);
// Tells and bb_inf, beside GLPK.
void race_integer_programs(const std::string& family, const std::vector<model::MipCase>& cases,
                           const Settings& settings);
// The marks, tells and undos of generated searches, beside the textbook simplex and Z3.
void race_searches(const Settings& settings);
// The search in a file, beside the textbook simplex.
void race_trace(const std::string& path, const Settings& settings);
// The scheduling example with backjumping, beside the same search without it.
void race_backjumping(const Settings& settings);
// Folds of joins, inclusions and cuts, on polyhedra that last from step to step, beside PPL.
void race_lasting_values(const Settings& settings);
// The whole analysis of each program in a file of Horn clauses, beside PPL.
void race_analyses(const std::string& family, const std::string& path, const Settings& settings);
// The same work at two sizes.
void race_growth(const Settings& settings);

}  // namespace bench
