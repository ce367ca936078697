% Waiting constraints and objectives, as a program meets them.

:- begin_tests(objectives).

test(woken_by_an_alias, Least == 0) :- inf(_*(A - B), Least), {A = B}.
test(copied, [Y2 == 3, true(var(Y))]) :- {Y >= 3}, minimize(X*Y), copy_term(X-Y, 1-Y2).
test(copied_through_a_constraint, Z2 == 3) :-
    {Y >= 3, Z = Y}, minimize(X*Y), findall(X-Z, true, [1-Z2]).
test(not_copied_with_others, Goals == []) :- minimize(_*_), copy_term(_, _, Goals).
test(listed, Goals == [minimize(A*B)]) :- minimize(X*Y), copy_term(X-Y, A-B, Goals).

:- end_tests(objectives).

:- begin_tests(copies).

test(global, fail) :- {X >= 3}, nb_setval(k, X), nb_getval(k, Y), Y = 0.
test(global_outlives, Least == 3) :- \+ \+ ({X >= 3}, nb_setval(k, X)), nb_getval(k, Y), inf(Y, Least).
test(cancelled_power, fail) :- {Z*X^Y = _}, Z = 0, copy_term(X-Y, 0-(-1)).
test(cancelled_power_is_dumped, fail) :-
    {0*X^Y = _}, dump([X, Y], [0, -1], Cs), member(C, Cs), \+ \+ {C}.
test(even_root, fail) :- {0*X^(1/2) = _}, X = -4.
test(entailed_through_an_alias) :- {A >= 0}, {B*C > 2}, A = B, entailed(A*C > 2).

:- end_tests(copies).

:- begin_tests(integers).

test(unbounded_square, Least == 4) :- {X >= 3r2, Y = X*X}, bb_inf([X], Y, Least).
test(bounded_by_a_square, Least == -3) :- {X*X =< 10}, bb_inf([X], X, Least).
test(product, Least == -6) :-
    {X >= -2, X =< 3, Y >= -2, Y =< 3, Z = X*Y}, bb_inf([X, Y], Z, Least).
test(unbounded_all_the_same, fail) :- {X =< 0, _ = X*_}, bb_inf([X], X, _).

:- end_tests(integers).
