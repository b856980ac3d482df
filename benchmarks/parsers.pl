% The parsers of printers.jeo as grammars. `swipl parsers.pl NAME` reads a list of tokens and prints the
% seconds that the fastest of five parses took.

:- initialization(main, main).

main([Name]) :-
    read(Tokens),
    findall(Seconds, (between(1, 5, _), timed(Name, Tokens, Seconds)), [First | Others]),
    min_list([First | Others], Best),
    format("~9f~n", [Best]).

timed(Name, Tokens, Seconds) :-
    statistics(cputime, Start),
    once(phrase(call(Name, _), Tokens)),
    statistics(cputime, End),
    Seconds is End - Start.

's-expression'(leaf(N)) --> [word(N)], !.
's-expression'(nest(Items)) --> [left], items(Items).

items([]) --> [right], !.
items([Item | Items]) --> 's-expression'(Item), items(Items).

tags(text(N)) --> [chars(N)], !.
tags(element(Name, Kids)) --> [start(Name)], kids(Name, Kids).

kids(Name, []) --> [stop(Name)], !.
kids(Name, [Kid | Kids]) --> tags(Kid), kids(Name, Kids).

infix(Formula) --> term(First), terms(First, Formula).

terms(Left, Formula) --> [cross], !, term(Right), terms(sum(Left, Right), Formula).
terms(Formula, Formula) --> [].

term(Formula) --> factor(First), factors(First, Formula).

factors(Left, Formula) --> [dot], !, factor(Right), factors(product(Left, Right), Formula).
factors(Formula, Formula) --> [].

factor(literal(N)) --> [digits(N)], !.
factor(Formula) --> [opening], infix(Formula), [closing].
