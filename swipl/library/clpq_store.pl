% Keeps a thread's C++ store in step with Prolog's variables. clpq_epoch.pl describes State.
%
% A constrained variable has the attribute v(Self, Slot, Cells, Waiting, Token). If the store knows
% the variable, Token is the state's own, and the attribute is at Slot in the epoch's table. Cells is a nested list of
% cell(Status, Time, Item, Vars), one for each item that mentions the variable. An item is a list of
% constraints, or an ordering. Waiting is a nested list of waiting(Status, Time, Goal), one for each
% objective that waits for the variable. Status is `live`, until setarg/3 makes it `spent`. It must
% not be a variable: in a cyclic attribute, copy_term/2 of SWI-Prolog 9.0.4 leaves some of those shared.
%
% The attribute of a copy, or of a variable of an earlier epoch, has another Token. On first use
% such a variable is adopted: its items are posted again.

:- module(clpq_store, [post/1, adopted/2, linked/2, unlink_idle/1, noted/3,
                       suspend/2, waiting_in/3]).
:- use_module(clpq_epoch).
:- use_module(library(apply), [foldl/4, maplist/2, partition/4]).
:- use_module(library(error), [type_error/2]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- set_prolog_flag(optimise, true).

:- multifile user:file_search_path/2.
:- dynamic user:file_search_path/2.

% A build on LibBF has other types behind the calls that pass big numbers.
:- if(\+ current_prolog_flag(gmp_version, _)).
:- throw(error(existence_error(feature, gmp), context(_, 'clpq needs a SWI-Prolog that uses GMP'))).
:- endif.
:- prolog_load_context(directory, Here), assertz(user:file_search_path(foreign, Here)).
:- use_foreign_library(foreign(clpq4pl)).
:- create_prolog_flag(clpq_exact, true, [access(read_only), keep(true)]).

%!  post(+Constraints) tells a list of constraints as one batch.

post(Constraints) :-
    '$settle'(Constraints, Rest),
    (   Rest == []
    ->  true
    ;   roomy_state(State),
        link_all(Rest, State, Vars),
        tell(State, Rest, Vars)
    ).

% The constraints are kept with Vars. A variable that cancels out of them must stay plain, so they
% are then kept in the form that the store has read.
tell(State, Constraints, Vars) :-
    '$tell'(State, [Constraints], Depth, Normal, Own, Ground, Values),
    setarg(2, State, Depth),
    (   Vars == [] -> true
    ;   var(Normal) -> keep(Vars, Constraints, State)
    ;   term_variables(Normal, Used), keep(Used, Normal, State), unlink_idle(Vars)
    ),
    ( Ground == [] -> true ; bind(Own, Ground, Values) ).

bind(Own, Ground, Values) :- release(Own, Waiting), Ground = Values, wake(Waiting).

release([], []).
release([X|Xs], Waiting) :-
    get_attr(X, clpq, v(_, _, _, Own, _)),
    del_attr(X, clpq),
    ( Own == [] -> Waiting = More ; Waiting = [Own|More] ),
    release(Xs, More).

%!  unlink_idle(+Term) makes the variables of Term plain again, unless something mentions them.

unlink_idle(Term) :- term_variables(Term, Vars), maplist(unlink_if_idle, Vars).

unlink_if_idle(X) :- ( get_attr(X, clpq, v(_, _, [], [], _)) -> del_attr(X, clpq) ; true ).

% Constraints join a recent cell on the same variables, where they may replace weaker ones. So a
% bound that is tightened again and again does not make copies larger.
keep([], _, _).
keep([X|Xs], Constraints, State) :-
    get_attr(X, clpq, v(_, _, Cells, _, _)),
    (   arg(6, State, []), recent_cell(Cells, 4, [X|Xs], Cell)
    ->  arg(3, Cell, Old), append(Constraints, Old, All),
        pruned(All, Kept), setarg(3, Cell, Kept)
    ;   add_cell([X|Xs], Constraints, State)
    ).

pruned(All, Kept) :- ( All = [_, _, _|_] -> '$strongest'(All, Kept) ; Kept = All ).

recent_cell([First|Others], Tries, Vars, Cell) :-
    (   First = cell(live, _, Item, Own), Own == Vars, Item = [_|_],
        \+ Item = [_, _, _, _, _, _, _, _|_]
    ->  Cell = First
    ;   Tries > 1, Fewer is Tries - 1, recent_cell(Others, Fewer, Vars, Cell)
    ).

add_cell(Vars, Item, State) :-
    statistics(inferences, Time),
    Cell = cell(live, Time, Item, Vars), add_to(Vars, 3, Cell), log(Cell, State).

add_to([], _, _).
add_to([X|Xs], Field, Entry) :-
    get_attr(X, clpq, Attribute),
    arg(Field, Attribute, Entries), setarg(Field, Attribute, [Entry|Entries]),
    add_to(Xs, Field, Entry).

log(Entry, State) :-
    State = state(_, _, _, _, _, Log, _, _),
    ( Log == [] -> true ; setarg(6, State, [Entry|Log]) ).

%!  linked(+Term, -State) makes the store know each variable of Term.

linked(Term, State) :- state(State), link_all(Term, State, _).

%!  noted(+Item, -State, -Vars) does the same, and keeps Item with its variables, for their copies.

noted(Item, State, Vars) :- state(State), link_all(Item, State, Vars), add_cell(Vars, Item, State).

link_all(Term, State, Vars) :-
    term_variables(Term, Found),
    link(Found, State, Strangers),
    (   Strangers == []
    ->  Vars = Found
    ;   adopt_copies(Strangers, State), state(State), link_all(Term, State, Vars)
    ).

link([], _, []).
link([X|Xs], State, Strangers) :-
    State = state(_, _, Count, Token, Epoch, _, _, _),
    (   get_attr(X, clpq, v(_, _, _, _, Own))
    ->  ( same_term(Own, Token) -> More = Strangers ; Strangers = [X|More] )
    ;   attvar(X), is_of_clpr(X)
    ->  refuse_clpr(X)
    ;   Slot is Count + 1,
        Attribute = v(X, Slot, [], [], Token),
        slot_attribute(Epoch, Slot, Attribute),
        setarg(3, State, Slot), put_attr(X, clpq, Attribute), More = Strangers
    ),
    link(Xs, State, More).

is_of_clpr(X) :- ( get_attr(X, clpqr_itf, _) -> true ; get_attr(X, clpqr_geler, _) ).

refuse_clpr(X) :-
    throw(error(permission_error('mix CLP(Q) variables with', 'CLP(R) variables:', X), context(_))).

is_known(v(_, _, _, _, Own), state(_, _, _, Token, _, _, _, _)) :- same_term(Own, Token).

is_stranger(X, State, Attribute) :- get_attr(X, clpq, Attribute), \+ is_known(Attribute, State).

% Adoption

%!  adopted(+Term, -State) adopts the variables of Term that need it. A question does so before it
%   backtracks, so that the next question finds them adopted.

adopted(Term, State) :-
    state(State), arg(5, State, Epoch),
    term_variables(Term, Vars), adopt_copies(Vars, State),
    (   state(State), arg(5, State, Now), same_term(Now, Epoch)
    ->  true
    ;   adopted(Term, State)  % A goal that woke has ended the epoch.
    ).

adopt_copies([], _).
adopt_copies([X|Xs], State) :-
    (   is_stranger(X, State, Attribute)
    ->  del_attr(X, clpq), state(State), adopt(Attribute, X, State)
    ;   true
    ),
    adopt_copies(Xs, State).

% X had the attribute, and may be bound by now. The batches are told in their old order, since the
% store's speed depends on that.
adopt(v(_, _, Cells, Waiting, Token), X, State) :-
    unspent([Cells], State, [], Timed, [X-Waiting], Pairs),
    keysort(Timed, Sorted), pairs_values(Sorted, Items),
    partition(is_list, Items, Repeated, Orderings),
    ( Repeated = [_, _|_] -> list_to_set(Repeated, Batches) ; Batches = Repeated ),
    link_all(Batches, State, _),
    maplist(wait_again(State), Pairs),
    maplist(order_again, Orderings),
    (   arg(4, State, Own), Own == Token  % It is no copy.
    ->  length(Items, Size), note_adopted(Size, State)
    ;   true
    ),
    maplist(keep_again(State), Batches),
    '$tell'(State, Batches, Depth, _, Released, Ground, Values),
    setarg(2, State, Depth),
    bind(Released, Ground, Values).

keep_again(State, Batch) :- term_variables(Batch, Vars), keep(Vars, Batch, State).

wait_again(State, X-Waiting) :-
    ( Waiting \== [], var(X) -> link_all(X, State, _), add_to([X], 4, Waiting) ; true ).

order_again(ordering(Items)) :-
    term_variables(Items, Vars), catch(clpq:ordering(Vars), error(domain_error(_, _), _), true).

% Collects the items of the cells and of the strangers that they mention. Those become plain
% variables, and each gives a pair with its waiting objectives.
unspent([], _, Items, Items, Pairs, Pairs).
unspent([Next|Rest], State, Items0, Items, Pairs0, Pairs) :-
    (   Next = [First|Others]
    ->  unspent([First, Others|Rest], State, Items0, Items, Pairs0, Pairs)
    ;   Next = cell(live, Time, Item, _)
    ->  setarg(1, Next, spent),
        term_variables(Item, Vars),
        foldl(take_cells(State), Vars, Rest-Pairs0, More-Pairs1),
        unspent(More, State, [Time-Item|Items0], Items, Pairs1, Pairs)
    ;   unspent(Rest, State, Items0, Items, Pairs0, Pairs)
    ).

take_cells(State, X, Rest-Pairs, Result) :-
    (   is_stranger(X, State, Attribute)
    ->  Attribute = v(_, _, Cells, Waiting, _),
        del_attr(X, clpq), Result = [Cells|Rest]-[X-Waiting|Pairs]
    ;   Result = Rest-Pairs
    ).

% Unification

clpq:attr_unify_hook(Attribute, Value) :-
    state(State),
    (   rational(Value)
    ->  bound(Attribute, Value, State)
    ;   var(Value)
    ->  ( is_of_clpr(Value) -> refuse_clpr(Value) ; aliased(Attribute, Value, State) )
    ;   compound(Value), arg(3, Attribute, Cells), only_waits(Cells, Value)
    ->  replaced(Attribute, State)
    ;   type_error(rational, Value)
    ),
    arg(4, Attribute, Waiting),
    wake(Waiting).

bound(Attribute, Value, State) :-
    (   is_known(Attribute, State)
    ->  arg(2, Attribute, Slot), tell(State, ['$slot'(Slot) = Value], [])
    ;   adopt(Attribute, Value, State)
    ).

aliased(Attribute, Value, State) :-
    Attribute = v(_, Slot, Cells, _, _),
    (   \+ is_known(Attribute, State)
    ->  adopt(Attribute, Value, State)
    ;   is_stranger(Value, State, Other)
    ->  put_attr(Value, clpq, Attribute), adopt(Other, Value, State)
    ;   get_attr(Value, clpq, v(_, OtherSlot, _, _, _))
    ->  add_to([Value], 3, Cells),
        Equation = ('$slot'(Slot) = '$slot'(OtherSlot)),
        log(alias(Equation), State),
        tell(State, [Equation], [])
    ;   put_attr(Value, clpq, Attribute)
    ).

% As in the stock library, a variable of nonlinear constraints alone may become an expression. The
% constraints now have that expression in its place, so this puts a variable back to test them.
only_waits(cell(Status, _, Item, _), Value) :-
    (   Status == live, is_list(Item)
    ->  \+ ( member(Constraint, Item), put_back(Constraint, Value, X, Before),
             term_variables(Before, Vars), member(Y, Vars), Y == X,
             copy_term_nat(Before, Plain), linked(Plain, State),
             Plain =.. [_, Left, Right], '$is_linear'(State, Left - Right) )
    ;   true
    ).
only_waits([], _).
only_waits([First|Others], Value) :- only_waits(First, Value), only_waits(Others, Value).

put_back(Term, Value, X, Before) :-
    (   \+ compound(Term) -> Before = Term
    ;   same_term(Term, Value) -> Before = X
    ;   Term =.. [Name|Parts], put_back_all(Parts, Value, X, Old), Before =.. [Name|Old]
    ).

put_back_all([], _, _, []).
put_back_all([Part|Parts], Value, X, [Old|Olds]) :-
    put_back(Part, Value, X, Old), put_back_all(Parts, Value, X, Olds).

% The store keeps the old constraints too, on a variable that is now hidden. A new epoch drops them.
replaced(Attribute, State) :-
    ( arg(6, State, []) -> new_epoch(State) ; true ),
    adopt(Attribute, 0, State).

% Objectives that wait

%!  suspend(+Objective, +Goal) runs Goal again when a variable of Objective is bound or unified.

suspend(Objective, Goal) :-
    state(State),
    link_all(Objective, State, Vars),
    statistics(inferences, Time),
    Entry = waiting(live, Time, Goal),
    add_to(Vars, 4, Entry),
    log(Entry, State).

wake(Waiting) :-
    (   Waiting == []
    ->  true
    ;   waiting_in(Waiting, Entries, []), sort(2, @=<, Entries, OldestFirst), maplist(resume, OldestFirst)
    ).

resume(Entry) :- ( Entry = waiting(live, _, Goal) -> setarg(1, Entry, spent), clpq:Goal ; true ).

%!  waiting_in(+Waiting, -Entries, ?Rest) lists the entries of a nested list that still wait.

waiting_in(Waiting, Entries, Rest) :-
    (   Waiting = [First|Others] -> waiting_in(First, Entries, More), waiting_in(Others, More, Rest)
    ;   Waiting = waiting(live, _, _) -> Entries = [Waiting|Rest]
    ;   Entries = Rest
    ).
