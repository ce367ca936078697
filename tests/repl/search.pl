% Random searches, in which the store must follow unification, cuts and backtracking. A model
% keeps the same constraints as a plain list over other variables, for project/3 to judge.

% Vars and Names are parallel lists: the variables in the store, and those of the model.
pick(Vars-Names, Var, Name) :- random_between(1, 5, I), nth1(I, Vars, Var), nth1(I, Names, Name).

random_step(Both, Goal, Constraint) :-
    pick(Both, X, A), pick(Both, Y, B), pick(Both, Z, C),
    random_between(-2, 2, K),
    random_between(1, 8, Kind),
    nth1(Kind,
         [ (X = Y) - (A = B), (X = K) - (A = K), guard(X, Y, Z) - (A = B, B + C >= 0),
           {X + Y = K*Z} - (A + B = K*C), {X =< Y + K} - (A =< B + K), {X >= K} - (A >= K),
           {X + Y < Z} - (A + B < C), {X =\= Y} - (A =\= B) ],
         Goal - Constraint).

guard(X, X, Z) :- {X + Z >= 0}.

% Each way to take a step. Those that are taken back leave the model as it was.
take(1, Goal, _, _, Next, Next) :- call(Goal).
take(2, Goal, _, _, Next, Next) :- once(( Goal ; true )).
take(3, Goal, _, Model, Next, After) :- ( Goal, After = Next ; After = Model ).
take(4, Goal, _, Model, _, Model) :- \+ \+ Goal.
take(5, Goal, _, Model, _, Model) :- catch(( Goal, throw(back) ), back, true).
take(6, Goal, _, _, Next, Next) :-
    call_residue(Goal, Residue), pairs_values(Residue, Goals), maplist(call, Goals).
take(7, Goal, Vars, _, Next, Next) :- findall(Vars, Goal, [Copy]), Copy = Vars.

search(0, _, _) :- !.
search(Depth, Vars-Names, Model) :-
    random_step(Vars-Names, Goal, Constraint),
    random_between(1, 7, Way),
    (   project([], [Constraint|Model], _)
    ->  (   take(Way, Goal, Vars, Model, [Constraint|Model], After) *-> true
        ;   throw(failed(Goal, Model))
        )
    ;   assertion(\+ Goal), After = Model
    ),
    assertion(agree(Vars, Names, After)),
    Deeper is Depth - 1,
    search(Deeper, Vars-Names, After).

agree(Vars, Names, Model) :-
    term_variables(Vars, Free),
    dump(Free, Fresh, Constraints),
    copy_term_nat(Free-Vars, Fresh-Values),
    maplist([Name, Value, Name = Value]>>true, Names, Values, Equations),
    append(Equations, Constraints, All),
    project(Names, All, Found),
    same_constraints(Found, Model),
    % A variable is bound if the model leaves it one value.
    \+ ( nth1(I, Vars, Var), var(Var), nth1(I, Names, Name),
         project([Name], Model, [_ = N]), number(N) ).

:- begin_tests(search).

test(store_follows_the_search) :-
    forall(between(1, 400, _),
           ( length(Vars, 5), length(Names, 5), forall(search(12, Vars-Names, []), true) )).

:- end_tests(search).
