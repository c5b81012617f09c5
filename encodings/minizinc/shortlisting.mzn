% What the three shortlisting classes share. first[x] and second[x] hold the items that beat x.

include "subject.mzn";

array[Item] of var set of Item: first;
array[Item] of var set of Item: second;

predicate is_asymmetric(array[Item] of var set of Item: above) =
  forall(x, y in Item where x <= y)(not (x in above[y] /\ y in above[x]));

predicate is_transitive(array[Item] of var set of Item: above) =
  forall(x, y in Item where x != y)(y in above[x] -> above[y] subset above[x]);

predicate is_acyclic(array[Item] of var set of Item: above) =
  let { array[Item] of var Item: depth } in
  forall(x, y in Item where x != y)(y in above[x] -> depth[y] < depth[x]);

constraint is_asymmetric(first) /\ is_asymmetric(second);

predicate shortlisted(set of Item: offer, Item: x) = forall(y in offer diff {x})(not (y in first[x]));

predicate survives(set of Item: offer, Item: x) =
  shortlisted(offer, x) /\ forall(y in offer diff {x})(not (shortlisted(offer, y) /\ y in second[x]));

predicate decides(set of Item: offer) = sum(x in offer)(survives(offer, x)) = 1;

constraint forall(o in Observation)(
  explained[o] <-> forall(x in menu[shown[o]])(survives(menu[shown[o]], x) = (x = choice[o])));

constraint if semantics = Essence then
  exists(x in Item)(card(first[x]) > 0) /\ exists(x in Item)(card(second[x]) > 0)
  /\ forall(a in Menu)(decides(menu[a]))
  /\ forall(o in Observation)(shortlisted(menu[shown[o]], choice[o]) -> explained[o])
endif;

% With an acyclic first rationale, deciding every pair and triple is deciding every menu.
constraint if semantics = Complete then
  is_acyclic(first) /\ forall(x, y, z in Item where x < y /\ y <= z)(decides({x, y, z}))
endif;

primitive_search = bool_search(
  [y in first[x] | x, y in Item where x != y] ++ [y in second[x] | x, y in Item where x != y], dom_w_deg, indomain_min);

output ["first = \(first);\nsecond = \(second);\n"];
