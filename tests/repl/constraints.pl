% The store's predicates, beyond cases/behaviour.pl.

:- use_module(library(clpq)).

positive(X) :- {X > 0}.

guarded(0, X) :- {X >= 1}.

% Each step leaves garbage, so that the collector moves constrained variables.
steps(0, X, X) :- !.
steps(N, X, Z) :- {Y = X + 1}, length(_, 200), M is N - 1, steps(M, Y, Z).

:- begin_tests(telling).

test(one_third, [forall(member(T,
    [1r3, 1/3, 1 rdiv 3, rat(1, 3), 3^(-1), pow(3, -1), exp(3, -1)])), X == 1r3]) :- {X = T}.
test(signs, X == 3) :- {X <= 3, X ≥ 3, X ≤ 4, X ≠ 2, X =:= 3}.
test(operators, X == 9r2) :- {X = abs(-2) + min(1, 2) + max(1r2, 0) + sin(0) + cos(0) + tan(0)}.
test(constant_factors, X-Y == 1-7) :- {Y = (1 + 1)*(X + 2)/(3 - 2) + X*(5 - 4), X = 1}.
test(disjunction, all(X-Y == [1-2, 3-4])) :- {X > 0, (X = 1 ; X = -1 ; X = 3), Y = X + 1}.
test(head_unification_tells, fail) :- {X >= 1}, guarded(X, 5).
test(failed_head_hides_the_guard, fail) :- {X >= 1}, guarded(X, apple).
test(head_bindings_are_undone) :- {X >= 0}, \+ guarded(X, 0), {X = 2}.
test(unifying_lists, X-Y == 2-3) :- {X + Y = 5, Z >= 0}, [X, Z] = [Z, 2].
test(equal_variables_stay_two) :- {X = Y}, X \== Y.
test(not_unifiable) :- {X > 3}, X \= 2.
test(float, error(type_error(rational, 2.0))) :- {X > 1}, X = 2.0.
test(retract_asks_the_store, X == 5) :-
    assertz(stored(1)), assertz(stored(5)), {X > 3}, retract(stored(X)), stored(1).
test(collector_moves_variables, Z == 5000) :- steps(5000, X, Z), X = 0.
test(waking_cascades, Z == 3) :- {X*Y = 6, Y*Z = 9}, X = 2.
test(ball_keeps_constraints) :-
    catch(({X > 2}, throw(f(X))), f(Y), true), entailed(Y > 2), \+ attvar(X).
test(findall_keeps_constraints) :-
    findall(X, ({X > 2} ; {X < 0}), [A, B]), entailed(A > 2), entailed(B < 0).
test(large_copy, Last == 5000) :- steps(5000, X, Z), copy_term(X-Z, First-Last), First = 0, var(Z).

test(factors_keep_their_order, Cs == [x*y-z=0]) :- {Z = X*Y}, dump([X,Y,Z], [x,y,z], Cs).

:- end_tests(telling).

:- begin_tests(bad_input).

bad({foo}, type_error(clpq_constraint, foo)).
bad({_ = foo(1)}, type_error(clpq_expression, foo(1))).
bad({_}, instantiation_error).
bad({_ = 1.0Inf}, evaluation_error(undefined)).
bad({_ = 7^(10^14)}, resource_error(number_bits)).
bad({_ = (_ + _ + _ + _ + _ + _ + _ + _)^4000}, resource_error(polynomial_terms)).
bad(dump([X, X], _, _), domain_error(distinct_variables, _)).
bad(dump([1], _, _), uninstantiation_error(1)).
bad(dump([_], [a, b], _), domain_error(list_of_same_length, _)).
bad(project([X, X], [], _), domain_error(distinct_variables, _)).
bad(project([_], foo, _), type_error(list, foo)).
bad(convex_hull([_], [], [_, _], [], _, _), domain_error(list_of_same_length, _)).
bad(convex_hull([_], [], [_], [], [_, _], _), domain_error(list_of_same_length, _)).
bad(convex_hull([X], [X*X = 2], [_], [], _, _), domain_error(linear_constraints, _)).
bad(convex_hull([X], [X =\= 2], [_], [], _, _), domain_error(linear_constraints, _)).
bad(included([_], [], [], []), domain_error(list_of_same_length, _)).
bad(unsat_core([X*X = 2], _), domain_error(linear_constraints, _)).
bad((ordering(X < Y), ordering(Y < X)), domain_error(acyclic_ordering, _)).

test(names_the_cause_and_keeps_the_store, [forall(bad(Goal, Expected)), Cs == [x >= 1]]) :-
    {X >= 1},
    catch(({X >= 2}, Goal), error(Found, _), true),
    subsumes_term(Expected, Found),
    dump([X], [x], Cs).
test(limits_are_flags,
    [setup(current_prolog_flag(number_bits, Old)), cleanup(set_prolog_flag(number_bits, Old)),
                        error(resource_error(number_bits))]) :-
    set_prolog_flag(number_bits, 64), {_ = 2^100}.

:- end_tests(bad_input).

:- begin_tests(questions).

test(entailed_formula) :- {X + Y >= 4, X =< 9}, entailed(((X >= 2, X < 10) ; Y >= 2)).
test(entailed_conjunction, fail) :- {X >= 2}, entailed((X >= 1, X >= 3)).
test(questions_leave_variables_plain, X == apple) :- \+ entailed(X > 0), \+ inf(X, _), X = apple.
test(vertex_with_numbers, V == [1, 7, 3]) :- {X >= 1, Y >= 2}, inf(X + Y, _, [X, 7, X + Y], V).
test(supremum, S == 5) :- {X < 5}, sup(X, S).
test(maximize, X == 5) :- {X =< 5}, maximize(X).
test(objective_waits, Y == 1) :- {Y >= 1}, minimize(X*Y), var(Y), X = 2.
test(objective_waits_again, I == 6) :- {Z >= 1}, inf(X*Y*Z, I), X = 2, var(I), {Y = 3}.
test(objective_is_undone, all(I == [2, -5])) :- {Y >= 1, Y =< 5}, inf(X*Y, I), member(X, [2, -1]).
test(woken_objective_fails, fail) :- maximize(X*_), X = 1.
test(no_integer_solution, fail) :- {2*X - 2*Y = 1}, bb_inf([X, Y], X, _).
test(ground_integer, fail) :- {X >= 0}, bb_inf([1r2], X, _).
test(ordering, [forall(member(O, [[X], X < Y, Y > X])), Cs == [x = 1-y]]) :-
    {X + Y = 1}, ordering(O), dump([X, Y], [x, y], Cs).
test(answers_feed_back, Again == Cs) :-
    project([X, Y, Z], [Z = 2 - X/3 - Y, -X + 2*Y < 1r2, Y >= -1], Cs),
    project([X, Y, Z], Cs, Again).

:- end_tests(questions).

:- begin_tests(residue).

test(pairs, Residue == [[X]-{X >= 2}]) :- call_residue({X >= 2}, Residue).
test(older_constraints_stay) :-
    {X >= 0}, call_residue({X >= 2}, _), entailed(X >= 0), \+ entailed(X >= 2).
test(bindings_stay, X-Residue == 3-[]) :- call_residue({X >= 3, X =< 3}, Residue).
test(aliases_stay, Z == 10) :- {X >= 5, Z = 2*Y, Y =< 5}, call_residue(X = Y, _).
test(goals_restore) :-
    call_residue({X > Y, Y*Z = 2}, Residue), pairs_values(Residue, Goals), maplist(call, Goals),
    Z = 1, entailed(X > 2).
test(objective, Residue == [[X, Y]-minimize(X*Y)]) :- call_residue(minimize(X*Y), Residue).
test(backtracks, all(N == [1, 2])) :-
    call_residue(({X > 0} ; {X > 0, _ > 1}), Residue), length(Residue, N).
test(copy_without_constraints) :- positive(X), copy_term_nat(X, Y), Y = apple.

:- end_tests(residue).

:- begin_tests(polyhedra).

test(included) :- included([X], [X > 0, X < 1], [Y], [Y >= 0]).
test(not_included, fail) :- included([X], [X >= 0], [X], [X > 0]).
test(widen, same_constraints(Cs, [A >= 0, A = B])) :-
    widen([X, Y], [X = 0, Y = 0], [X, Y], [X = 1, Y = 1], [A, B], Cs).
test(hull_of_nothing, fail) :- convex_hull([X], [X < X], [X], [1 = 0], _, _).
test(hidden_variables, Cs == [z >= 0, z =< 3]) :-
    convex_hull([X], [X = H, H = 0], [X], [X = H, H = 3], [z], Cs).
test(core, Core == [X >= 1, X + Y =< 0, Y >= 0]) :-
    unsat_core([X >= 1, _ = 2, X + Y =< 0, Y >= 0, X >= -5], Core).
test(no_core, fail) :- unsat_core([_ >= 1], _).
test(same) :- same_constraints([x + y = 2, x >= 0], [y = 2 - x, y =< 2, y < 9]).
test(same_when_empty) :- same_constraints([X < X], [1 = 0]).
test(same_when_waiting) :- same_constraints([X*Y = 2], [2 = Y*X]).
test(not_same, [forall(member(Cs, [[X > 0], [_ >= 0], [], [X >= 0, X =\= 1]])), fail]) :-
    same_constraints([X >= 0], Cs).

:- end_tests(polyhedra).

:- begin_tests(proofs).

test(clash, Sum == [1*(X >= 4), 1*(Y >= 7), -1*(X + Y =< 10)]) :-
    {X >= 4, Y >= 7, _ >= 0}, why_inconsistent([X + Y =< 10], Sum).
test(clash_of_plain_variables, Sum == [1*(2*X >= 1), -2*(X =< 0)]) :-
    why_inconsistent([2*X >= 1, X =< 0], Sum), \+ attvar(X).
test(clash_of_numbers, Sum = [-1*(_ =< _)]) :- {X = 3}, why_inconsistent([X =< 2], Sum).
test(no_clash, fail) :- {X >= 4}, why_inconsistent([X =< 4], _).
test(entailed, Sum == [1r2*(2*X >= 2), 1*(Y >= 0)]) :- {2*X >= 2, Y >= 0}, why_entailed(X + Y >= 0, Sum).
test(entailed_after_unification, Sum == [1*(X >= 2)]) :- {X >= 2, Y >= 0}, X = Y, why_entailed(Y >= 1, Sum).
test(disequation, Proof == excluded(X =\= 0, [1*(X >= 0)], [-1*(X =< 0)])) :-
    {X >= 0, X =\= 0}, why_entailed(X > 0, Proof).
test(not_entailed, fail) :- {X >= 0}, why_entailed(X > 0, _).
test(prices, Most-Prices == 5-[1r4*(2*X + 4*Y =< 12), 1r2*(X =< 4)]) :-
    {X >= 0, Y >= 0, 2*X + 4*Y =< 12, X =< 4}, shadow_prices(sup(X + Y), Most, Prices).
test(unbounded, fail) :- {X >= 0}, shadow_prices(sup(X), _, _).
test(no_search, error(domain_error(objective, _))) :- shadow_prices(_ + 1, _, _).
test(nonlinear, error(existence_error(certificate, _))) :- why_entailed(X*X >= 0, _).

:- end_tests(proofs).
