% Rational choice: the item chosen is the best on the menu.

include "subject.mzn";
include "preference.mzn";

constraint forall(o in Observation)(
  explained[o] <-> forall(y in menu[shown[o]] diff {choice[o]})(rank[choice[o]] < rank[y]));

primitive_search = int_search(rank, dom_w_deg, indomain_min);
