% Keeps a thread's C++ store in step with Prolog's variables.
%
% The state is one term in a global variable, which setarg/3 changes and backtracking restores:
%
%     state(Store, Depth, Count, Table, Waiting, Log)
%
% Prolog does not tell the store when it backtracks. Instead each foreign call first undoes the
% store to Depth marks, and then gives it Count variables. Waiting lists the objectives that are not
% linear yet, and Log what was posted inside take_residue/3, the latest first. Outside it, Log is
% empty.
%
% A constrained variable has the attribute v(Self, Slot, Cells), and that very term is argument Slot
% of Table. Cells is a nested list of cell(Spent, Item), one for each item that mentions the
% variable. A copy of the variable has an attribute that is not in the table. On first use it is
% adopted: its items are posted again.

:- module(clpq_store, [state/1, post/1, adopted/2, linked/2, note/2, suspend/2, take_residue/3]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- set_prolog_flag(optimise, true).
:- prolog_load_context(directory, Here),
   directory_file_path(Here, 'clpq4pl.so', Library),
   use_foreign_library(Library).
:- create_prolog_flag(clpq_exact, true, [access(read_only), keep(true)]).

state(State) :- nb_current(clpq_state, State), !.
state(State) :-
    '$new_store'(Store),
    functor(Table, table, 64),
    nb_setval(clpq_state, state(Store, 0, 0, Table, [], [])),
    ( thread_self(main) -> true ; thread_at_exit('$free_store'(Store)) ),
    nb_getval(clpq_state, State).

%!  post(+Constraints) tells a list of constraints as one batch.
post(Constraints) :-
    '$settle'(Constraints, Rest),
    (   Rest == []
    ->  true
    ;   state(State), note(Rest, State), tell(State, Rest)
    ).

tell(State, Constraints) :-
    '$tell'(State, Constraints, Depth, Own, Vars, Values),
    setarg(2, State, Depth),
    ( Vars == [] -> true ; release(Own), Vars = Values ),
    State = state(_, _, _, _, Waiting, _),
    ( Waiting == [] -> true ; retry(State, Waiting) ).

release([]).
release([X|Xs]) :- del_attr(X, clpq), release(Xs).

%!  linked(+Term, -State) makes the store know each variable of Term.
linked(Term, State) :-
    state(State),
    term_variables(Term, Vars),
    link(Vars, State, []).

%!  note(+Item, +State) does the same, and keeps Item with its variables, for their copies.
note(Item, State) :-
    term_variables(Item, Vars),
    (   Vars == []
    ->  true
    ;   Cell = cell(_, Item),
        link(Vars, State, Cell),
        log(Cell, State)
    ).

log(Entry, State) :-
    State = state(_, _, _, _, _, Log),
    ( Log == [] -> true ; setarg(6, State, [Entry|Log]) ).

link([], _, _).
link([X|Xs], State, Cell) :-
    State = state(_, _, Count, Table, _, _),
    (   nonvar(X)
    ->  link(Xs, State, Cell)
    ;   get_attr(X, clpq, Attribute)
    ->  Attribute = v(_, Slot, Cells),
        (   arg(Slot, Table, Listed), same_term(Listed, Attribute)
        ->  setarg(3, Attribute, [Cell|Cells]), link(Xs, State, Cell)
        ;   adopt_copies([X], State), link([X|Xs], State, Cell)
        )
    ;   Slot is Count + 1,
        Attribute = v(X, Slot, [Cell]),
        (   arg(Slot, Table, Attribute)
        ->  setarg(3, State, Slot), put_attr(X, clpq, Attribute), link(Xs, State, Cell)
        ;   double_table(State), link([X|Xs], State, Cell)
        )
    ).

double_table(State) :-
    arg(4, State, Old), Old =.. [_|Used],
    same_length(Used, Free), append(Used, Free, All),
    Table =.. [table|All], setarg(4, State, Table).

is_original(Attribute, State) :-
    Attribute = v(_, Slot, _), State = state(_, _, _, Table, _, _),
    arg(Slot, Table, Listed), same_term(Listed, Attribute).

% Copies

%!  adopted(+Term, -State) adopts the copies in Term. A question does so before it backtracks, so
%   that the next question finds them adopted.
adopted(Term, State) :- state(State), term_variables(Term, Vars), adopt_copies(Vars, State).

adopt_copies([], _).
adopt_copies([X|Xs], State) :-
    (   get_attr(X, clpq, Attribute), \+ is_original(Attribute, State)
    ->  del_attr(X, clpq), adopt(Attribute, State)
    ;   true
    ),
    adopt_copies(Xs, State).

% Unifying a copy with its original or with another copy repeats constraints. One of each is kept.
adopt(v(_, _, Cells), State) :-
    unspent([Cells], State, [], Items),
    (   Items == []
    ->  true
    ;   partition(is_list, Items, Batches, Goals),
        append(Batches, All),
        list_to_set(All, Constraints),
        note(Constraints, State),
        tell(State, Constraints),
        maplist(resume, Goals)
    ).

% Collects the items of the cells and of the copies that they mention, and makes those plain
% variables.
unspent([], _, Items, Items).
unspent([Next|Rest], State, Items0, Items) :-
    (   Next = [First|Others]
    ->  unspent([First, Others|Rest], State, Items0, Items)
    ;   Next = cell(Spent, Item), var(Spent)
    ->  Spent = true,
        term_variables(Item, Vars),
        foldl(take_cells(State), Vars, Rest, More),
        unspent(More, State, [Item|Items0], Items)
    ;   unspent(Rest, State, Items0, Items)
    ).

take_cells(State, X, Rest, More) :-
    (   get_attr(X, clpq, Attribute), \+ is_original(Attribute, State)
    ->  del_attr(X, clpq), arg(3, Attribute, Cells), More = [Cells|Rest]
    ;   More = Rest
    ).

% Unification

clpq:attr_unify_hook(Attribute, Value) :-
    (   ( var(Value) ; rational(Value) )
    ->  state(State), unified(Attribute, Value, State)
    ;   type_error(rational, Value)
    ).

unified(Attribute, Value, State) :-
    (   \+ is_original(Attribute, State)
    ->  adopt(Attribute, State)
    ;   Attribute = v(_, Slot, Cells),
        (   nonvar(Value)
        ->  tell(State, ['$slot'(Slot) = Value])
        ;   get_attr(Value, clpq, Other), \+ is_original(Other, State)
        ->  put_attr(Value, clpq, Attribute), adopt(Other, State)
        ;   get_attr(Value, clpq, Other)
        ->  Other = v(_, OtherSlot, OtherCells),
            setarg(3, Other, [Cells|OtherCells]),
            Equation = ('$slot'(Slot) = '$slot'(OtherSlot)),
            log(alias(Equation), State),
            tell(State, [Equation])
        ;   put_attr(Value, clpq, Attribute)
        )
    ).

% Objectives that wait

%!  suspend(+Objective, +Goal) runs Goal again after the next change to the store.
suspend(Objective, Goal) :-
    state(State),
    Entry = waiting(_, Objective, Goal),
    note(Entry, State),
    arg(5, State, Waiting),
    setarg(5, State, [Entry|Waiting]).

retry(State, Waiting) :-
    partition(still_waits(State), Waiting, Kept, Due),
    setarg(5, State, Kept),
    reverse(Due, OldestFirst),
    maplist(resume, OldestFirst).

still_waits(State, waiting(Done, Objective, _)) :-
    var(Done),
    \+ ( linked(Objective, State), '$is_linear'(State, Objective) ).

resume(waiting(Done, _, Goal)) :- ( var(Done) -> Done = true, clpq:Goal ; true ).
resume(ordering(Vars)) :- clpq:ordering(Vars).

% Residuation

%!  take_residue(:Goal, -Constraints, -Objectives) runs Goal, and takes out of the store what it
%   posted.
:- meta_predicate take_residue(0, -, -).
take_residue(Goal, Constraints, Objectives) :-
    state(State),
    term_attvars(Goal, Before), adopt_copies(Before, State),
    '$tell'(State, [], Depth, _, _, _), setarg(2, State, Depth),
    arg(3, State, Count), arg(6, State, Outer),
    setarg(6, State, [Start|Outer]),
    call_residue_vars(Goal, Made),
    adopt_copies(Made, State),
    arg(6, State, Log),
    withdraw(Log, Start, Aliases, [], Objectives),
    ( Outer == [] -> setarg(6, State, []) ; true ),
    '$residuate'(State, Depth, Aliases, Later, Residue),
    setarg(2, State, Later),
    exclude(is_trivial, Residue, Constraints),
    arg(3, State, Last),
    unlink(Last, Count, State).

withdraw([Entry|Log], Start, Aliases, Objectives0, Objectives) :-
    (   var(Entry)
    ->  (   Entry == Start
        ->  Aliases = [], Objectives = Objectives0
        ;   withdraw(Log, Start, Aliases, Objectives0, Objectives)
        )
    ;   Entry = alias(Equation)
    ->  Aliases = [Equation|More], withdraw(Log, Start, More, Objectives0, Objectives)
    ;   Entry = cell(true, Item),
        (   Item = waiting(Done, _, Goal), var(Done)
        ->  Done = true, Objectives1 = [Goal|Objectives0]
        ;   Objectives1 = Objectives0
        ),
        withdraw(Log, Start, Aliases, Objectives1, Objectives)
    ).

is_trivial(Left = Right) :- Left == Right.

% The variables that the goal brought to the store are plain again, unless one is also an older
% variable.
unlink(Slot, Count, State) :-
    (   Slot =:= Count
    ->  true
    ;   arg(4, State, Table), arg(Slot, Table, Attribute), arg(1, Attribute, X),
        (   get_attr(X, clpq, v(_, Own, Cells)), Own > Count, \+ has_live_cell(Cells)
        ->  del_attr(X, clpq)
        ;   true
        ),
        Earlier is Slot - 1,
        unlink(Earlier, Count, State)
    ).

has_live_cell(cell(Spent, _)) :- var(Spent).
has_live_cell([First|Others]) :- ( has_live_cell(First) -> true ; has_live_cell(Others) ).
