% More programs, in the form of everyday.pl. Each checks its own result, and also runs in SWI-Prolog.

:- use_module(library(clpq)).
:- use_module(library(lists)).
:- use_module(library(apply)).

shape(budget_backwards, everyday, 300, 3000).
shape(watched_oscillator, everyday, 3000, 30000).
shape(watched_cart, everyday, 100, 316).
shape(layered_flow, everyday, 100, 1000).
shape(two_rail_circuit, everyday, 200, 2000).
shape(single_server, everyday, 300, 3000).

within(Low, High, X) :- {X >= Low, X =< High}.

% A budget is spent in full and never overdrawn. The expenses become known from the last to the second.
budget_backwards(N) :-
    length(Expenses, N), foldl(spend(N), Expenses, 0, Spent), {Spent = N},
    Expenses = [First|Later], reverse(Later, Backwards), maplist(=(1), Backwards), First == 1.
spend(Budget, Expense, Before, After) :- within(0, 3, Expense), {After = Before + Expense, After =< Budget}.

% Two states with an uncertain start and a period of six. Each step asks for the highest position.
watched_oscillator(N) :- within(1, 2, X), within(0, 1, V), numlist(1, N, Is), foldl(swing, Is, X-V, _).
swing(I, X0-V0, X-V) :- {X = X0 + V0, V = V0 - X}, sup(X, Most), Phase is I mod 6, nth0(Phase, [2, 3, 1, -1, -1, 0], Most).

% Two states with a new push at each step. The highest position rests on every push so far, so the work is quadratic.
watched_cart(N) :- numlist(1, N, Is), foldl(push, Is, 0-0, _).
push(I, X0-V0, X-V) :- within(-1, 1, Push), {V = V0 + Push, X = X0 + V}, sup(X, Most), Most =:= I*(I + 1) // 2.

% The greatest flow through layers of four nodes, told node by node. Each node has a straight arc and a slanting one.
layered_flow(N) :-
    Sources = [A, B, C, D], maplist(within(0, 9), Sources), numlist(1, N, Is), foldl(layer, Is, Sources, _),
    sup(A + B + C + D, Most), Most =:= 12.
layer(I, Inflows, [S1 + T4, S2 + T1, S3 + T2, S4 + T3]) :-
    Capacity is 1 + I mod 3, maplist(junction(Capacity), Inflows, [S1, S2, S3, S4], [T1, T2, T3, T4]).
junction(Capacity, Inflow, Straight, Slanting) :- within(0, 2, Straight), within(0, Capacity, Slanting), {Inflow = Straight + Slanting}.

% Two rails of resistors with a rung at each node, told by Kirchhoff's laws. The far ends are joined to the supply last.
two_rail_circuit(N) :-
    numlist(1, N, Is), foldl(section, Is, rail(0, Upper)-rail(0, Lower), rail(U, I)-rail(L, J)),
    {U + I = N + 1, L + 2*J = N + 1}, Upper =:= 1, Lower =:= 1r2.
section(_, rail(U0, I0)-rail(L0, J0), rail(U, I)-rail(L, J)) :-
    {U - U0 = I0}, {L - L0 = 2*J0}, {U - L = 3*Rung}, {I = I0 + Rung}, {J = J0 - Rung}.

% Customers queue for one server, and each is told the earliest end of their service on arrival.
single_server(N) :- numlist(1, N, Is), foldl(serve, Is, 0-0, _).
serve(I, Free-Earliest0, End-Earliest) :-
    Arrival is 5*I, Service is 1 + I*I mod 11, {Start >= Arrival, Start >= Free}, within(Service, 12, End - Start),
    Earliest is max(Arrival, Earliest0) + Service, inf(End, Least), Least =:= Earliest.
