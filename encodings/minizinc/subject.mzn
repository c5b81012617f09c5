% The data that every model takes, and the objective that they share.

enum Reading = {Definition, Essence, Complete};
Reading: semantics;

int: n;
set of int: Item = 1..n;

% The distinct observed menus of two or more items.
int: m;
set of int: Menu = 1..m;
array[Menu] of set of Item: menu;

% The distinct observations: item choice[o] was taken from menu[shown[o]], times[o] times.
int: k;
set of int: Observation = 1..k;
array[Observation] of Menu: shown;
array[Observation] of Item: choice;
array[Observation] of int: times;

% The deferrals and the choices of several items, which are always mistakes here. The data may leave it out.
opt int: not_single;
int: lost = if occurs(not_single) then deopt(not_single) else 0 endif;

% Variants of the attention models; 0 for none.
int: attention_floor;
int: wide_menus;

% Each model says what it takes for an observation to be explained.
array[Observation] of var bool: explained;
var lost..lost + sum(times): mistakes = lost + sum(o in Observation)(times[o] * (1 - explained[o]));

% Searching on the observations first finds the best sets of mistakes early.
solve :: seq_search([bool_search(explained, dom_w_deg, indomain_max), primitive_search]) minimize mistakes;
ann: primitive_search;

output ["mistakes = \(mistakes);\n"];
