% A loan of P at the rate I, paid off by N payments of M.
loan(P, 0, _, _) :- !, {P = 0}.
loan(P, N, I, M) :- {Q = P*(1 + I) - M, K = N - 1}, loan(Q, K, I, M).

?- loan(1000, 3, 1/10, M).
?- loan(P, 2, 1/2, M).

% The paper's hull of the point (0, 1) and the half-line X = Y, X >= 0.
point(X, Y, Sigma) :- {X = 0, Y = Sigma}.
half_line(X, Y, _) :- {X = Y, X >= 0}.
hull(X, Y) :-
    {S1 >= 0, S2 >= 0, S1 + S2 = 1}, point(X1, Y1, S1), half_line(X2, Y2, S2),
    {X = X1 + X2, Y = Y1 + Y2}.

?- hull(X, Y).

% Backtracking, and unification with constrained variables.
side(X, below) :- {X < 0}.
side(X, above) :- {X > 0}.

?- {X >= -1}, side(X, Side).
?- {X >= 1, Y =< 1}, X = Y.
?- {X >= 1}, side(X, below).

% The store forgets the variables of past steps.
count(0, X, X) :- !.
count(N, X, Last) :- {Y = X + 1, Y >= 0, K = N - 1}, count(K, Y, Last).

?- count(10000, First, Last).
