% What every model that is written in the language of models shares. Its own file declares the unknowns, states the
% conditions and defines choose.
include "all_different.mzn";

int: n;
set of int: Item = 1..n;
set of Item: nothing = {};

% The distinct observed menus of two or more items, and the sets on which the value of some filter matters.
array[int] of set of Item: observed;
array[int] of set of Item: filtered;
set of int: Filtered = 1..length(filtered);

% The distinct observations: chosen[o] was taken from menu[o], times[o] times. status_quo[o] holds any default.
int: k;
set of int: Observation = 1..k;
array[Observation] of set of Item: menu;
array[Observation] of set of Item: chosen;
array[Observation] of set of Item: status_quo;
array[Observation] of int: times;

% The observations that are mistakes for their kind alone.
int: lost;

predicate relation(array[Item, Item] of var bool: R) = forall(x in Item)(not R[x, x]);
predicate asymmetric(array[Item, Item] of var bool: R) = forall(x, y in Item where x <= y)(not (R[x, y] /\ R[y, x]));
predicate tournament(array[Item, Item] of var bool: R) =
  relation(R) /\ forall(x, y in Item where x < y)(R[x, y] != R[y, x]);
predicate partial(array[Item, Item] of var bool: R) =
  asymmetric(R) /\ forall(x, y, z in Item)(R[x, y] /\ R[y, z] -> R[x, z]);

% An item's depth is the length of the longest chain above it.
predicate acyclic(array[Item, Item] of var bool: R) =
  let { array[Item] of var 0..n - 1: depth } in
  asymmetric(R) /\ forall(y in Item)(depth[y] = max(x in Item)(R[x, y] * (depth[x] + 1)));

% An item's rank is the number of items above it.
predicate ranked(array[Item, Item] of var bool: R, array[Item] of var int: rank) =
  forall(x, y in Item)(R[x, y] <-> rank[x] < rank[y]) /\ forall(y in Item)(rank[y] = sum(x in Item)(R[x, y]));
predicate weak(array[Item, Item] of var bool: R) = let { array[Item] of var 0..n - 1: rank } in ranked(R, rank);
predicate linear(array[Item, Item] of var bool: R) =
  let { array[Item] of var 0..n - 1: rank } in tournament(R) /\ ranked(R, rank) /\ all_different(rank);

predicate filter(array[int] of var set of Item: F) = forall(i in Filtered)(F[i] subset filtered[i] /\ card(F[i]) >= 1);
predicate choice(array[int] of var set of Item: F) = forall(i in Filtered)(F[i] subset filtered[i] /\ card(F[i]) = 1);

% A set that depends on the unknowns is the list of its members' flags. MiniZinc 2.6 fails on nested set variables.
function array[Item] of var bool: flags(var set of Item: S) = [x in S | x in Item];
function array[Item] of var bool: join(array[int] of var bool: S, array[int] of var bool: T) = [S[x] \/ T[x] | x in Item];
function array[Item] of var bool: meet(array[int] of var bool: S, array[int] of var bool: T) = [S[x] /\ T[x] | x in Item];
function array[Item] of var bool: less(array[int] of var bool: S, array[int] of var bool: T) =
  [S[x] /\ not T[x] | x in Item];
function array[Item] of var bool: either(var bool: is, array[int] of var bool: S, array[int] of var bool: T) =
  [(is /\ S[x]) \/ (not is /\ T[x]) | x in Item];
predicate within(array[int] of var bool: S, array[int] of var bool: T) = forall(x in Item)(S[x] -> T[x]);
predicate same(array[int] of var bool: S, array[int] of var bool: T) = forall(x in Item)(S[x] <-> T[x]);

function array[Item] of var bool: maximal(array[Item, Item] of var bool: R, array[int] of var bool: S) =
  [S[x] /\ forall(y in Item where y != x)(S[y] -> not R[y, x]) | x in Item];

% Where its value does not matter, a filter keeps everything.
function array[Item] of var bool: kept(array[int] of var set of Item: F, set of Item: S) =
  let { array[int] of int: place = [i | i in Filtered where filtered[i] = S] } in
  [x in S /\ forall(i in place)(x in F[i]) | x in Item];
function array[Item] of var bool: kept_of(array[int] of var set of Item: F, array[int] of var bool: S) =
  [S[x] /\ forall(i in Filtered where x in filtered[i])(same(S, flags(filtered[i])) -> x in F[i]) | x in Item];

% The non-empty parts of a set.
function array[int] of set of Item: parts(set of Item: S) =
  let { array[int] of Item: items = [x | x in S] } in
  [{items[i] | i in 1..card(S) where code div pow(2, i - 1) mod 2 = 1} | code in 1..pow(2, card(S)) - 1];

array[Observation] of var bool: explained = [same(choose(menu[o], status_quo[o], o), flags(chosen[o])) | o in Observation];
var lost..lost + sum(times): mistakes = lost + sum(o in Observation)(times[o] * (1 - explained[o]));

% Relations are few and settle much. After them, searching on the observations finds the best sets of mistakes early.
solve :: seq_search([relation_search, bool_search(explained, dom_w_deg, indomain_max), part_search]) minimize mistakes;
ann: relation_search;
ann: part_search;

output ["mistakes = \(mistakes);\n"];
