solver_sources += files(
  'draft.cpp',
  'nearest_sum.cpp',
  'row.cpp',
  'row_arithmetic.cpp',
  'short_elimination.cpp',
  'vectors.cpp',
  'wide_form.cpp',
)
