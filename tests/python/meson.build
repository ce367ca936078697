test(
  'python',
  python,
  args: ['-B', '-m', 'pytest', '-q', '-rs', '-p', 'no:cacheprovider', meson.current_source_dir()],
  env: {'PYTHONPATH': meson.project_build_root() / 'python', 'MALLOC_PERTURB_': '0'},
  depends: python_package,
  suite: 'python',
  timeout: 300,
)
