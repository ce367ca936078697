qsopt_dep = cxx.find_library(
  'qsopt_ex',
  has_headers: 'qsopt_ex/QSopt_ex.h',
  required: get_option('peers'),
)
glpk_dep = cxx.find_library('glpk', has_headers: 'glpk.h', required: get_option('peers'))

executable(
  'clpq-bench',
  'backjumping.cpp',
  'case_split.cpp',
  'command.cpp',
  'deadline.cpp',
  'disjunctive_models.cpp',
  'domain.cpp',
  'dump_call.cpp',
  'growth.cpp',
  'integer_programs.cpp',
  'job_shop.cpp',
  'linear_programs.cpp',
  'lrs_command.cpp',
  'lrs_peer.cpp',
  'main.cpp',
  'polyhedra.cpp',
  'race.cpp',
  'racing.cpp',
  'recording.cpp',
  'search.cpp',
  'soplex_peer.cpp',
  'textbook_peer.cpp',
  'textbook_simplex.cpp',
  qsopt_dep.found() ? 'qsopt_peer.cpp' : [],
  glpk_dep.found() ? 'glpk_peer.cpp' : [],
  cpp_args: [
    '-DCLPQ_HAVE_QSOPT=@0@'.format(qsopt_dep.found().to_int()),
    '-DCLPQ_HAVE_GLPK=@0@'.format(glpk_dep.found().to_int()),
  ],
  # dump_call.cpp chooses the method of projection, which the installed headers do not offer.
  include_directories: [include_directories('..'), store_path],
  dependencies: [support_dep, peer_deps['ppl'], peer_deps['z3'], qsopt_dep, glpk_dep],
)

if peer_deps['ppl'].found()
  executable('ppl-convert', 'ppl_convert.cpp', dependencies: [peer_deps['ppl'], gmpxx_dep, gmp_dep])
endif
