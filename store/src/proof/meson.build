store_sources += files(
  'checker.cpp',
  'multipliers.cpp',
  'printing.cpp',
)
