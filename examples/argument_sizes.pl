% Infers how the sizes of a logic program's arguments are related, which is the job that Benoy,
% King and Mesnard wrote their convex hull for.
%
%     clpq examples/argument_sizes.pl                    analyses sorting.pl
%     clpq examples/argument_sizes.pl -- program.pl
%
% The size of a term is its length as a list, and 0 for any other term. Each predicate has a
% polyhedron that holds the argument sizes of all its ground successes. It starts empty. A clause
% gives the projection, onto its head, of what is known of its body. That is joined to the
% polyhedron by a convex hull, or in later rounds by widening, until no clause adds anything.

:- use_module(library(clpq)).
:- initialization(main, main).

:- dynamic sample/1.
:- prolog_load_context(directory, Here),
   atom_concat(Here, '/sorting.pl', File),
   assertz(sample(File)).

main :-
    current_prolog_flag(argv, Given),
    ( Given == [] -> sample(File), Files = [File] ; Files = Given ),
    maplist(analyse, Files).

analyse(File) :-
    argument_sizes(File, Table),
    forall(member(Entry, Table), print_entry(Entry)).

% Table has an entry Name/Arity-Relation for each predicate. Relation is sizes(Vars, Constraints),
% or none for a predicate that cannot succeed.
argument_sizes(File, Table) :-
    read_file_to_terms(File, Terms, []),
    findall(Rule, (member(Term, Terms), rule(Term, Rule)), Rules),
    findall(Name/Arity, (member((Head :- _), Rules), functor(Head, Name, Arity)), Found),
    list_to_set(Found, Predicates),
    findall(Predicate-(0-none), member(Predicate, Predicates), Start),
    fixpoint(Rules, Start, Final),
    findall(Predicate-Relation, member(Predicate-(_-Relation), Final), Table).

rule((:- _), _) :- !, fail.
rule((?- _), _) :- !, fail.
rule(Term, Rule) :-
    expand_term(Term, Clause),
    ( Clause = (_ :- _) -> Rule = Clause ; Rule = (Clause :- true) ).

% In a state, each relation comes with the number of times that it has grown.
fixpoint(Rules, State, Final) :-
    maplist(update(Rules, State), State, Next),
    ( Next == State -> Final = State ; fixpoint(Rules, Next, Final) ).

update(Rules, State, Predicate-(Count-Old), Predicate-Updated) :-
    findall(Relation, clause_relation(Rules, State, Predicate, Relation), Relations),
    foldl(combine(convex_hull), Relations, Old, Joined),
    (   within(Joined, Old)
    ->  Updated = Count-Old
    ;   ( Count < 3 -> New = Joined ; combine(widen_naturals, Joined, Old, New) ),
        Grown is Count + 1,
        Updated = Grown-New
    ).

combine(_, Relation, none, Relation) :- !.
combine(Operation, sizes(Ys, Cys), sizes(Xs, Cxs), sizes(Zs, Czs)) :-
    call(Operation, Xs, Cxs, Ys, Cys, Zs, Czs).

% Widening may drop the knowledge that no size is negative.
widen_naturals(Xs, Cxs, Ys, Cys, Zs, Czs) :-
    widen(Xs, Cxs, Ys, Cys, Zs, Wide),
    phrase(natural(Zs), Constraints, Wide),
    project(Zs, Constraints, Czs).

within(none, _).
within(sizes(Xs, Cxs), sizes(Ys, Cys)) :- included(Xs, Cxs, Ys, Cys).

% A clause's variables stand for their own sizes. There is one solution for each way through it.
clause_relation(Rules, State, Name/Arity, sizes(Sizes, Projected)) :-
    functor(Head, Name, Arity),
    member((Head :- Body), Rules),
    length(Sizes, Arity),
    term_variables(Head-Body, Vars),
    phrase((natural(Vars), has_sizes(Head, Sizes), body(Body, State)), Constraints),
    project(Sizes, Constraints, Projected).

natural([]) --> [].
natural([Var|Vars]) --> [Var >= 0], natural(Vars).

has_sizes(Goal, Sizes) --> { Goal =.. [_|Arguments] }, foldl(has_size, Arguments, Sizes).

has_size(Term, Size) --> { size(Term, Expression) }, [Size = Expression].

size(Term, Term) :- var(Term), !.
size([_|Tail], 1 + Size) :- !, size(Tail, Size).
size(_, 0).

% A goal that the program does not define is taken to allow any sizes.
body(Goal, _) --> { var(Goal) }, !.
body((A, B), State) --> !, body(A, State), body(B, State).
body((A -> B), State) --> !, body((A, B), State).
body((A ; B), State) --> !, ( body(A, State) ; body(B, State) ).
body(fail, _) --> !, { fail }.
body(A = B, _) --> !, has_size(A, Size), has_size(B, Size).
body(Goal, State) -->
    { functor(Goal, Name, Arity), memberchk(Name/Arity-(_-Relation), State) },
    !,
    { copy_term(Relation, sizes(Sizes, Constraints)) },
    has_sizes(Goal, Sizes),
    foldl(item, Constraints).
body(_, _) --> [].

item(Item) --> [Item].

print_entry(Name/Arity-Relation) :-
    length(Sizes, Arity),
    ( Relation = sizes(Sizes, Known) -> true ; Known = 'never succeeds' ),
    Head =.. [Name|Sizes],
    numbervars(Head, 0, _),
    format("~q: ~w~n", [Head, Known]).
