solver_sources += files(
  'nearest_sum.cpp',
  'parallel_rows.cpp',
  'row.cpp',
  'row_arithmetic.cpp',
  'vectors.cpp',
  'wide_form.cpp',
)
