store_sources += files(
  'entailment.cpp',
  'optimisation.cpp',
  'propagator.cpp',
  'renaming.cpp',
  'store.cpp',
  'store_state.cpp',
  'variables.cpp',
)
