% Constraints on irrational numbers, and entailment where a term may be undefined. SWI-Prolog runs
% this file too.

:- begin_tests(numbers_alone).

true_of_numbers(2^(1/2) < 3r2).
true_of_numbers(2^(1/2) + 3^(1/2) =\= 10^(1/2)).
true_of_numbers((-2)^(1/3) < -5r4).
true_of_numbers((-2)^(2/3) > 3r2).
true_of_numbers(sin(4)^(-1/3) < -1).
true_of_numbers((2^(1/2))^(2^(1/2)) > 1.63).
true_of_numbers(0^sin(1) = 0).
true_of_numbers(1/sin(355) < -33000).
true_of_numbers(tan(11) < -225).
true_of_numbers(tan(2*sin(1)) < -8).
true_of_numbers(sin(10^22) < -0.852).
true_of_numbers(sin(10^5000)^2 < 1).
true_of_numbers(sin(10^100000) < 2).
true_of_numbers(sin(10^(-100000)) > 0).
true_of_numbers(cos(10^(-5000)) < 1).
true_of_numbers((10^4000 + 1)^(1/2) > 10^2000).
true_of_numbers(2^(1/10^50) > 1).
true_of_numbers(2^(10^12 + 1/2) < 3^(10^12 + 1/2)).
true_of_numbers(2^(10^400 + 1/2) > 10^1000).
true_of_numbers(sin(1)^(10^400) < 10^(-1000)).
true_of_numbers(cos(2^(10^400 + 1/2)) >= -1).
true_of_numbers(max(2^(1/2), 5/3) = 5/3).
true_of_numbers(abs(sin(4)) = -sin(4)).

undefined(sin(4)^(1/2)).
undefined(0^sin(4)).
undefined((-2)^(2^(1/2))).
undefined(1/max(0, sin(4))).
undefined(0*(1 - 2^(1/2))^(3/4)).
undefined(min(-1, sin(4)^(1/2))).

opposite(A < B, A >= B).
opposite(A > B, A =< B).
opposite(A >= B, A < B).
opposite(A = B, A =\= B).
opposite(A =\= B, A = B).

test(true, forall(true_of_numbers(C))) :- entailed(C), {C}.
test(false, forall(true_of_numbers(C))) :- opposite(C, D), \+ {D}, \+ entailed(D).
test(undefined, forall(undefined(E))) :- \+ {E >= 0}, \+ {E < 0}, \+ {_ = E}, \+ entailed(E = E).
test(woken) :- {X^(1/2) + sin(Y) > 2}, X = 2, \+ Y = 4, Y = 1.
test(woken_divisor, fail) :- {_ = 1/max(0, sin(X))}, X = 4.
test(woken_cancelled_power, fail) :- {0*sin(X)^(1/2) = _}, X = 4.
test(rational_extremum, X == 2) :- {X = max(2^(1/2), 2)}.
test(inseparable) :- {sin(1)^2 + cos(1)^2 = 1}, {2^(1/2)*3^(1/2) >= 6^(1/2)}.
test(inseparable_is_not_shown, fail) :- entailed(2^(1/2)*3^(1/2) > 6^(1/2)).
test(perhaps_undefined_is_false, fail) :- {(2^(1/2)*3^(1/2) - 6^(1/2))^(1/2) > 1}.
test(perhaps_undefined_is_not_true, fail) :- entailed(sin(1/(2^(1/2)*3^(1/2) - 6^(1/2))) < 2).

:- end_tests(numbers_alone).

:- begin_tests(undefined_somewhere).

% The formula holds wherever it is defined. The second store excludes the other points.
partial(X^(1/2) =\= -1, X =< 1, X >= 0).
partial(X^(-1/2) =\= -1, X >= 0, X > 0).
partial(X^(-1/3) =\= 0, X >= 0, X =\= 0).
partial(X^(-2) =\= 0, X >= 0, X < 0).
partial(1/X =\= 0, X >= 0, X > 0).
partial(0^X =\= -1, X =< 1, X >= 0).
partial(X^Y = X^Y, (X >= 0, Y =< 1), (X >= 0, Y >= 0)).
partial(X^Y = X^Y, Y >= 0, X > 0).
partial((X^(1/2))^3 =\= -1, X =< 1, X >= 1).
partial(2^(X^(1/2)) =\= -1, X =< 1, X >= 1).
partial((X > 5 ; X^(1/2) =\= -1), X =< 9, X >= 0).
partial((X^(1/2) =\= -1, X < 10 ; X > 5), X =< 9, (X >= 0, X =< 9)).
partial((X^(1/2) >= 1 ; X^(1/2) < 1), X =< 9, X >= 0).
partial((X^Y >= 1 ; X^Y < 1), X >= 0, X^Y >= -7).
partial((tan(2^X + sin(Y)) >= 1 ; tan(2^X + sin(Y)) < 1), X >= 0, tan(2^X + sin(Y)) >= -7).

test(not_entailed, [forall(partial(Formula, Store, _)), fail]) :- {Store}, entailed(Formula).
test(entailed, forall(partial(Formula, _, Store))) :- {Store}, entailed(Formula).
test(guarded) :- entailed((X < 0 ; X^(1/2) =\= -1)), entailed((1/Y =\= 0 ; Y = 0)).
test(total) :- entailed(2^_ =\= -1), entailed(abs(_)^(1/2) =\= -1), entailed(tan(X) = tan(X)).
test(told_through_an_alias) :- {A >= 0}, {B^C > 2}, {A = B}, entailed(A^C > 2).

:- end_tests(undefined_somewhere).
