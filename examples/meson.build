foreach name : ['analyser', 'schedule']
  example = executable(name, name + '.cpp', dependencies: clpq_dep, override_options: 'optimization=0')
  test(name, example, suite: 'examples')
endforeach
