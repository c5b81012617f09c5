% What the two attention models share: the item chosen is the best of those considered.

include "subject.mzn";
include "preference.mzn";

array[Menu] of var set of Item: considered;

constraint forall(a in Menu)(
  considered[a] subset menu[a] /\ card(considered[a]) >= max(1, min(attention_floor, card(menu[a]))));

constraint sum(a in Menu)(card(considered[a]) > 1) >= wide_menus;

constraint forall(o in Observation)(
  let { Menu: a = shown[o]; Item: c = choice[o] } in
  explained[o] <-> c in considered[a] /\ forall(y in menu[a] diff {c})(y in considered[a] -> rank[c] < rank[y]));

constraint if semantics = Essence then
  forall(o in Observation)(choice[o] in considered[shown[o]] -> explained[o])
endif;

primitive_search = seq_search([
  int_search(rank, dom_w_deg, indomain_min),
  bool_search([x in considered[a] | a in Menu, x in menu[a]], dom_w_deg, indomain_max)]);

output ["considered = \(considered);\n"];
