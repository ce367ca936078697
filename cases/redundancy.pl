% Answers whose rows are hard to tell from redundant ones, in the form of growth.pl.

shape(strict_cone, projection, 300, 3000).
shape(boxed_ladder, projection, 100, 1000).
shape(full_order, projection, 63, 200).
shape(boxed_grid, projection, 10, 32).
shape(strict_ladder, projection, 100, 1000).

% A cone over a polygon, with every fiftieth facet open.
strict_cone(N) :- numlist(1, N, Is), maplist(facet(N, X, Y, Z), Is, Cs), project([X, Y, Z], Cs, Shadow), length(Shadow, N).
facet(N, X, Y, Z, I, C) :-
    K is 1 + I*4999 mod N, A is 2*K, B is K*K, ( K mod 50 =:= 0 -> C = (Y > A*X - B*Z) ; C = (Y >= A*X - B*Z) ).

% The order implies all bounds but two.
boxed_ladder(N) :-
    length(Xs, N), maplist(within(0, N), Xs), Xs = [A, B|_], {B >= A}, ladder(Xs), dump(Xs, _, Cs), length(Cs, M), M =:= 2*N - 1.
ladder([_, _]) :- !.
ladder([X, Y, Z|Xs]) :- {Z >= Y, Z >= X + 1}, ladder([Y, Z|Xs]).
within(Low, High, X) :- {X >= Low, X =< High}.

% Each variable is below every later one. The large size has ten times the rows.
full_order(N) :- length(Xs, N), all_below(Xs), dump(Xs, _, Cs), length(Cs, M), M =:= N - 1.
all_below([]).
all_below([X|Xs]) :- maplist(not_above(X), Xs), all_below(Xs).
not_above(X, Y) :- {X =< Y}.

% An N by N table that rises along its rows and its columns. Only two of its bounds are needed.
boxed_grid(N) :-
    length(Rows, N), maplist(rising_row(N), Rows), Rows = [First|Rest], foldl(row_above, Rest, First, _),
    append(Rows, Xs), dump(Xs, _, Cs), length(Cs, M), M =:= 2*N*(N - 1) + 2.
rising_row(N, Xs) :- length(Xs, N), maplist(within(0, 1), Xs), Xs = [First|Rest], foldl(step_up, Rest, First, _).
step_up(Y, X, Y) :- {X =< Y}.
row_above(Ys, Xs, Ys) :- maplist(not_above, Xs, Ys).

% Each strict row over two steps follows from the rows over one, of which every second is strict.
strict_ladder(N) :- length(Xs, N), alternating(Xs), two_steps(Xs), dump(Xs, _, Cs), length(Cs, M), M =:= N - 1.
alternating([X, Y, Z|Xs]) :- !, {X < Y, Y =< Z}, alternating([Z|Xs]).
alternating([X, Y]) :- {X < Y}.
two_steps([_, _]) :- !.
two_steps([X, Y, Z|Xs]) :- {X < Z}, two_steps([Y, Z|Xs]).
