solver_sources += files(
  'clarkson.cpp',
  'redundancy.cpp',
  'short_proofs.cpp',
)
