foreach name : ['analyser', 'schedule']
  example = executable(name, name + '.cpp', dependencies: clpq_dep, override_options: 'optimization=0')
  test(name, example, suite: 'examples')
endforeach

interpreter = executable('interpreter', 'interpreter/main.cpp', dependencies: clpq_dep, override_options: 'optimization=0')
test(
  'interpreter',
  find_program('sh'),
  args: ['-c', '"$0" "$1" | diff - "$2"', interpreter, files('interpreter/examples.clp', 'interpreter/answers.txt')],
  suite: 'examples',
)
