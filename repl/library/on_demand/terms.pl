% library(terms), library(occurs) and the less common predicates on terms and numbers.

term_attvars(Term, Vars) :- term_variables(Term, All), include('$is_constrained', All, Vars).

'$is_constrained'(X) :- attvar(X).

call_residue_vars(Goal, Vars) :-
    '$constrained_count'(Count), call(Goal), '$constrained_since'(Count, New),
    term_attvars(Goal-New, Vars).

compound_name_arguments(Term, Name, Arguments) :-
    ( var(Term) -> true ; must_be(compound, Term) ),
    ( var(Term), Arguments == [] -> '$no_empty_compound' ; Term =.. [Name|Arguments] ).

compound_name_arity(Term, Name, Arity) :-
    ( var(Term) -> true ; must_be(compound, Term) ),
    ( var(Term), Arity == 0 -> '$no_empty_compound' ; functor(Term, Name, Arity) ).

'$no_empty_compound' :- throw(error(representation_error(compound_without_arguments), _)).

divmod(Dividend, Divisor, Quotient, Remainder) :-
    must_be(integer, Dividend), must_be(integer, Divisor),
    Quotient is Dividend div Divisor, Remainder is Dividend mod Divisor.

term_variables(Term, Vars, Tail) :- term_variables(Term, Own), append(Own, Tail, Vars).
variant(A, B) :- A =@= B.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

same_functor(A, B) :- same_functor(A, B, _, _).
same_functor(A, B, Arity) :- same_functor(A, B, _, Arity).
same_functor(A, B, Name, Arity) :-
    (   nonvar(A)
    ->  functor(A, Name, Arity), functor(B, Name, Arity)
    ;   functor(B, Name, Arity), functor(A, Name, Arity)
    ).

mapargs(Goal, A, B) :- same_functor(A, B), A =.. [_|As], B =.. [_|Bs], maplist(Goal, As, Bs).

mapsubterms(Goal, A, B) :- foldsubterms('$stateless'(Goal), A, B, [], _).

'$stateless'(Goal, A, B, State, State) :- call(Goal, A, B).

mapsubterms_var(Goal, A, B) :-
    ( call(Goal, A, B) -> true ; compound(A) -> mapargs('$map_any'(Goal), A, B) ; B = A ).

'$map_any'(Goal, A, B) :- mapsubterms_var(Goal, A, B).

foldsubterms(Goal, Term, V0, V) :- foldsubterms('$unchanged'(Goal), Term, _, V0, V).

'$unchanged'(Goal, Term, Term, V0, V) :- call(Goal, Term, V0, V).

foldsubterms(Goal, A, B, V0, V) :- '$fold_term'(Goal, A, B, V0, V).

'$fold_term'(Goal, A, B, V0, V) :-
    (   nonvar(A), call(Goal, A, B, V0, V) -> true
    ;   compound(A)
    ->  same_functor(A, B), A =.. [_|As], B =.. [_|Bs], foldl('$fold_term'(Goal), As, Bs, V0, V)
    ;   B = A, V = V0
    ).

% Each distinct pair of differing subterms gets one variable.
term_subsumer(A, B, General) :- '$generalise'(A, B, Found, t, _), General = Found.

'$generalise'(A, B, General, Seen0, Seen) :-
    (   A == B -> General = A, Seen = Seen0
    ;   compound(A), compound(B), same_functor(A, B)
    ->  A =.. [Name|As], B =.. [_|Bs], foldl('$generalise', As, Bs, Gs, Seen0, Seen),
        General =.. [Name|Gs]
    ;   get_assoc(A-B, Seen0, General) -> Seen = Seen0
    ;   put_assoc(A-B, Seen0, General, Seen)
    ).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

sub_var(Part, Term) :- sub_term(Each, Term), Each == Part, !.
contains_var(Part, Term) :- sub_var(Part, Term).
contains_term(Part, Term) :- sub_term(Part, Term), !.
free_of_var(Part, Term) :- \+ sub_var(Part, Term).
free_of_term(Part, Term) :- \+ sub_term(Part, Term).

occurrences_of_term(Part, Term, Count) :- aggregate_all(count, system:sub_term(Part, Term), Count).
occurrences_of_var(Part, Term, Count) :-
    aggregate_all(count, ( system:sub_term(Each, Term), Each == Part ), Count).
