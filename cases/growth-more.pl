% More shapes, in the form of growth.pl. Each checks its own result.

:- use_module(library(clpq)).

shape(falling_chain, simplex, 1000, 10000).
shape(packed_chain, simplex, 1000, 10000).
shape(scattered_cycle, simplex, 1000, 10000).
shape(total_filled_in, simplex, 1000, 10000).
shape(bounded_totals, simplex, 1000, 10000).
shape(sum_filled_in, simplex, 2000, 20000).
shape(moving_window, simplex, 300, 3000).
shape(smooth_fit, simplex, 300, 3000).
shape(doubling_chain, simplex, 200, 2000).
shape(transport_ladder, simplex, 300, 3000).
shape(heat_grid, simplex, 10, 32).
shape(parabola_points, projection, 2000, 20000).
shape(half_strict_tangents, projection, 300, 3000).
shape(lower_tangents_included, projection, 300, 3000).
shape(boxed_band, projection, 100, 1000).
shape(ranked_different, projection, 20, 63).
shape(sorted_hull, projection, 30, 300).
shape(paired_hull, projection, 30, 300).
shape(indexed_hull, projection, 30, 300).
shape(covered_square, store, 4, 13).
shape(scattered_products, store, 1000, 10000).

% size_unit(Name, Unit): the check of this shape holds only for sizes that are multiples of Unit.
size_unit(moving_window, 3).
size_unit(smooth_fit, 2).

% Each new link must lift all the earlier ones.
falling_chain(N) :- length(Xs, N), maplist(at_least(0), Xs), foldl(below, Xs, First, _), inf(First, Least), Least =:= N.
below(X, Before, X) :- {Before >= X + 1}.

% The last link leaves no room, and grounds every variable.
packed_chain(N) :- length(Xs, N), maplist(within(1, N), Xs), foldl(above, Xs, 0, Last), Last == N.
above(X, Before, X) :- {X >= Before + 1}.

% The links of a cycle come in a scattered order.
scattered_cycle(N) :-
    functor(Xs, xs, N), numlist(1, N, Is), maplist(link(N, Xs), Is), arg(1, Xs, 7), arg(N, Xs, Last), Last == 7.
link(N, Xs, I) :- K is 1 + I*7919 mod N, L is 1 + K mod N, arg(K, Xs, X), arg(L, Xs, Y), {X =< Y, X >= 0}.

total_filled_in(N) :- length(Xs, N), foldl(accumulate, Xs, 0, Total), maplist(=(1r2), Xs), Total =:= N rdiv 2.
accumulate(X, Before, After) :- within(0, 1, X), {After = Before + X}.

bounded_totals(N) :- length(Xs, N), foldl(store_up(N), Xs, 0, Total), maximize(Total), Total =:= N // 2.
store_up(N, X, Before, After) :- accumulate(X, Before, After), Half is N // 2, within(0, Half, After).

sum_filled_in(N) :-
    length(Xs, N), maplist(within(0, 1), Xs), foldl(add, Xs, 0, Sum), {Total = Sum}, maplist(=(1), Xs), Total == N.

% Any three neighbours have a sum of at most 1.
moving_window(N) :- length(Xs, N), maplist(at_least(0), Xs), windows(Xs), foldl(add, Xs, 0, Sum), sup(Sum, Most), Most =:= N // 3.
windows([_, _]) :- !.
windows([A, B, C|Xs]) :- {A + B + C =< 1}, windows([B, C|Xs]).

% The closest fit to 0, 4, 0, 4, ... whose neighbours differ by at most 1.
smooth_fit(N) :- numlist(1, N, Is), foldl(fit, Is, _-0, _-Error), inf(Error, Least), Least =:= 3*N // 2.
fit(I, Before-Sum, X-(Sum + E)) :- Y is 4*(I mod 2), {E >= X - Y, E >= Y - X, X - Before =< 1, Before - X =< 1}.

% The values outgrow every double.
doubling_chain(N) :- length(Xs, N), foldl(double, Xs, 1, Last), inf(Last, Least), Least =:= 2^N.
double(X, Before, X) :- {X >= 2*Before}.

% Each depot ships its one unit to its own town or to the next, and the last town has one source.
transport_ladder(N) :- length(Xs, N), foldl(depot, Xs, 0, Over), {Over =< 0}, Xs = [First|_], First == 1.
depot(Own, In, Out) :- {Own >= 0, Out >= 0, Own + Out = 1, In + Own =< 1}.

% Each point of a square has the mean of its neighbours, and the edges are at 1.
heat_grid(N) :-
    length(Rows, N), maplist(bordered(N), Rows), Width is N + 2, length(Edge, Width), maplist(=(1), Edge),
    append([Edge|Rows], [Edge], Grid), grid(Grid), Rows = [[_, Corner|_]|_], Corner == 1.
bordered(N, [1|Row]) :- length(Inner, N), append(Inner, [1], Row).
grid([_, _]) :- !.
grid([Up, Row, Down|Rows]) :- means(Up, Row, Down), grid([Row, Down|Rows]).
means([_, _], _, _) :- !.
means([_, U|Us], [L, X, R|Xs], [_, D|Ds]) :- {4*X = U + D + L + R}, means([U|Us], [X, R|Xs], [D|Ds]).

at_least(Low, X) :- {X >= Low}.
within(Low, High, X) :- {X >= Low, X =< High}.
add(X, Sum, Sum + X).

% The hull of N points of Y = X^2, each a weight with both its bounds.
parabola_points(N) :-
    numlist(1, N, Is), foldl(weigh_point(N), Is, p(0, 0, 0, []), p(Xs, Ys, Ws, Bounds)),
    project([X, Y], [X = Xs, Y = Ys, Ws = 1|Bounds], Hull), length(Hull, N).
weigh_point(N, I, p(X, Y, W, Cs), p(X + K*V, Y + K*K*V, W + V, [V >= 0, V =< 1|Cs])) :- K is I*7919 mod N.

tangent_at(X, Y, Drop, K, Y >= 2*K*X - K*K - Drop).

% Each tangent has a strict twin that misses the parabola.
half_strict_tangents(N) :-
    numlist(1, N, Ks), maplist(tangent_at(X, Y, 0), Ks, Weak),
    findall(H, (member(K, Ks), K < N, H is K + 1r2), Hs), maplist(strictly_below(X, Y), Hs, Strict),
    append(Weak, Strict, Cs), project([X, Y], Cs, Shadow), length(Shadow, N).
strictly_below(X, Y, K, Y > 2*K*X - K*K - 1).

lower_tangents_included(N) :-
    numlist(1, N, Ks), maplist(tangent_at(X, Y, 0), Ks, Upper),
    findall(H, (member(K, Ks), K < N, H is K + 1r2), Hs), maplist(tangent_at(X, Y, 1), Hs, Lower),
    included([X, Y], Upper, [X, Y], Lower).

% No row is redundant, and no variable has only one row on a side.
boxed_band(N) :-
    length(Xs, N), Xs = [First|Rest], {First >= 0, First =< 10}, foldl(step_in_box, Rest, First, _),
    dump(Xs, _, Cs), length(Cs, M), M =:= 4*N - 2.
step_in_box(Y, X, Y) :- {Y >= 0, Y =< 10, Y - X =< 3, X - Y =< 3}.

% All different, with a total that ties them together.
ranked_different(N) :-
    length(Xs, N), foldl(add_ranked(N), Xs, 0, Total), {Total =< N*N - 1}, pairwise_different(Xs),
    Xs = [A, B|_], dump([A, B], _, Cs), length(Cs, 5).
add_ranked(N, X, Sum, Sum + X) :- {X >= 1, X =< N}.
pairwise_different([]).
pairwise_different([X|Xs]) :- maplist(other_than(X), Xs), pairwise_different(Xs).
other_than(X, Y) :- {X =\= Y}.

% Two sorted lists of bounded variables, one with a higher first element. The lower list holds the other.
sorted_hull(N) :-
    length(Xs, N), Xs = [First|Rest], foldl(sorted_in_box, Rest, First-[], _-Cs),
    convex_hull(Xs, [First >= 0|Cs], Xs, [First >= 2|Cs], Xs, Hull), length(Hull, M), M =:= N + 1.
sorted_in_box(Y, X-Cs, Y-[Y >= X, Y >= 0, Y =< 100|Cs]).

% The operands share N pentagons, and differ in two more variables, whose hull is a hexagon.
paired_hull(N) :-
    length(As, N), foldl(add_pentagon, As, Bs, [], Cs), append([X, Y|As], Bs, Xs),
    convex_hull(Xs, [X >= 0, X =< 1, Y >= 0, Y =< 1|Cs], Xs, [X >= 2, X =< 3, Y >= 2, Y =< 3|Cs], Xs, Hull),
    length(Hull, M), M =:= 5*N + 6.
add_pentagon(A, B, Cs, [A >= 0, A =< 4, B >= 0, B =< 4, A + B =< 6|Cs]).

% N indices lie below one length, whose range differs between the operands.
indexed_hull(N) :-
    length(Is, N), foldl(add_index(L), Is, [], Cs), Xs = [L|Is],
    convex_hull(Xs, [L >= 1, L =< 9|Cs], Xs, [L >= 5, L =< 20|Cs], Xs, Hull), length(Hull, M), M =:= 2*N + 2.
add_index(L, I, Cs, [I >= 0, I =< L, I =< 1000|Cs]).

% The unit tiles of a square, in a scattered order, cover it.
covered_square(N) :-
    within(0, N, X), within(0, N, Y), Count is N*N, numlist(1, Count, Is),
    foldl(add_tile(N, X, Y), Is, X < 0, Tiles), entailed(Tiles).
add_tile(N, X, Y, I, Others, ((X >= A, X =< A + 1, Y >= B, Y =< B + 1) ; Others)) :-
    K is I*7919 mod (N*N), A is K // N, B is K mod N.

% A sum of products is ground pair by pair, from its end.
scattered_products(N) :-
    length(Xs, N), foldl(add_square, Xs, 0, Sum), {Total = Sum}, reverse(Xs, Ys), maplist(=(2), Ys), Total =:= 4*N.
add_square(X, Sum, Sum + X*X).
