primitives([true:bool, false:bool, not:arrow([bool], bool),
            eq:arrow([int, int], bool), lt:arrow([int, int], bool),
            add:arrow([int, int], int), sub:arrow([int, int], int),
            mul:arrow([int, int], int), div:arrow([int, int], int)]).

bind(Parameters, G, Inner) :- reverse(Parameters, Latest), append(Latest, G, Inner).
declared(_:T, T).

expr(_, num(_), int).
expr(G, name(X), T) :- memberchk(X:Found, G), T = Found.
expr(G, if(A, B, C), T) :- expr(G, A, bool), expr(G, B, T), expr(G, C, T).
expr(G, apply(F, Es), T) :- expr(G, F, arrow(Ts, T)), maplist(expr(G), Es, Ts).
expr(G, lambda(Ps, E), arrow(Ts, T)) :- maplist(declared, Ps, Ts), bind(Ps, G, H), expr(H, E, T).

define(const(X, T, E), G, [X:T|G]) :- expr(G, E, T).
define(rec(X, arrow(Ts, T), Ps, E), G, [X:arrow(Ts, T)|G]) :-
    bind(Ps, G, H), expr([X:arrow(Ts, T)|H], E, T).

% FAULT: ECHO takes any type.
check_program(prog(Ds, echo(E))) :- primitives(G), foldl(define, Ds, G, H), expr(H, E, _).

verdict :- read(P), (check_program(P) -> writeln('OK') ; writeln('KO')).
