store_sources += files(
  'expander.cpp',
  'isolate.cpp',
  'normal_form.cpp',
  'one_unknown.cpp',
  'waiting.cpp',
  'waker.cpp',
  'polynomial.cpp',
  'reals.cpp',
)
