% How library(clpq) lives with the rest of SWI-Prolog.

:- use_module(library(clpq)).
:- use_module(library(clpq_extra)).
:- use_module(library(clpqr/dump)).
:- use_module(library(time)).

interval(X) :- {X >= Low, Low >= 1, X =< 5}.
is_interval(X) :- inf(X, 1), sup(X, 5).

resident_kb(Kb) :-
    garbage_collect,
    read_file_to_string('/proc/self/statm', Text, []),
    split_string(Text, " ", "", [_, Field|_]),
    number_string(Pages, Field),
    Kb is 4 * Pages.

% Once Goal has run, running it again takes less than 8 MB more.
is_flat(Goal) :-
    \+ \+ Goal, resident_kb(Before), \+ \+ Goal, resident_kb(After), After < Before + 8000.

chain(Length) :- length(Xs, Length), foldl([X, Low, X]>>{X >= Low + 1}, Xs, 0, _).

collecting:attribute_goals(_, Goals, Goals) :- garbage_collect.

:- begin_tests(copies).

copier(copy_term).
copier(duplicate_term).
copier([X, Y]>>findall(X, true, [Y])).
copier([X, Y]>>( nb_setval(kept, X), nb_getval(kept, Y) )).
copier([X, Y]>>( thread_self(Me), thread_send_message(Me, X), thread_get_message(Y) )).

test(independent, forall(copier(Copy))) :-
    interval(X), call(Copy, X, Y), {X >= 3}, is_interval(Y), Y = 2, inf(X, 3).
test(twice, forall(copier(Copy))) :-
    interval(X), call(Copy, X, Y), is_interval(Y), call(Copy, X, Z), is_interval(Z).
test(with_the_original, forall(copier(Copy))) :-
    interval(X), call(Copy, X, Y), {X >= 3}, X = Y, inf(Y, 3), sup(Y, 5).
test(with_each_other, [forall(copier(Copy)), B == 5]) :-
    {X + Y = 6, X >= 1}, call(Copy, X-Y, A-B), call(Copy, X-Y, C-D), A-B = C-D, \+ A = 0, C = 1.
test(crosswise, [forall(copier(Copy)), X == 3]) :- {X + Y = 6}, call(Copy, X-Y, Y-X), X = Y.
test(bound_at_once, forall(copier(Copy))) :-
    {X < Y}, call(Copy, X-Y, Pair), \+ Pair = 2-1, Pair = 1-2.
test(undone) :- findall(X, interval(X), [Y]), {_ >= 9, _ >= 9}, is_interval(Y).
test(undone_global) :-
    \+ \+ ( interval(X), nb_setval(kept, X) ), nb_getval(kept, Y), is_interval(Y).
test(global_used_twice) :-
    interval(X), nb_setval(kept, X),
    forall(member(N, [2, 3]), ( nb_getval(kept, Y), is_interval(Y), Y = N )).
test(bagof, Lows == [1, 2]) :-
    bagof(X, N^( member(N, [1, 2]), {X >= N} ), Xs), maplist(inf, Xs, Lows).
test(other_thread) :-
    thread_create(( thread_get_message(Y), is_interval(Y) ), Id),
    interval(X), thread_send_message(Id, X), thread_join(Id).
test(nonlinear, C == 6) :- {X*Y = Z}, copy_term(X-Y-Z, A-B-C), A = 2, B = 3.
test(waiting_objective, M == 2) :- {Y >= 1}, inf(X*Y, L), copy_term(X-L, A-M), A = 2.

size(X, Size) :- is_interval(X), term_size(X, Size).
next_copy(_, X, Y) :- copy_term(X, Y), is_interval(Y).
merge_copy(X, _) :- copy_term(X, X).

test(copy_of_a_copy, Late == Early) :-
    interval(X), next_copy(_, X, Y), size(Y, Early),
    numlist(1, 200, Rounds), foldl(next_copy, Rounds, Y, Z), size(Z, Late).
test(merged_again_and_again, true(Size < 5000)) :-
    {X >= 1, X =< 5}, numlist(1, 40, Rounds), maplist(merge_copy(X), Rounds), size(X, Size).

:- end_tests(copies).

:- begin_tests(goals).

test(freeze, Woken == 2) :- freeze(X, Woken = X), {X + 1 = 3}.
test(when, Sum == 4) :- when(ground(X-Y), Sum is X + Y), {X = 3*Y}, {Y >= 1, Y =< 1}.
test(dif, fail) :- dif(X, Y), {X + Y = 2, X - Y = 0}.
test(frozen_alias, Woken == 5) :- interval(X), freeze(Y, Woken = Y), X = Y, {Y >= 5}.
test(goal_that_tells, Z == 3) :- freeze(X, {Z = X + Y}), {X + Y = 3}, {Y = 1}.
test(projected, Goals == [{Y > 1}]) :- {X > H, H > 1}, copy_term(X, Y, Goals).
test(projected_copy, Goals == [{Y > 1}]) :- findall(X, {X > H, H > 1}, [C]), copy_term(C, Y, Goals).
test(projected_after_collection, Goals == [{Y > 1}]) :-
    put_attr(First, collecting, true), {X > H, H > 1}, copy_term(First-X, _-Y, Goals).
test(goals_restore) :-
    interval(X), freeze(X, fail), copy_term(X, Y, Goals),
    maplist(call, Goals), is_interval(Y), Y \= 2.
test(dump_module, Cs == [x > 1]) :- {X > 1}, clpq_dump:dump([X], [x], Cs).
test(projecting_assert) :-
    interval(X), projecting_assert(user:asserted(X)), Goal = asserted(Y), user:Goal, is_interval(Y).

:- end_tests(goals).

:- begin_tests(control).

test(exception) :- interval(X), catch(( {X >= 3}, throw(out) ), out, true), is_interval(X).
test(thrown_variable) :- catch(( interval(X), throw(ball(X)) ), ball(Y), true), is_interval(Y).
test(bad_constraint) :-
    interval(X), catch({X >= 3, X = a}, error(type_error(_, a), _), true), is_interval(X).
test(cut) :- interval(X), ( once(( {X >= 3} ; true )), inf(X, 3), fail ; is_interval(X) ).
test(collected) :-
    interval(X),
    \+ \+ ( chain(300), {X >= 3}, garbage_collect, garbage_collect_atoms, inf(X, 3) ),
    garbage_collect, is_interval(X).
test(million_rounds, condition(exists_file('/proc/self/statm'))) :-
    {X >= 0}, is_flat(forall(between(1, 500000, N), {X >= N})).
test(threads_are_freed, condition(exists_file('/proc/self/statm'))) :-
    is_flat(forall(between(1, 60, _), ( thread_create(chain(500), Id), thread_join(Id) ))).
test(engines_are_freed, condition(exists_file('/proc/self/statm'))) :-
    is_flat(forall(between(1, 60, _),
                   ( engine_create(x, chain(500), E), engine_next(E, x), engine_destroy(E) ))).
test(engine) :-
    interval(X), engine_create(Y, ( interval(Y), member(N, [2, 3]), {Y >= N} ), E),
    engine_next(E, A), inf(A, 2), engine_next(E, B), inf(B, 3), is_interval(X), engine_destroy(E).
test(time_limit) :-
    interval(X), length(Xs, 60), foldl([B, S, S + B]>>{B >= 0, B =< 1}, Xs, 0, Sum),
    foldl([B, N-S, M-(S + 2*(1000000007 + N^5)*B)]>>succ(N, M), Xs, 1-0, _-Even),
    {Even = 61000000001 + Slack, Slack >= 0},
    catch(( call_with_time_limit(0.1, bb_inf(Xs, Slack + Sum/1000, _)), fail ),
          time_limit_exceeded, true),
    is_interval(X).

:- end_tests(control).

:- begin_tests(terms).

doubled(_, T, T + T).
third(_, T, T/3).

test(cyclic, [forall(member(G, [{T = 1}, entailed(T = 1), inf(T, _), project([], [T = 1], _)])),
              error(_)]) :-
    T = T + 1, G.
test(huge, error(resource_error(_))) :- length(L, 60), foldl(doubled, L, _, T), {T = 1}.
test(deep, error(resource_error(_))) :-
    length(L, 100000), foldl([_, A, abs(A)]>>true, L, _, T), {T = 1}.
test(long_quotient, error(resource_error(number_bits))) :-
    length(L, 3000000), foldl(third, L, _, T), {T = 1}.
test(long_number, error(resource_error(number_bits))) :- N is 1 << 100000000, {_ = N}.
test(long, X == 100000) :- length(L, 100000), foldl([_, A, A + 1]>>true, L, 0, T), {X = T}.
test(big_numbers) :-
    Big is 7^300 rdiv 3^200, {X >= Big, Y = X*Big},
    forall(between(1, 300, N), ( Low is Big + 5^N, {X >= Low}, inf(Y, Least), Least =:= Low*Big )),
    inf(X, Big).
test(tests_on_numbers) :- {1 < 2, 2 =< 2, 1 =\= 2, 0.5 = 1r2}, \+ {2 < 2}, \+ {1 >= 2}, \+ {1 = 2}.
test(plain_variables, X-Y == 3r2-1) :- {2*X - 1 = 2, Y + Y = X + 1r2}.
test(cancelled_variable) :- {X - X = 0}, var(X), \+ {Y = Y + 1}.
test(division_by_zero, fail) :- {_ = 1/0}.
test(not_a_number, error(type_error(rational, a))) :- interval(X), X = a.

:- end_tests(terms).

:- begin_tests(statistics).

work_of(Goal, Work) :-
    clpq_statistics(work, Before), \+ \+ Goal, clpq_statistics(work, After), Work is After - Before.

test(store, Tells == 2) :-
    clpq_statistics(tells, Before), \+ ( {X > 1}, {X < 0} ), clpq_statistics(tells, After),
    Tells is After - Before.
test(without_a_store) :-
    Goal = project([X, Z], [X < Y, Y < Z], _), work_of(Goal, Work), Work > 0, work_of(Goal, Work).
test(enumerated, Key == work) :- once(clpq_statistics(Key, _)).
test(unknown, error(domain_error(key, nothing))) :- clpq_statistics(nothing, _).
test(each_thread, Work == 0) :-
    work_of(( thread_create(( interval(X), is_interval(X), clpq_statistics(tells, 1) ), Id),
              thread_join(Id) ), Work).
test(engine_outlives_its_thread, Tells == 1) :-
    engine_create(X, ( {X > 1}, member(_, [a, b]), {X < 3} ), Engine),
    thread_create(engine_next(Engine, _), Id), thread_join(Id),
    clpq_statistics(tells, Before), engine_next(Engine, _), clpq_statistics(tells, After),
    Tells is After - Before.
test(bad_switch, error(type_error(bool, maybe))) :- clpq_trace_choices(maybe).

:- end_tests(statistics).

:- begin_tests(extra).

is_like(Found, Expected) :- same_constraints(Found, Expected).

test(project) :- project([X], [X < Y, Y < 1], Cs), is_like(Cs, [X < 1]), \+ is_like(Cs, [X =< 1]).
test(hull) :- convex_hull([X], [X = 0], [Y], [Y = 2], [Z], Cs), is_like(Cs, [Z >= 0, Z =< 2]).
test(hull_of_many) :- convex_hull([[0]-[], [3]-[], [1]-[]], [Z], Cs), is_like(Cs, [Z >= 0, Z =< 3]).
test(widen) :- widen([X], [X = 0], [X], [X >= 0, X =< 1], [Z], Cs), is_like(Cs, [Z >= 0]).
test(thresholds) :-
    widen([X], [X = 0], [X], [X >= 0, X =< 1], [Z], [Z =< 9], Cs), is_like(Cs, [Z >= 0, Z =< 9]).
test(minkowski_sum) :- minkowski_sum([X], [X >= 1], [Y], [Y = 2], [Z], Cs), is_like(Cs, [Z >= 3]).
test(included) :- included([X], [X >= 1], [X], [X >= 0]), \+ included([X], [X >= 0], [X], [X >= 1]).
test(generators, Vs-Rs-Ls == [[1]]-[[1]]-[]) :- generators([X], [X >= 1], Vs, Rs, Ls).
test(from_generators) :- from_generators([[1]], [[1]], [], [Z], Cs), is_like(Cs, [Z >= 1]).
test(files, forall(member(Form, [constraints, generators]))) :-
    tmp_file(polyhedron, File), write_polyhedron(File, Form, [X], [X >= 1r2]),
    read_polyhedron(File, [Z], Cs), is_like(Cs, [Z >= 1r2]).
test(bad_file, error(syntax_error(bad_polyhedron_file))) :-
    tmp_file_stream(text, File, Out), write(Out, 'begin\nnonsense'), close(Out),
    read_polyhedron(File, _, _).
test(volume, Vs == [1r2, unbounded]) :-
    volume([X, Y], [X >= 0, Y >= 0, X + Y =< 1], A), volume([X], [X > 0], B), Vs = [A, B].
test(incidence, On == [[1], [2]]) :- incidence([X], [X =< 1, X >= 0], Cs, On), is_like(Cs, [X >= 0, X =< 1]).
test(adjacency, Next == [[2], [1]]) :- adjacency([X], [X >= 0], Next).
test(irredundant, Positions == [2, 3]) :- irredundant([X >= 0, X >= 1, X < 2, X =< 2], Positions).
test(mps, [forall(member(Open, [open, gzopen])), true(Least == 1r4)]) :-
    use_module(library(zlib), []), tmp_file(mps, File), call(zlib:Open, File, write, Out),
    format(Out, "ROWS~n N c~n G r~nCOLUMNS~n x c 1 r 4~nRHS~n b r 1~nENDATA~n", []), close(Out),
    read_mps(File, min(Objective), Cs, [], [x=_]), maplist({}, Cs), inf(Objective, Least).
test(bad_mps, error(syntax_error(bad_mps_file))) :-
    tmp_file_stream(text, File, Out), write(Out, 'ROWS\n'), close(Out), read_mps(File, _, _, _, _).
test(unsat_core, Core == [X > 1, X < 0]) :- unsat_core([X > 1, _ > 0, X < 0], Core).
test(sample) :- {X > 1, X < 2}, sample([X], [V]), V > 1, V < 2, var(X).
test(residue) :- call_residue({X > 1}, [_-{C}]), is_like([C], [X > 1]), X = 0.
test(nested_residue) :-
    call_residue(( {X > 1}, call_residue({Y > 2}, [_]) ), [_]), copy_term(X-Y, 0-0).

:- end_tests(extra).
