% Control, the database and memory. The file runs in SWI-Prolog too.

:- dynamic fact/1, log/1.

count_down(0) :- !.
count_down(N) :- M is N - 1, count_down(M).

size([], 0).
size([_|Xs], N) :- size(Xs, M), N is M + 1.

% Makes garbage while it builds a list with boxed numbers and shared variables.
build(0, _, []) :- !.
build(N, Shared, [item(Big, Third, "text", Shared)|Rest]) :-
    Big is 10^30 + N, Third is N rdiv 3, length(_, 20), M is N - 1, build(M, Shared, Rest).

colour(red, 1).
colour(green, 2).
colour(f(_), 3).
colour(100000000000000000000, 4).
colour(2.5, 5).

first(X) :- member(X, [1, 2, 3]), !.
cut_in_branch(X) :- ( member(X, [1, 2]), ! ; X = 3 ).
cut_in_branch(4).
cut_in_condition(X) :- ( member(X, [1, 2]), !, X > 1 -> true ; X = 0 ).
cut_by_variable(X) :- Cut = !, member(X, [1, 2]), Cut.

digits([D|Ds]) --> digit(D), !, digits(Ds).
digits([]) --> [].
digit(D) --> [C], { between(0'0, 0'9, C), D is C - 0'0 }.
peek(X), [X] --> [X].

logged(Goal, Log) :- retractall(log(_)), ignore(catch(Goal, _, true)), findall(X, log(X), Log).
note(X) :- assertz(log(X)).

:- op(700, xfx, ===>).

:- if(fail).
branch(first).
:- elif(true).
branch(second).
:- else.
branch(third).
:- endif.

:- begin_tests(control).

test(cut, all(X == [1])) :- first(X).
test(cut_in_branch, all(X == [1])) :- cut_in_branch(X).
test(cut_in_condition, X == 0) :- cut_in_condition(X).
test(cut_by_variable, all(X == [1, 2])) :- cut_by_variable(X).
test(catch_is_left_on_exit, throws(late)) :- catch(member(_, [1, 2]), _, true), throw(late).
test(catch_is_entered_again, all(X == [1, caught])) :-
    catch(( member(X, [1, 2]), ( X == 2 -> throw(two) ; true ) ), two, X = caught).
test(throw_leaves_findall, L == [outer]) :-
    findall(outer, catch(findall(X, (member(X, [1, 2]), X > 1, throw(x)), _), x, true), L).
test(cleanup_on_exit, Log == [cleanup, after]) :-
    logged((call_cleanup(true, note(cleanup)), note(after)), Log).
test(cleanup_on_cut, Log == [before, cleanup, after]) :-
    logged((call_cleanup(member(_, [1, 2]), note(cleanup)), note(before), !, note(after)), Log).
test(cleanup_on_failure, Log == [cleanup]) :- logged(call_cleanup(fail, note(cleanup)), Log).
test(cleanup_on_throw, Log == [cleanup]) :- logged(call_cleanup(throw(x), note(cleanup)), Log).
test(time_limit, Ball == time_limit_exceeded) :-
    catch(call_with_time_limit(0.05, (repeat, fail)), Ball, true).
test(grammar, Ds-Rest == [4, 2]-`x`) :- phrase(digits(Ds), `42x`, Rest).
test(pushback, X-Rest == a-[a, b]) :- phrase(peek(X), [a, b], Rest).
test(operator, Parts == [===>, a, b]) :- (a ===> b) =.. Parts.
test(conditional_loading, all(X == [second])) :- branch(X).
test(cyclic_terms) :- X = f(X), Y = f(f(Y)), X = Y, X == Y, copy_term(X, Z), cyclic_term(Z).

:- end_tests(control).

:- begin_tests(database, [cleanup(retractall(fact(_)))]).

facts(Xs) :- retractall(fact(_)), forall(member(X, Xs), assertz(fact(X))).

test(indexing_leaves_no_choice,
    [forall(member(Key, [red, f(1), 100000000000000000000])), Det == yes]) :-
    call_cleanup(colour(Key, _), Det = yes).
test(order, [setup(facts([2])), all(X == [1, 2, 3])]) :-
    assertz(fact(3)), asserta(fact(1)), fact(X).
test(call_misses_new_clauses, [setup(facts([1, 2])), all(X == [1, 2])]) :-
    fact(X), assertz(fact(9)).
test(call_sees_removed_clauses, [setup(facts([1, 2])), all(X == [1, 2])]) :-
    fact(X), retractall(fact(_)).
test(retract_backtracks, [setup(facts([1, 2, 3])), Left == [1]]) :-
    forall(member(X, [2, 3]), retract(fact(X))), findall(X, fact(X), Left).
test(index_keeps_order, [setup(facts([a-1, _, b, c, d, e, f, g, h, a-2, _])), N == 4]) :-
    aggregate_all(count, fact(a-_), N).
test(clause_body, Body =@= (member(_, [1, 2, 3]), !)) :- clause(first(_), Body).
test(static, error(permission_error(_, _, _))) :- assertz(user:colour(blue, 6)).
test(core, error(permission_error(_, _, _))) :- assertz(atom(_)).
test(global, X == f(1)) :- \+ \+ nb_setval(key, f(1)), nb_getval(key, X).

:- end_tests(database).

:- begin_tests(memory).

test(long_loop) :- count_down(300000).
test(million_frames, N == 1000000) :- length(Xs, 1000000), size(Xs, N).
test(collection_keeps_what_is_live) :-
    build(20000, Shared, Items),
    Shared = bound,
    foldl([item(Big, Third, "text", bound), N, M]>>(Big =:= 10^30 + N, 3*Third =:= N, M is N - 1),
        Items, 20000, 0).

:- end_tests(memory).
