# The build folder gets the same layout as the installed one, so either serves as a library path.
swipl_library_dir = meson.current_build_dir()
swipl_module = shared_module(
  'clpq4pl',
  swipl_sources,
  name_prefix: '',
  name_suffix: 'so',
  link_args: cxx.get_supported_link_arguments('-Wl,--version-script=' + swipl_exports),
  link_depends: swipl_exports,
  dependencies: [terms_dep, swipl_dep.partial_dependency(compile_args: true, includes: true)],
  install: is_installed,
  install_dir: swipl_install_dir,
  install_rpath: installed_rpath,
)
foreach name : ['clpq.pl', 'clpq_epoch.pl', 'clpq_extra.pl', 'clpq_residue.pl', 'clpq_store.pl']
  configure_file(input: name, output: name, copy: true, install: is_installed, install_dir: swipl_install_dir)
endforeach
subdir('clp')
