% Judges project/3 and convex_hull/6 on a case file, which is loaded beside this one.

:- multifile hull_case/7, project_case/4.

% With the paper's listing loaded, its answers must also be those of the built-in predicates.
same_answer(Goal, Cs, Expected) :-
    (   call(Goal)
    ->  same_constraints(Cs, Expected), same_length(Cs, Expected)
    ;   Expected == unsatisfiable
    ).

wrong(Name) :-
    (   hull_case(Name, Xs, Cxs, Ys, Cys, Zs, Expected),
        Goal = convex_hull(Xs, Cxs, Ys, Cys, Zs, Cs)
    ;   project_case(Name, Xs, Cxs, Expected),
        Goal = project(Xs, Cxs, Cs)
    ),
    \+ ( \+ \+ same_answer(Goal, Cs, Expected), same_answer(clpq:Goal, Cs, Expected) ).

:- begin_tests(case_files).

test(has_cases) :- ( hull_case(_, _, _, _, _, _, _) ; project_case(_, _, _, _) ), !.
test(answers, all(Name == [])) :- wrong(Name).

:- end_tests(case_files).
