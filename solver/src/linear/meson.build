solver_sources += files(
  'draft.cpp',
  'row.cpp',
  'row_arithmetic.cpp',
  'small_system.cpp',
  'wide_form.cpp',
)
