% The store's predicates that call a goal, or that are another's short form.

call_residue(Goal, Residue) :-
    '$waiting'(Before),
    '$open_scope'(Scope),
    call(Goal),
    '$waiting'(After),
    partition('$among'(Before), After, Kept, Objectives),
    ( Objectives == [] -> true ; '$set_waiting'(Kept) ),
    '$residuate'(Scope, Constraints),
    maplist('$braced', Constraints, Posts),
    reverse(Objectives, OldestFirst),
    append(Posts, OldestFirst, Goals),
    maplist('$with_variables', Goals, Residue).

'$among'(Goals, Goal) :- member(Other, Goals), Other == Goal, !.
'$braced'(Constraint, {Constraint}).
'$with_variables'(Goal, Vars-Goal) :- term_variables(Goal, Vars).

% The last argument is a tolerance of library(clpr), which exact numbers do not need.
bb_inf(Integers, Objective, Infimum, Vertex, _) :- bb_inf(Integers, Objective, Infimum, Vertex).

clp_type(Var, clpq) :- attvar(Var).
