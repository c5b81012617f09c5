% Overwhelming choice. An item considered in a menu is considered in each smaller menu that holds it.

include "consideration.mzn";

constraint forall(s, t in Menu where s != t /\ menu[s] subset menu[t])(
  considered[t] intersect menu[s] subset considered[s]);

% The filter extends to the unobserved menus when, for some measure of salience, no ignored item leads its menu.
constraint if semantics != Definition then
  let { array[Item] of var Item: salience } in
  forall(a in Menu, x in menu[a])(x in considered[a] \/ salience[x] < max(y in menu[a])(salience[y]))
endif;
