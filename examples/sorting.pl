% A logic program for argument_sizes.pl to analyse.

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

quicksort([], []).
quicksort([Pivot|Xs], Sorted) :-
    partition(Xs, Pivot, Small, Large),
    quicksort(Small, Front),
    quicksort(Large, Back),
    append(Front, [Pivot|Back], Sorted).

partition([], _, [], []).
partition([X|Xs], Pivot, [X|Small], Large) :- X =< Pivot, partition(Xs, Pivot, Small, Large).
partition([X|Xs], Pivot, Small, [X|Large]) :- X > Pivot, partition(Xs, Pivot, Small, Large).

% Keeps one of each run of equal items.
compress([], []).
compress([X], [X]).
compress([X,X|Xs], Ys) :- compress([X|Xs], Ys).
compress([X,Y|Xs], [X|Ys]) :- X \== Y, compress([Y|Xs], Ys).
