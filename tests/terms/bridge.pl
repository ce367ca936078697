% What terms/ does, in the command and in SWI-Prolog. The host's is/2 gives the right values.

:- encoding(utf8).
:- use_module(library(clpq)).

% nest(+Count, :Wrap, +Core, -Term)
nest(0, _, Term, Term) :- !.
nest(Count, Wrap, Core, Term) :-
    call(Wrap, Core, Next), !, Fewer is Count - 1, nest(Fewer, Wrap, Next, Term).

% A linear congruential generator, so that both hosts see the same terms.
pick(Items, Item) :-
    flag(seed, Old, (Old * 1103515245 + 12345) mod 2147483648),
    length(Items, Count), Index is (Old >> 12) mod Count, nth0(Index, Items, Item).

% Wraps Term, whose value is Value at X = 5 and Y = -2r7, and does the same to that value.
wrap(X, Y, Term-Value, Wrapped-Result) :-
    pick([1, -1, 2, 3, -5, 2r3, -7r4], K),
    pick([ T*K-V*K, K*T-K*V, T/K-V rdiv K, T rdiv K-V rdiv K, (T + K)-(V + K), (X - T)-(5 - V),
           (T + K*Y)-(V + K * -2r7), (-T)-(-V), (+T)-V, (K + 7)*T-(K + 7)*V, T*(K - 7)-V*(K - 7),
           T/(K + 7)-V rdiv (K + 7), (Y - Y + K)*T-K*V, T/(X - X + K)-V rdiv K,
           (abs(Y) + T)-(2r7 + V), (T + 0*(X*Y))-V ],
         Wrapped-Evaluable),
    T = Term, V = Value,
    Result is Evaluable.

random_term(X, Y, Depth, Pair) :-
    pick([X-5, 4-4], Core), nest(Depth, wrap(X, Y), Core, Pair).

third(T, T/3).
third_of_sum(T, T/(1 + 2)).
horner(T, T/3 + 1).
thrice(T, 3*T).
right_horner(T, 1 + (1 + 2)*T).

% The tiles of a square, but for Gap.
tiles(N, X, Y, Gap, Formula) :-
    Count is N*N, numlist(1, Count, Is), foldl(add_tile(N, X, Y, Gap), Is, X < 0, Formula).
add_tile(N, X, Y, Gap, I, Others, Formula) :-
    K is I*7919 mod (N*N), A is K // N, B is K mod N,
    (   K == Gap -> Formula = Others
    ;   Formula = ((X >= A, X =< A + 1, Y >= B, Y =< B + 1) ; Others)
    ).

:- begin_tests(bridge).

test(relations, X == 3) :- {X <= 3, X ≥ 3, X ≤ 4, X ≠ 2, X =:= 3}, \+ {X ≠ 3}.
test(relations_in_a_formula) :- {X ≥ 0}, entailed((X ≤ 1 ; X ≠ 0)), \+ entailed(X ≠ 0).
test(operators, Vs == [1r2, 1r2, 8, 8, 8, 8, 2, 3, 2, 0, 1, 0]) :-
    findall(V, ( member(E, [1 rdiv 2, rat(1, 2), 2^3, 2**3, pow(2, 3), exp(2, 3), min(2, 3),
                            max(2, 3), abs(-2), sin(0), cos(0), tan(0)]),
                 {V = E} ), Vs).
test(bad_expression, error(type_error(clpq_expression, f(1)))) :- {_ = 2*f(1)}.
test(bad_name, error(type_error(clpq_expression, a))) :- {_ >= a + 1}.
test(relation_as_expression, error(type_error(clpq_expression, 1 < 2))) :- {_ = (1 < 2)}.
test(bad_constraint, error(type_error(clpq_constraint, 1 + 2))) :- {1 + 2}.
test(bad_formula, error(type_error(clpq_constraint, a))) :- entailed((_ > 0 ; a)).
test(unbound_formula, error(instantiation_error)) :- entailed((_ > 0 ; _)).

% Most of these nest deep enough for chains, and the product has several side by side.
test(random_terms, forall(between(1, 150, Depth))) :-
    random_term(X, Y, Depth, A-U), random_term(X, Y, Depth, B-V), random_term(X, Y, 100, C-W),
    nest(70, wrap(X, Y), (A - B*C + C)-(U - V*W + W), Term-Value),
    {Z = Term}, X = 5, Y = -2r7,
    Z =:= Value.
test(chains, forall(member(Wrap-Root, [third-P, third_of_sum-P, thrice-1 rdiv P,
                                       horner-(3 - P) rdiv 2, right_horner-(3 - P) rdiv (2*P)]))) :-
    P is 3^60000, nest(60000, Wrap, X, T), {T = 1}, X =:= Root.
test(chain_of_numbers) :- nest(5000, third, 1, T), {X = T}, X =:= 1 rdiv 3^5000, \+ {T = 0}.
test(chain_that_cancels, X == 1) :- nest(5000, third, X, A), nest(5000, thrice, A, T), {T = 1}.
test(chain_of_a_call, Y == 1) :- nest(5000, third_of_sum, abs(X), T), {Y = T}, X is -(3^5000).
test(divisor_in_a_chain, fail) :- nest(100, third, 1/X, T), {_ = 0*T}, X = 0.

test(covered_square, forall(member(Gap-Answer, [none-yes, 0-no, 27-no, 63-no]))) :-
    {X >= 0, X =< 8, Y >= 0, Y =< 8}, tiles(8, X, Y, Gap, Formula),
    ( entailed(Formula) -> Answer == yes ; Answer == no ),
    inf(X + Y, 0), sup(X + Y, 16).
test(nonlinear_formula) :- {X*Y >= 1}, entailed((X*Y >= 1, (Z > 0 ; Z =< 0))), \+ entailed((X > 0 ; Z > 0)).

:- end_tests(bridge).
