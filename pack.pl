name(clpq).
version('0.1.0').
title('An exact and fast library(clpq), with projection and convex hulls').
keywords([clp, constraints, rationals, polyhedra]).
