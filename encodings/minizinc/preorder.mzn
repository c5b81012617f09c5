% A reflexive and transitive relation, and the objective of the models that choose a set by it.

include "answers.mzn";

% x is at least as good as y.
array[Item, Item] of var bool: weak;
constraint forall(x in Item)(weak[x, x]);
constraint forall(x, y, z in Item where x != y /\ y != z /\ x != z)(weak[x, y] /\ weak[y, z] -> weak[x, z]);

predicate beats(int: x, int: y) = weak[x, y] /\ not weak[y, x];
predicate best(int: x, set of int: items) = forall(y in items)(weak[x, y]);
predicate maximal(int: x, set of int: items) = not exists(y in items diff {x})(beats(y, x));
predicate is_complete() = forall(x, y in Item where x < y)(weak[x, y] \/ weak[y, x]);
predicate has_tie() = exists(x, y in Item where x < y)(weak[x, y] /\ weak[y, x]);

constraint if not ties then not has_tie() elseif proper then has_tie() else true endif;

% Each model defines picks(o, x): it chooses x in observation o. A model may excuse the menus of one item.
bool: excuses_one_item;
array[Observation] of var bool: explained;
constraint forall(o in Observation)(
  explained[o] <-> ((excuses_one_item /\ card(menu[o]) = 1) \/ forall(x in menu[o])(picks(o, x) <-> x in chosen[o])));

var 0..sum(times): mistakes = sum(o in Observation)(times[o] * (1 - explained[o]));
solve :: bool_search(explained, dom_w_deg, indomain_max) minimize mistakes;

output ["mistakes = \(mistakes);\n", "weak = \(weak);\n"];
