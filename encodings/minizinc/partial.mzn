% Partially dominant choice: the undominated items that beat another. If forced, everything where there are none.

include "preorder.mzn";

excuses_one_item = true;
constraint proper -> not is_complete();

predicate stands_out(int: x, set of int: items) = maximal(x, items) /\ exists(y in items diff {x})(beats(x, y));
predicate picks(int: o, int: x) =
  stands_out(x, menu[o]) \/ (forced /\ not exists(y in menu[o])(stands_out(y, menu[o])));
