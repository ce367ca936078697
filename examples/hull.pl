% The convex hull of the point (0,1) and the half-line X = Y, X >= 0, from Benoy, King and
% Mesnard, "Computing convex hulls with a linear solver".

?- convex_hull([X1,Y1], [X1 = 0, Y1 = 1], [X2,Y2], [X2 >= 0, Y2 = X2], [X,Y], Hull).
