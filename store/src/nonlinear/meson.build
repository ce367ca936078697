store_sources += files(
  'expander.cpp',
  'isolate.cpp',
  'polynomial.cpp',
)
