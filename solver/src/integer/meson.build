solver_sources += files(
  'branch_and_cut.cpp',
  'branching.cpp',
  'cuts.cpp',
  'exact_search.cpp',
  'integer_infimum.cpp',
  'lattice.cpp',
  'model.cpp',
  'node_lp.cpp',
  'problem.cpp',
  'recession.cpp',
  'rounding.cpp',
  'thin_search.cpp',
)
