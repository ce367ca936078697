% library(clpq) on the exact store of the clpq project. docs/swipl.md describes it.

:- encoding(utf8).
:- module(clpq,
          [ {}/1, entailed/1, inf/2, inf/4, sup/2, sup/4, minimize/1, maximize/1,
            bb_inf/3, bb_inf/4, dump/3, ordering/1, clp_type/2,
            op(700, xfx, <=), op(700, xfx, ≤), op(700, xfx, ≥), op(700, xfx, ≠) ]).
:- set_prolog_flag(optimise, true).
% Without autoloading, SWI-Prolog 9.2.9 gets lost in a cycle of imports unless this library is first.
:- if(current_prolog_flag(autoload, false)).
:- use_module(library(debug), []).
:- endif.
:- use_module(clpq_store).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
% The stock library(clpqr/dump) lies beside library(clpr), whatever else is on the library path.
:- absolute_file_name(library(clpr), Stock, [file_type(prolog), access(read)]),
   file_directory_name(Stock, Folder), atom_concat(Folder, '/clpqr/dump', Dump),
   use_module(Dump, [dump/3]).

% A conjunction is told as one batch, up to its first disjunction.
{Formula} :-
    clpq_store:'$conjuncts'(Formula, Parts, HasChoice),
    ( HasChoice == false -> post(Parts) ; post_parts(Parts, Batch, Batch) ).

conjuncts(Formula, Parts, Rest) :- clpq_store:'$conjuncts'(Formula, Own, _), append(Own, Rest, Parts).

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
    \+ \+ ( linked(Formula, State), clpq_store:'$entailed'(State, Formula) ).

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
    linked(Objective-Items, State),
    clpq_store:'$optimum'(State, Search, Objective, Items, Found),
    unlink_idle(Objective-Items),
    (   Found == waits
    ->  suspend(Objective, Goal)
    ;   Found = Kind-Value-Vertex, Result = Kind-Wanted-WantedVertex,
        ( var(Wanted), \+ attvar(Wanted) -> Wanted = Value ; post([Wanted = Value]) ),
        WantedVertex = Vertex
    ).

ordering(Order) :-
    (   var(Order) -> instantiation_error(Order)
    ;   Order = (A < B) -> Items = [A, B]
    ;   Order = (A > B) -> Items = [B, A]
    ;   must_be(list, Order), Items = Order
    ),
    exclude(number, Items, Vars),
    maplist(must_be(var), Vars),
    clpq_epoch:roomy_state(_),
    noted(ordering(Vars), State, _),
    include(var, Vars, Free),
    clpq_store:'$ordering'(State, Free, Depth),
    setarg(2, State, Depth).

clp_type(X, Type) :-
    (   get_attr(X, clpq, _) -> Type = clpq
    ;   get_attr(X, clpqr_itf, Attribute), arg(1, Attribute, Type)
    ).

% library(clpq), library(clpr) and library(clpqr/dump) must all export the same dump/3. So this
% library exports the stock predicate, and takes over the calls that have one of its variables.
take_over_dump :-
    wrap_predicate(clpqr_dump:dump(Targets, Names, Constraints), clpq, Stock,
                   ( clpq:is_ours(Targets) -> clpq:own_dump(Targets, Names, Constraints) ; Stock )),
    wrap_predicate(clpqr_dump:projecting_assert(Clause), clpq, StockAssert,
                   ( clpq:is_ours(Clause) -> clpq:own_projecting_assert(Clause) ; StockAssert )).

:- initialization(take_over_dump, now).
:- initialization(take_over_dump, restore_state).

is_ours(Term) :- term_variables(Term, Vars), member(X, Vars), get_attr(X, clpq, _), !.

% A target that is repeated has one name.
own_dump(Targets, Names, Constraints) :-
    must_be(list(var), Targets),
    term_variables(Targets, Distinct),
    copy_term_nat(Distinct-Targets, Labels-Names),
    projection(Distinct, Labels, Constraints).

% Asserts a clause with the constraints on its variables at the start of its body.
own_projecting_assert(Qualified) :-
    strip_module(Qualified, Module, Clause),
    copy_term(Clause, Plain, Goals),
    ( Plain = (Head :- Body) -> true ; Head = Plain, Body = true ),
    reverse(Goals, LastFirst),
    foldl(guard, LastFirst, Body, Guarded),
    assertz(Module:(Head :- Guarded)).

guard(Goal, Body, (clpq:Goal, Body)).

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
        adopted(Visible, _),
        waiting_on(Visible, Objectives),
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

waiting_on(Vars, Objectives) :-
    term_attvars(Vars, Connected),
    foldl(waiting_for, Connected, Entries, []),
    list_to_set(Entries, Distinct), sort(2, @=<, Distinct, OldestFirst),
    maplist(arg(3), OldestFirst, Objectives).

waiting_for(X, Entries, Rest) :-
    ( get_attr(X, clpq, v(_, _, _, Waiting, _)) -> waiting_in(Waiting, Entries, Rest) ; Entries = Rest ).

% The stock library declares the same predicates safe. Its dump/3 is declared already.
:- multifile sandbox:safe_primitive/1.

sandbox:safe_primitive(clpq:{}(_)).
sandbox:safe_primitive(clpq:entailed(_)).
sandbox:safe_primitive(clpq:inf(_, _)).
sandbox:safe_primitive(clpq:inf(_, _, _, _)).
sandbox:safe_primitive(clpq:sup(_, _)).
sandbox:safe_primitive(clpq:sup(_, _, _, _)).
sandbox:safe_primitive(clpq:minimize(_)).
sandbox:safe_primitive(clpq:maximize(_)).
sandbox:safe_primitive(clpq:bb_inf(_, _, _)).
sandbox:safe_primitive(clpq:bb_inf(_, _, _, _)).
sandbox:safe_primitive(clpq:ordering(_)).
sandbox:safe_primitive(clpq:clp_type(_, _)).
