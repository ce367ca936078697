test('schedule', executable('schedule', 'schedule.cpp', dependencies: clpq_dep), suite: 'examples')
