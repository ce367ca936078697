% The libraries that load on demand, and destructive assignment. The file runs in SWI-Prolog too.

:- use_module(library(clpq)).
:- use_module(library(clpqr/dump), [dump/3]).
:- use_module(library(assoc)).
:- use_module(library(terms)).

:- begin_tests(libraries).

test(holds, [forall(clause(holds, Goal))]) :- once(Goal).

:- end_tests(libraries).

:- dynamic(holds/0).

raises(Goal, Formal) :- catch((Goal, fail), error(Found, _), true), subsumes_term(Formal, Found).
all(X, Goal, Expected) :- findall(X, Goal, Found), Found == Expected.
shown(Term, Depth, Text) :- with_output_to(atom(Text), write_term(Term, [max_depth(Depth)])).
put(N, A0, A) :- K is N * 37 mod 101, put_assoc(K, A0, N, A), is_assoc(A).
del(N, A0, A) :- K is N * 53 mod 101, del_assoc(K, A0, _, A), is_assoc(A).
add(A, B, C) :- C is A + B.
add(A, B, C, D) :- D is A + B + C.
add(A, B, C, D, E) :- E is A + B + C + D.
add(A, B, C, D, E, F) :- F is A + B + C + D + E.
next(A, B) :- integer(A), B is A + 1.
total(A, S0, S) :- integer(A), S is S0 + A.
total(A, x, S0, S) :- total(A, S0, S).
sign_of(X, Order) :- compare(Order, X, 0).
age(ann, f, 30).
age(bob, m, 20).
age(eve, f, 30).
churn(0, _) :- !.
churn(N, T) :- length(L, 20), setarg(1, T, v(N, L)), b_setval(c, v(N, L)), M is N - 1, churn(M, T).

holds :- empty_assoc(E), numlist(1, 100, Ns), foldl(put, Ns, E, A), assoc_to_keys(A, Ns),
    foldl(del, Ns, A, E).
holds :- list_to_assoc([b-2, a-1, c-3], A), assoc_to_values(A, [1, 2, 3]), get_assoc(b, A, 2),
    \+ get_assoc(d, A, _),
    min_assoc(A, a, 1), max_assoc(A, c, 3), all(K, gen_assoc(K, A, _), [a, b, c]),
    map_assoc(integer, A).
holds :- ord_list_to_assoc([a-1, b-2, c-3], A), map_assoc(next, A, B), get_assoc(b, B, 3, C, x),
    del_min_assoc(C, a, 2, D), del_max_assoc(D, c, 4, E), assoc_to_list(E, [b-x]).
holds :- raises(list_to_assoc([a-1, a-2], _), domain_error(unique_key_pairs, _)),
    raises(get_assoc(a, b, _), type_error(_, b)).
holds :- is_ordset([a, b]), \+ is_ordset([b, a]), ord_empty([]), ord_seteq([a], [a]),
    ord_disjoint([a], [b]),
    ord_intersect([a, b], [b]), ord_intersect([a, b], [b], [b]), ord_del_element([a, b], a, [b]),
    ord_selectchk(a, [a, b], [b]).
holds :- ord_union([[b], [a, c]], [a, b, c]), ord_union([a], [a, b], [a, b], [b]),
    ord_intersection([[a, b], [b, c]], [b]),
    ord_intersection([a, b], [b, c], [b], [c]), ord_symdiff([a, b], [b, c], [a, c]).
holds :- all(P, prefix(P, [a]), [[], [a]]), proper_length([a], 1), \+ is_set([a, a]),
    selectchk(a, [a, a], b, [b, a]),
    max_member(@=<, 3, [1, 3, 2]), min_member(@=<, 1, [2, 1, 3]),
    clumped([a, a, b, a], [a-2, b-1, a-1]).
holds :- group_pairs_by_key([a-1, a-2, b-3], [a-[1, 2], b-[3]]),
    transpose_pairs([a-2, b-1], [1-b, 2-a]), map_list_to_pairs(next, [1], [2-1]).
holds :- convlist(next, [1, a, 2], [2, 3]), partition(sign_of, [1, 0, -1], [-1], [0], [1]),
    foldl(add, [1], [2], [3], [4], 0, 10).
holds :- scanl(add, [1, 2], 0, [0, 1, 3]), scanl(add, [1], [2], 0, [0, 3]),
    scanl(add, [1], [2], [3], 0, [0, 6]), scanl(add, [1], [2], [3], [4], 0, [0, 10]).
holds :- all(S-T, aggregate(sum(A), N^age(N, S, A), T), [f-60, m-20]),
    aggregate(count, A, N^S^age(N, S, A), 2).
holds :- aggregate_all(count, A, age(_, _, A), 2),
    aggregate_all(r(count, max(A)), age(_, _, A), r(3, 30)).
holds :- foreach(member(X, [1, 2]), member(X, L)), L = [A, B|_], A-B == 1-2.
holds :- free_variables(A^f(A, B, C), B, [], Free), Free == [C].
holds :- random(3, 4, 3), random(1.0, 2.0, F), F >= 1, F < 2, maybe(1.0), \+ maybe(0, 3),
    once((repeat, maybe)), random_member(a, [a]).
holds :- random_select(X, [a, b], [Y]), X \== Y, random_permutation([c, a, b], P),
    msort(P, [a, b, c]), random_perm2(a, a, a, a).
holds :- randset(3, 3, [1, 2, 3]), randseq(4, 9, L), sort(L, [_, _, _, _]),
    random_numlist(1.0, 1, 2, [1, 2]), random_subseq([a, b], S, R), ord_union(S, R, [a, b]).
holds :- all(X, limit(2, between(1, inf, X)), [1, 2]), all(X, offset(1, member(X, [a, b])), [b]),
    \+ limit(0, true).
holds :- all(X-N, call_nth(member(X, [a, b]), N), [a-1, b-2]),
    all(X, call_nth(between(5, inf, X), 2), [6]).
holds :- gensym(g, g1), gensym(g, g2), reset_gensym(g), gensym(g, g1), reset_gensym, gensym(g, g1).
holds :- {X >= 1}, term_attvars(f(X, _), Vs), Vs = [V|_], V == X, dump([X], [x], [x >= 1]).
holds :- call_residue_vars(({X >= 1}, _ = f(_)), Vs), contains_var(X, Vs),
    call_residue_vars({_ = 1}, Ws), \+ contains_var(X, Ws).
holds :- compound_name_arguments(f(a), f, [a]), compound_name_arity(f(_), f, 1),
    raises(compound_name_arguments(a, _, _), type_error(compound, a)).
holds :- divmod(-7, 2, -4, 1), concat_atom([a, 1], a1), concat_atom(Parts, -, 'a-b'),
    Parts == [a, b].
holds :- term_variables(f(X), Vs, [t]), Vs == [X, t], variant(f(_), f(_)), subsumes_chk(f(_), f(a)),
    subsumes(f(Y), f(a)), Y == a.
holds :- same_functor(f(a), f(b)), same_functor(f(a), _, 1), same_functor(_, _, f, 2),
    mapargs(next, f(1), f(2)).
holds :- mapsubterms(next, f(1, g(2, a)), f(2, g(3, a))), mapsubterms_var(next, f(1), f(2)),
    foldsubterms(total, f(1, g(2)), 0, 3), foldsubterms(total, f(1), f(x), 0, 1).
holds :- term_subsumer(f(a, a, c), f(b, b, c), G), G =@= f(X, X, c).
holds :- all(S, sub_term(S, f(g(a), b)), [f(g(a), b), g(a), a, b]), sub_var(X, f(X)),
    contains_term(g(_), f(g(a))), free_of_var(X, f(_)), free_of_term(b, f(a)).
holds :- occurrences_of_term(g(_), f(g(a), g(b)), 2), occurrences_of_var(X, f(X, _, X), 2).
holds :- char_type(a, alpha), char_type('_', csym), \+ char_type('1', csymf),
    char_type('7', digit(7)), code_type(0'f, xdigit(15)), char_type(X, digit(3)), X == '3'.
holds :- char_type('A', upper(L)), L == a, code_type(0'a, lower(U)), U == 0'A,
    char_type(' ', space), char_type(!, punct), char_type(a, to_lower('A')),
    \+ char_type('_', alpha).
holds :- T = f(a), ( setarg(1, T, b), T == f(b), fail ; T == f(a) ), \+ setarg(2, T, c).
holds :- functor(T, f, 1), b_setval(c, start), setarg(1, T, old),
    ( churn(20000, T), T = f(v(1, _)), b_getval(c, v(1, _)), fail ; T == f(old), b_getval(c,
    start) ).
holds :- T = s(0, []),
    forall(between(1, 3000, N), ( T = s(A, _), B is A + 1r3, nb_setarg(1, T, B), nb_setarg(2, T,
    n(N, "s")) )), churn(20000, f(_)), T == s(1000, n(3000, "s")).
holds :- b_setval(v, f(X)), b_getval(v, f(Y)), X == Y, nb_setval(v, 2), b_getval(v, 2),
    nb_current(v, 2), nb_delete(v), \+ nb_current(v, _).
holds :- nb_setval(w, 1), ( b_setval(w, 2), nb_getval(w, 2), fail ; nb_getval(w, 1) ).
holds :- shown([a, b, c, d], 3, '[a,b|...]'), shown(f(g(h(i)), b), 2, 'f(g(...),b)'),
    shown([[a, b], [c, d], e], 4, '[[a,b],[c|...],e]'), shown([a, b], 0, '[a,b]').
