% library(clpq) on the exact store of the clpq project. docs/swipl.md describes it.

:- module(clpq,
          [ {}/1, entailed/1, inf/2, inf/4, sup/2, sup/4, minimize/1, maximize/1,
            bb_inf/3, bb_inf/4, dump/3, ordering/1, clp_type/2 ]).
:- set_prolog_flag(optimise, true).
:- use_module(clpq_store).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).

% A conjunction is told as one batch, up to its first disjunction.
{Formula} :-
    (   acyclic_term(Formula)
    ->  (   is_batch(Formula, Batch, [])
        ->  post(Batch)
        ;   conjuncts(Formula, Parts, []), post_parts(Parts, Batch, Batch)
        )
    ;   type_error(acyclic_term, Formula)
    ).

is_batch(Formula, Parts, Rest) :-
    nonvar(Formula),
    (   Formula = (A, B)
    ->  is_batch(A, Parts, Middle), is_batch(B, Middle, Rest)
    ;   \+ Formula = (_ ; _), Parts = [Formula|Rest]
    ).

conjuncts(Part, _, _) :- var(Part), !, throw(instantiation_error({Part}, 1)).
conjuncts((A, B), Parts, Rest) :- !, conjuncts(A, Parts, Middle), conjuncts(B, Middle, Rest).
conjuncts(Part, [Part|Rest], Rest).

post_parts([], Batch, []) :- post(Batch).
post_parts([Part|Parts], Batch, End) :-
    (   Part = (A ; B)
    ->  End = [], post(Batch),
        ( conjuncts(A, More, Parts) ; conjuncts(B, More, Parts) ),
        post_parts(More, Next, Next)
    ;   End = [Part|Later], post_parts(Parts, Batch, Later)
    ).

entailed(Formula) :-
    must_be(acyclic, Formula),
    adopted(Formula, State),
    \+ \+ ( linked(Formula, State), covers([Formula], [], [], State) ).

% Whether one of the formulas holds at every solution. A conjunction is split only if the literals
% so far do not suffice.
covers([], Literals, Conjunctions, State) :-
    (   clpq_store:'$entails_any'(State, Literals)
    ->  true
    ;   Conjunctions = [(A, B)|Others],
        covers([A], Literals, Others, State),
        covers([B], Literals, Others, State)
    ).
covers([Formula|Formulas], Literals, Conjunctions, State) :-
    (   var(Formula) -> instantiation_error(Formula)
    ;   Formula = (A ; B) -> covers([A, B|Formulas], Literals, Conjunctions, State)
    ;   Formula = (_, _) -> covers(Formulas, Literals, [Formula|Conjunctions], State)
    ;   covers(Formulas, [Formula|Literals], Conjunctions, State)
    ).

inf(Objective, Least) :- optimum(inf, Objective, [], _-Least-_, inf(Objective, Least)).
sup(Objective, Most) :- optimum(sup, Objective, [], _-Most-_, sup(Objective, Most)).

inf(Objective, Least, Vars, Vertex) :-
    optimum(inf, Objective, Vars, _-Least-Vertex, inf(Objective, Least, Vars, Vertex)).
sup(Objective, Most, Vars, Vertex) :-
    optimum(sup, Objective, Vars, _-Most-Vertex, sup(Objective, Most, Vars, Vertex)).

bb_inf(Integers, Objective, Least) :-
    optimum(bb_inf, Objective, Integers, _-Least-_, bb_inf(Integers, Objective, Least)).
bb_inf(Integers, Objective, Least, Vertex) :-
    optimum(bb_inf, Objective, Integers, _-Least-Vertex,
            bb_inf(Integers, Objective, Least, Vertex)).

minimize(Objective) :- fix_at(inf, Objective, minimize(Objective)).
maximize(Objective) :- fix_at(sup, Objective, maximize(Objective)).

fix_at(Search, Objective, Goal) :-
    optimum(Search, Objective, [], attained-Value-_, Goal),
    ( var(Value) -> true ; post([Objective = Value]) ).

% Result is Kind-Value-Vertex. While the objective is not linear, Goal waits and Result stays as it
% is.
optimum(Search, Objective, Items, Result, Goal) :-
    must_be(list, Items),
    adopted(Objective-Items, State),
    findall(Found,
            ( linked(Objective-Items, _),
              clpq_store:'$optimum'(State, Search, Objective, Items, Found) ),
            [Found]),
    ( Found == waits -> suspend(Objective, Goal) ; Result = Found ).

ordering(Order) :-
    (   var(Order) -> instantiation_error(Order)
    ;   Order = (A < B) -> Items = [A, B]
    ;   Order = (A > B) -> Items = [B, A]
    ;   must_be(list, Order), Items = Order
    ),
    exclude(number, Items, Vars),
    maplist(must_be(var), Vars),
    state(State),
    note(ordering(Vars), State),
    include(var, Vars, Free),
    clpq_store:'$ordering'(State, Free, Depth),
    setarg(2, State, Depth).

clp_type(X, Type) :-
    (   get_attr(X, clpq, _) -> Type = clpq
    ;   get_attr(X, clpqr_itf, Attribute), arg(1, Attribute, Type)
    ).

% The variables of library(clpr) belong to the stock dump/3.
dump([], [], []) :- !.
dump(Targets, Names, Constraints) :-
    must_be(list(var), Targets),
    (   member(X, Targets), get_attr(X, clpqr_itf, _)
    ->  clpqr_dump:dump(Targets, Names, Constraints)
    ;   same_length(Targets, Names),
        term_variables(Targets, Distinct), same_length(Targets, Distinct),
        projection(Targets, Names, Constraints)
    ).

% Adopting a copy binds no variable: all that its constraints ground was bound before it was copied.
projection(Targets, Names, Constraints) :-
    adopted(Targets, State),
    constrained(Targets, Names, Vars, Labels),
    clpq_store:'$dump'(State, Vars, Labels, Constraints).

constrained([], [], [], []).
constrained([X|Xs], [Name|Names], Vars, Labels) :-
    (   get_attr(X, clpq, _)
    ->  Vars = [X|Vars1], Labels = [Name|Labels1]
    ;   Vars = Vars1, Labels = Labels1
    ),
    constrained(Xs, Names, Vars1, Labels1).

% copy_term/3 and the toplevel ask each variable in turn. The first gives the goals for all,
% projected onto the variables of the term that is being copied, and then takes the attributes away.
attribute_goals(X, Goals, Rest) :-
    (   get_attr(X, clpq, _)
    ->  copied_term(X, Term),
        visible_variables([Term], [], Visible),
        adopted(Visible, State),
        waiting_on(Visible, State, Objectives),
        term_variables(Visible-Objectives, Targets),
        projection(Targets, Targets, Constraints),
        (   Constraints == []
        ->  Posts = Objectives
        ;   comma_list(All, Constraints), Posts = [{All}|Objectives]
        ),
        append(Posts, Rest, Goals),
        term_attvars(X-Term, Done),
        maplist(forget, Done)
    ;   Goals = Rest
    ).

forget(X) :- del_attr(X, clpq).

% copy_term/3 calls us from a findall/3 whose template holds the term. The garbage collector may
% have cleared the arguments of its own frame.
copied_term(X, Term) :-
    (   prolog_current_frame(Frame),
        enclosing_template(Frame, 16, Template), nonvar(Template), Template = Copied-_,
        term_attvars(Copied, Vars), member(Y, Vars), Y == X
    ->  Term = Copied
    ;   term_attvars(X, Term)
    ).

enclosing_template(Frame, Levels, Template) :-
    (   prolog_frame_attribute(Frame, predicate_indicator, '$bags':findall_loop/4)
    ->  prolog_frame_attribute(Frame, argument(1), Template)
    ;   succ(Fewer, Levels),
        prolog_frame_attribute(Frame, parent, Parent),
        enclosing_template(Parent, Fewer, Template)
    ).

% The variables of the terms, and those in the attributes of other libraries on them.
visible_variables(Terms, Seen, Visible) :-
    term_variables(Seen-Terms, All),
    append(Seen, New, All),
    (   New == []
    ->  Visible = All
    ;   foldl(other_attributes, New, Values, []), visible_variables(Values, All, Visible)
    ).

other_attributes(X, Values, Rest) :-
    ( get_attrs(X, Attributes) -> values_in(Attributes, Values, Rest) ; Values = Rest ).

values_in([], Rest, Rest).
values_in(att(Module, Value, More), Values, Rest) :-
    ( Module == clpq -> Values = Others ; Values = [Value|Others] ),
    values_in(More, Others, Rest).

waiting_on(Vars, State, Objectives) :-
    arg(5, State, Waiting),
    (   Waiting == []
    ->  Objectives = []
    ;   term_attvars(Vars, Connected), foldl(add_if_on(Connected), Waiting, [], Objectives)
    ).

add_if_on(Connected, waiting(Done, Objective, Goal), Goals, More) :-
    (   var(Done), term_variables(Objective, Own), member(X, Own), member(Y, Connected), X == Y
    ->  More = [Goal|Goals]
    ;   More = Goals
    ).
