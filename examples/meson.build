test('schedule', executable('schedule', 'schedule.cpp', dependencies: clpq_dep), suite: 'examples')
test('analyser', executable('analyser', 'analyser.cpp', dependencies: clpq_dep), suite: 'examples')
