% Draws the hull of hull.pl, as the README shows it:
%
%     clpq examples/plot.pl -g "draw('hull.svg')"

draw(File) :-
    Point = [X = 0, Y = 1],
    HalfLine = [X >= 0, Y = X],
    convex_hull([X,Y], Point, [X,Y], HalfLine, [X,Y], Hull),
    plot(File, [X,Y], ['X = 0, Y = 1'-Point, 'X = Y, X ≥ 0'-HalfLine, 'their hull'-Hull]).

% The steps of the analysis in docs/tutorial.md.
draw_steps(File) :-
    Wedge = [B >= 0, A >= B],
    plot(File, [A,B], ['after widening'-Wedge, 'two steps'-[A =< 2|Wedge], 'one step'-[A =< 1|Wedge]]).
